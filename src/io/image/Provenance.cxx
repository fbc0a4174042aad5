#include "io/image/Picture.h"

namespace itk::pat
{
const char *
Provenance::Version()
{
  return PHOTOACOUSTIC_VERSION;
}
} // namespace itk::pat
