#ifndef itkGalerkinReconstructionImageFilter_hxx
#define itkGalerkinReconstructionImageFilter_hxx

#include "itkGalerkinReconstructionImageFilter.h"

namespace itk
{
namespace pat
{
struct GalerkinChoices
{
  const ShiftInvariantBasis * basis;
  bool                        completeTail;
  PhotoacousticEnums::Solver  solver;
  PhotoacousticEnums::Lattice points;
};

Photoacoustic_EXPORT ShiftInvariantBasis::ConstPointer
GalerkinBasis(const ShiftInvariantBasis * given, const Grid & grid, PhotoacousticEnums::Solver solver);

Photoacoustic_EXPORT void
ComputeGalerkin(PlanPointer &           plan,
                const Problem &         problem,
                const GalerkinChoices & choices,
                const Batch &           batch,
                const Host &            host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
ShiftInvariantBasis::ConstPointer
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::GetUsedBasis() const
{
  return pat::GalerkinBasis(this->GetBasis(), pat::GridOf(*this->GetOutput()), m_Solver);
}

template <typename TInputImage, typename TOutputImage>
void
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::Reconstruct(const pat::Batch & batch,
                                                                          const pat::Host &  host)
{
  const pat::GalerkinChoices choices{ this->GetBasis(), m_TailCompletion, m_Solver, m_Lattice };
  pat::ComputeGalerkin(m_Plan, this->DescribeProblem(), choices, batch, host);
}

template <typename TInputImage, typename TOutputImage>
void
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "TailCompletion: " << this->GetTailCompletion() << '\n';
  os << indent << "Solver: " << this->GetSolver() << '\n';
  os << indent << "Lattice: " << this->GetLattice() << '\n';
}
} // namespace itk

#endif
