#include "core/Version.h"

namespace itk::pat
{
const char *
Version()
{
  return PHOTOACOUSTIC_VERSION;
}
} // namespace itk::pat
