#include "trace/Convolution.h"

#include <algorithm>

namespace itk::pat
{
Convolution::Convolution(std::size_t                           length,
                         const std::function<double(double)> & gain,
                         const std::vector<double> &           kernel,
                         std::size_t                           zero)
  : m_Forward(FastLength(std::max(length, kernel.size())), FftKind::FromReal)
  , m_Back(m_Forward.Length(), FftKind::ToReal)
  , m_Response(m_Forward.Length() / 2 + 1)
{
  const std::size_t      padded = m_Forward.Length();
  FftPlan<float>::Buffer samples(m_Response.size());
  FftPlan<float>::Buffer spectrum(m_Response.size());
  for (std::size_t j = 0; j < kernel.size(); ++j)
  {
    samples.Reals()[(j + padded - zero) % padded] = static_cast<float>(kernel[j]);
  }
  m_Forward.Transform(samples, spectrum);
  const auto period = static_cast<double>(padded);
  for (std::size_t k = 0; k < m_Response.size(); ++k)
  {
    m_Response[k] = static_cast<float>(gain(static_cast<double>(k) / period) / period) * spectrum[k];
  }
}

void
Convolution::Apply(const float * input, const Window & from, float * output, const Window & to, bool transposed) const
{
  FftPlan<float>::Buffer samples(m_Response.size());
  FftPlan<float>::Buffer spectrum(m_Response.size());
  std::copy_n(input, from.count, samples.Reals() + from.offset);
  m_Forward.Transform(samples, spectrum);
  for (std::size_t k = 0; k < m_Response.size(); ++k)
  {
    spectrum[k] *= transposed ? std::conj(m_Response[k]) : m_Response[k];
  }
  m_Back.Transform(spectrum, samples);
  std::copy_n(samples.Reals() + to.offset, to.count, output);
}
} // namespace itk::pat
