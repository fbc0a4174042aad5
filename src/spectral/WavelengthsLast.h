// Stacks whose wavelengths follow the image's axes, as in a MATLAB cube [y, x, wavelength], rather than lead them.
#pragma once

#include "core/Sizes.h"

#include <optional>
#include <string>

namespace itk::pat
{
/** [image, wavelength], with frames before or after both. */
struct WavelengthsLast
{
  std::size_t axis;      /**< Of the wavelengths, in the shape. */
  unsigned    dimension; /**< Of an image. */
  std::string doubt;     /**< Empty unless the shape also fits frames and wavelengths along one earlier axis. */
};

/** Nothing if the wavelengths lead, or fit nowhere. `shape` has the fastest axis last, and `dimension` is 0 if that of
 * an image is not known. `cycles` says that frames and wavelengths fit along one axis in some further way. */
std::optional<WavelengthsLast>
FindWavelengthsLast(const Sizes & shape, unsigned dimension, std::size_t wavelengths, bool cycles = false);
} // namespace itk::pat
