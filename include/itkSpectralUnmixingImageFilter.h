#ifndef itkSpectralUnmixingImageFilter_h
#define itkSpectralUnmixingImageFilter_h

#include "itkChromophoreSpectra.h"
#include "itkImageToImageFilter.h"
#include "itkPhotoacousticImageAccess.h"
#include "itkStackLabels.h"

namespace itk
{
namespace pat
{
class Unmixing;

/** What planning an unmixing settles. */
struct UnmixingPlan
{
  std::shared_ptr<const Unmixing> unmixing{};
  std::vector<std::string>        maps{};
  double                          condition = 0.0;
  std::string                     warning{};
  std::size_t                     wavelengths = 0;
  unsigned int                    axis = 0;
  StackLabels                     labels{}; /**< Of the output. */
};
} // namespace pat

/** \class SpectralUnmixingImageFilter
 * \brief Turns images at several wavelengths into concentrations and the oxygen saturation, by least squares.
 *
 * The input is a stack, as StackReconstructionImageFilter gives it. Along one of its axes the images cycle through the
 * wavelengths, once or once for each frame. The output is the same stack with the maps in place of the wavelengths,
 * and its StackLabels name them.
 * Only the pixels and frames that are asked for are read, so it can be streamed.
 *
 * A pixel's value is taken as its absorption: 2.303 times the sum of extinction times concentration. The light's
 * fluence is not corrected, so concentrations have an arbitrary scale, and deep saturations are biased.
 * A pixel that is NaN or infinite at any wavelength counts as masked, and is NaN in all maps.
 *
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT SpectralUnmixingImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(SpectralUnmixingImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);
  static constexpr unsigned int ImageDimension = TInputImage::ImageDimension;
  static_assert(ImageDimension >= 3 && ImageDimension == TOutputImage::ImageDimension,
                "Both images are stacks with the same number of axes.");

  /** In nm. By default those of the input's StackLabels, which ImageFileReader too leaves from our NRRD and MetaImage
   * files. */
  void
  SetWavelengths(const std::vector<double> & wavelengths)
  {
    pat::SetIfChanged(*this, m_Wavelengths, wavelengths);
  }
  const std::vector<double> &
  GetWavelengths() const
  {
    return m_Wavelengths;
  }

  /** The default, 0, takes the one that the labels imply, else the only axis after x and y whose length is a multiple
   * of the number of wavelengths. If none of those has just that length, an earlier axis that has it is taken,
   * with a warning if both fit. */
  itkSetMacro(WavelengthAxis, unsigned int);
  itkGetConstMacro(WavelengthAxis, unsigned int);

  /** By default the two of blood. */
  itkSetInputMacro(Spectra, ChromophoreSpectra);
  itkGetInputMacro(Spectra, ChromophoreSpectra);

  /** What the output holds: chromophores, "total" (hb + hbo2) and "so2" (hbo2 over the total, held to 0..1, and 0 where
   * the total is not positive). By default all, in that order. */
  void
  SetMaps(const std::vector<std::string> & maps)
  {
    pat::SetIfChanged(*this, m_Maps, maps);
  }
  const std::vector<std::string> &
  GetMaps() const
  {
    return m_Maps;
  }

  /** Gives the best fit in which no concentration is negative. Off by default. */
  itkPhotoacousticFlagMacro(Nonnegative);

  /** These three are known after UpdateOutputInformation(). */
  const std::vector<std::string> &
  GetUsedMaps() const
  {
    return m_Plan.maps;
  }

  /** The most by which the fit magnifies a relative error in the images. Above 10,000 the filter throws. */
  double
  GetConditionNumber() const
  {
    return m_Plan.condition;
  }

  /** Empty unless the wavelengths can hardly tell the spectra apart, or the labels say that the images were not divided
   * by unequal pulses. */
  const std::string &
  GetWarning() const
  {
    return m_Plan.warning;
  }

protected:
  SpectralUnmixingImageFilter() = default;
  ~SpectralUnmixingImageFilter() override = default;

  void
  GenerateOutputInformation() override;
  void
  EnlargeOutputRequestedRegion(DataObject * output) override;
  void
  GenerateInputRequestedRegion() override;
  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  using RegionType = ImageRegion<ImageDimension>;

  /** The whole frames that a region touches, if each has `from` images, as a region in which each has `to`. */
  RegionType
  WholeFrames(RegionType region, std::size_t from, std::size_t to) const;

  std::vector<double>      m_Wavelengths;
  unsigned int             m_WavelengthAxis{ 0 };
  std::vector<std::string> m_Maps;
  bool                     m_Nonnegative{ false };
  pat::UnmixingPlan        m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkSpectralUnmixingImageFilter.hxx"
#endif

#endif
