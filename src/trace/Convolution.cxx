#include "trace/Convolution.h"

#include "core/Fftw.h"

#include <fftw3.h>

#include <algorithm>
#include <array>

namespace itk::pat
{
namespace
{
/** A zeroed trace that FFTW transforms in place. */
class Buffer
{
public:
  explicit Buffer(std::size_t length)
    : m_Blocks(length / 16 + 2)
  {}

  float *
  Samples()
  {
    return reinterpret_cast<float *>(m_Blocks.data());
  }

  fftwf_complex *
  Spectrum()
  {
    return reinterpret_cast<fftwf_complex *>(m_Blocks.data());
  }

private:
  struct alignas(64) Block
  {
    std::array<float, 16> values;
  };
  std::vector<Block> m_Blocks;
};
} // namespace

struct Convolution::Plans
{
  fftwf_plan forward;
  fftwf_plan back;
};

Convolution::Convolution(std::size_t                           length,
                         const std::function<double(double)> & gain,
                         const std::vector<double> &           kernel,
                         std::size_t                           zero)
  : m_Length(FastLength(std::max(length, kernel.size())))
  , m_Response(m_Length / 2 + 1)
  , m_Plans(std::make_unique<Plans>())
{
  Buffer buffer(m_Length);
  {
    const FftwPlanning planning;
    m_Plans->forward =
      fftwf_plan_dft_r2c_1d(static_cast<int>(m_Length), buffer.Samples(), buffer.Spectrum(), FFTW_ESTIMATE);
    m_Plans->back =
      fftwf_plan_dft_c2r_1d(static_cast<int>(m_Length), buffer.Spectrum(), buffer.Samples(), FFTW_ESTIMATE);
  }
  for (std::size_t j = 0; j < kernel.size(); ++j)
  {
    buffer.Samples()[(j + m_Length - zero) % m_Length] = static_cast<float>(kernel[j]);
  }
  fftwf_execute(m_Plans->forward);
  const auto period = static_cast<double>(m_Length);
  for (std::size_t k = 0; k < m_Response.size(); ++k)
  {
    const auto factor = static_cast<float>(gain(static_cast<double>(k) / period) / period);
    m_Response[k] = { factor * buffer.Spectrum()[k][0], factor * buffer.Spectrum()[k][1] };
  }
}

Convolution::~Convolution()
{
  const FftwPlanning planning;
  fftwf_destroy_plan(m_Plans->forward);
  fftwf_destroy_plan(m_Plans->back);
}

void
Convolution::Apply(const float * input, const Window & from, float * output, const Window & to, bool transposed) const
{
  Buffer buffer(m_Length);
  std::copy_n(input, from.count, buffer.Samples() + from.offset);
  fftwf_execute_dft_r2c(m_Plans->forward, buffer.Samples(), buffer.Spectrum());
  auto * spectrum = reinterpret_cast<std::complex<float> *>(buffer.Spectrum());
  for (std::size_t k = 0; k < m_Response.size(); ++k)
  {
    spectrum[k] *= transposed ? std::conj(m_Response[k]) : m_Response[k];
  }
  fftwf_execute_dft_c2r(m_Plans->back, buffer.Spectrum(), buffer.Samples());
  std::copy_n(buffer.Samples() + to.offset, to.count, output);
}
} // namespace itk::pat
