// What the numerics declare and only ITK can supply.
#include "core/Fftw.h"
#include "core/Refuse.h"
#include "itkPhotoacousticInputError.h"

#include <cmath>

#if defined(ITK_USE_FFTWF) || defined(ITK_USE_FFTWD)
#  include "itkFFTWGlobalConfiguration.h"
#endif

namespace itk::pat
{
namespace
{
std::mutex &
PlannerLock()
{
#if (defined(ITK_USE_FFTWF) || defined(ITK_USE_FFTWD)) && !defined(ITK_USE_CUFFTW)
  return FFTWGlobalConfiguration::GetLockMutex();
#else
  static std::mutex lock;
  return lock;
#endif
}

/** Gives the counts from before, where FFTW tells them. It has threads only if ITK has brought them along. */
std::array<int, 2>
SetPlannerThreads([[maybe_unused]] const std::array<int, 2> & threads)
{
  std::array<int, 2> before{ 1, 1 };
#if defined(ITK_USE_FFTWF) && !defined(ITK_USE_CUFFTW)
#  ifdef PHOTOACOUSTIC_FFTW_TELLS_THREADS
  before[0] = fftwf_planner_nthreads();
#  endif
  fftwf_plan_with_nthreads(threads[0]);
#endif
#if defined(ITK_USE_FFTWD) && !defined(ITK_USE_CUFFTW)
#  ifdef PHOTOACOUSTIC_FFTW_TELLS_THREADS
  before[1] = fftw_planner_nthreads();
#  endif
  fftw_plan_with_nthreads(threads[1]);
#endif
  return before;
}
} // namespace

void
ThrowInputError(const std::string & message)
{
  throw PhotoacousticInputError("Photoacoustic", 0, message, "Photoacoustic");
}

void
RequirePositive(double value, const char * name)
{
  if (!(value > 0.0 && std::isfinite(value)))
  {
    Refuse(name, " must be a positive number, but is ", value, ".");
  }
}

FftwPlanning::FftwPlanning()
  : m_Guard(PlannerLock())
  , m_HostThreads(SetPlannerThreads({ 1, 1 }))
{}

FftwPlanning::~FftwPlanning()
{
  SetPlannerThreads(m_HostThreads);
}
} // namespace itk::pat
