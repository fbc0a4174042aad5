#include "core/Fft.h"

#include "core/Fftw.h"

#include <fftw3.h>

#include <new>
#include <tuple>

namespace itk::pat
{
namespace
{
/** Of one of FFTW's functions in single and in double precision, the one for TReal. */
template <typename TReal, typename TSingle, typename TDouble>
auto
InPrecision(TSingle single, TDouble other)
{
  return std::get < sizeof(TReal) == sizeof(float) ? 0 : 1 > (std::tuple(single, other));
}

template <typename TReal>
using FftwHandle = std::conditional_t<sizeof(TReal) == sizeof(float), fftwf_plan, fftw_plan>;

template <typename TReal>
auto *
AsPairs(std::complex<TReal> * values)
{
  return reinterpret_cast<TReal(*)[2]>(values); // NOLINT(*-c-arrays): FFTW's complex type
}

template <typename TReal>
FftwHandle<TReal>
MakePlan(int length, FftKind kind, int lines)
{
  const bool                            complex = kind == FftKind::Forward || kind == FftKind::Back;
  const std::size_t                     perLine = complex ? length : length / 2 + 1;
  const typename FftPlan<TReal>::Buffer input(perLine * lines);
  const typename FftPlan<TReal>::Buffer output(perLine * lines);
  auto * const                          in = AsPairs(&input[0]);
  auto * const                          out = AsPairs(&output[0]);
  const FftwPlanning                    planning;
  if (complex)
  {
    const int  sign = kind == FftKind::Forward ? FFTW_FORWARD : FFTW_BACKWARD;
    const auto plan = InPrecision<TReal>(fftwf_plan_many_dft, fftw_plan_many_dft);
    return plan(1, &length, lines, in, nullptr, lines, 1, out, nullptr, lines, 1, sign, FFTW_ESTIMATE);
  }
  const std::array shape{ lines, length };
  const std::array pairs{ lines, length / 2 + 1 };
  const std::array reals{ lines, 2 * pairs[1] };
  if (kind == FftKind::FromReal)
  {
    const auto plan = InPrecision<TReal>(fftwf_plan_many_dft_r2c, fftw_plan_many_dft_r2c);
    return plan(2, shape.data(), 1, input.Reals(), reals.data(), 1, 0, out, pairs.data(), 1, 0, FFTW_ESTIMATE);
  }
  const auto plan = InPrecision<TReal>(fftwf_plan_many_dft_c2r, fftw_plan_many_dft_c2r);
  return plan(2, shape.data(), 1, in, pairs.data(), 1, 0, output.Reals(), reals.data(), 1, 0, FFTW_ESTIMATE);
}

template <typename TReal>
void
DestroyPlan(FftwHandle<TReal> plan)
{
  const FftwPlanning planning;
  InPrecision<TReal>(fftwf_destroy_plan, fftw_destroy_plan)(plan);
}
} // namespace

std::size_t
FastLength(std::size_t n)
{
  for (std::size_t length = n < 2 ? 2 : n + n % 2;; length += 2)
  {
    std::size_t rest = length;
    for (const std::size_t prime : { 2, 3, 5, 7 })
    {
      while (rest % prime == 0)
      {
        rest /= prime;
      }
    }
    if (rest == 1)
    {
      return length;
    }
  }
}

template <typename TReal>
FftPlan<TReal>::Buffer::Buffer(std::size_t length)
  : m_Values(static_cast<Value *>(fftwf_malloc(length * sizeof(Value))), fftwf_free)
{
  if (!m_Values)
  {
    throw std::bad_alloc();
  }
  std::uninitialized_fill_n(m_Values.get(), length, Value());
}

template <typename TReal>
FftPlan<TReal>::FftPlan(std::size_t length, FftKind kind, std::size_t lines)
  : m_Length(length)
  , m_Kind(kind)
  , m_Plan(MakePlan<TReal>(static_cast<int>(length), kind, static_cast<int>(lines)), DestroyPlan<TReal>)
{}

template <typename TReal>
void
FftPlan<TReal>::Transform(Value * input, Value * output) const
{
  const auto plan = static_cast<FftwHandle<TReal>>(m_Plan.get());
  if (m_Kind == FftKind::FromReal)
  {
    InPrecision<TReal>(fftwf_execute_dft_r2c,
                       fftw_execute_dft_r2c)(plan, reinterpret_cast<TReal *>(input), AsPairs(output));
  }
  else if (m_Kind == FftKind::ToReal)
  {
    InPrecision<TReal>(fftwf_execute_dft_c2r,
                       fftw_execute_dft_c2r)(plan, AsPairs(input), reinterpret_cast<TReal *>(output));
  }
  else
  {
    InPrecision<TReal>(fftwf_execute_dft, fftw_execute_dft)(plan, AsPairs(input), AsPairs(output));
  }
}

template class FftPlan<float>;
template class FftPlan<double>;
} // namespace itk::pat
