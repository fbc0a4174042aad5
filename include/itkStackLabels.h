#ifndef itkStackLabels_h
#define itkStackLabels_h

#include "itkPhotoacousticEnums.h"

#include <optional>
#include <string>
#include <vector>

namespace itk
{
class MetaDataDictionary;

/** What the sinograms or images of a stack are.
 *
 * The labels travel in the stack's dictionary, as texts under the keys that our files use: from a reader, through
 * StackReconstructionImageFilter and SpectralUnmixingImageFilter, to StackFileWriter. ITK's own filters drop them:
 * store them again in the output of one that keeps the stack's order. What is not known is empty or 0. */
struct Photoacoustic_EXPORT StackLabels
{
  /** What cannot be understood counts as not known. */
  static StackLabels
  Of(const MetaDataDictionary & dictionary);

  /** It replaces all labels that are there. */
  void
  StoreIn(MetaDataDictionary & dictionary) const;

  /** From frame to frame, the stack cycles through these wavelengths, in nm, or else through these maps. */
  std::vector<double>      wavelengths{};
  std::vector<std::string> maps{};

  unsigned int dimension = 0;         /**< Of one image; 0 for wave data. */
  bool         unequalPulses = false; /**< The pulses' energies differ, and the stack was not divided by them. */

  /** Only wave data have one. It is Automatic if theirs is not known. */
  std::optional<PhotoacousticEnums::WaveModel> waveModel{};

  /** The lengths of the stack's axes as an array has them, such as frames and then wavelengths; none for one image. */
  std::vector<std::size_t> shape{};

  /** Asking the stack's source for so many images at a time loses no speed. */
  std::size_t imagesAtOnce = 0;
};
} // namespace itk

#endif
