#include "itkTransducerModel.h"

namespace itk
{
void
TransducerModel::SetImpulseResponse(const std::vector<double> & samples)
{
  if (samples != m_ImpulseResponse)
  {
    m_ImpulseResponse = samples;
    this->Modified();
  }
}

void
TransducerModel::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "CenterFrequency: " << m_CenterFrequency << '\n'
     << indent << "FractionalBandwidth: " << m_FractionalBandwidth << '\n'
     << indent << "ImpulseResponse: " << m_ImpulseResponse.size() << " samples\n"
     << indent << "SamplingRate: " << m_SamplingRate << '\n'
     << indent << "ZeroDelaySample: " << m_ZeroDelaySample << '\n'
     << indent << "Width: " << m_Width << '\n';
}
} // namespace itk
