#include "itkRegularization.h"

namespace itk
{
void
Regularization::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "TotalVariation: " << m_TotalVariation << '\n'
     << indent << "TotalVariationStrength: " << m_TotalVariationStrength << '\n'
     << indent << "Tikhonov: " << m_Tikhonov << '\n'
     << indent << "TikhonovStrength: " << m_TikhonovStrength << '\n'
     << indent << "Hessian: " << m_Hessian << '\n'
     << indent << "HessianStrength: " << m_HessianStrength << '\n'
     << indent << "Nonnegative: " << m_Nonnegative << '\n';
}
} // namespace itk
