// The images that `unmix` reads: which axis is which, their wavelengths, and one frame at a time.
#pragma once

#include "command/CommandContext.h"

namespace itk::pat
{
/** One stack that holds all wavelengths, or several files with some each. */
class SpectralImages
{
public:
  explicit SpectralImages(CommandContext & context);

  /** The n-th chosen frame, as [wavelength][pixel] for the chosen wavelengths. */
  void
  Read(std::size_t n, float * images);

  std::vector<double> wavelengths; /**< The chosen ones, in nm. */
  Sizes               frames;      /**< The chosen ones. */
  bool                hasFrameAxis = false;
  Grid                grid;
  bool                hasGrid = false;

private:
  /** An input. Its leading axes count its images, with the wavelength changing fastest. */
  struct Part
  {
    ArrayPointer array;
    unsigned     dimension = 0;
    std::size_t  wavelengths = 1;
  };

  /** Where the images at one wavelength are. */
  struct Place
  {
    std::size_t part;
    std::size_t wavelength;
  };

  std::vector<double>
  NameWavelengths(CommandContext & context);

  std::vector<Part>  m_Parts;
  std::vector<Place> m_Places;
};
} // namespace itk::pat
