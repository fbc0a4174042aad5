#include "core/ComplexFft.h"

#include "core/Fftw.h"

#include <fftw3.h>

#include <new>

namespace itk::pat
{
namespace
{
fftwf_complex *
AsFftw(const ComplexFft::Buffer & buffer)
{
  return reinterpret_cast<fftwf_complex *>(&buffer[0]);
}

void
DestroyPlan(fftwf_plan plan)
{
  const FftwPlanning planning;
  fftwf_destroy_plan(plan);
}

fftwf_plan
MakePlan(std::size_t length)
{
  const ComplexFft::Buffer input(length);
  const ComplexFft::Buffer output(length);
  const FftwPlanning       planning;
  return fftwf_plan_dft_1d(static_cast<int>(length), AsFftw(input), AsFftw(output), FFTW_FORWARD, FFTW_ESTIMATE);
}
} // namespace

ComplexFft::Buffer::Buffer(std::size_t length)
  : m_Values(static_cast<Value *>(fftwf_malloc(length * sizeof(Value))), fftwf_free)
{
  if (!m_Values)
  {
    throw std::bad_alloc();
  }
  std::uninitialized_fill_n(m_Values.get(), length, Value());
}

ComplexFft::ComplexFft(std::size_t length)
  : m_Length(length)
  , m_Plan(MakePlan(length), DestroyPlan)
{}

void
ComplexFft::Transform(const Buffer & input, Buffer & output) const
{
  fftwf_execute_dft(static_cast<fftwf_plan>(m_Plan.get()), AsFftw(input), AsFftw(output));
}
} // namespace itk::pat
