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

std::mutex &
FftwPlannerLock()
{
#if (defined(ITK_USE_FFTWF) || defined(ITK_USE_FFTWD)) && !defined(ITK_USE_CUFFTW)
  return FFTWGlobalConfiguration::GetLockMutex();
#else
  static std::mutex lock;
  return lock;
#endif
}
} // namespace itk::pat
