#ifndef itkPhotoacousticBackProjectionImageFilter_h
#define itkPhotoacousticBackProjectionImageFilter_h

#include "itkWaveDataToImageFilter.h"

namespace itk
{
/** \class PhotoacousticBackProjectionImageFilter
 * \brief Filtered backprojection (FBP): the inversion formula, evaluated at each pixel.
 *
 * On a circle or sphere it is the formula of Finch, Haltmeier, Patch and Rakesh; on other shapes, and on less than
 * about half of one, the universal backprojection formula. The output can be streamed.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT PhotoacousticBackProjectionImageFilter
  : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(PhotoacousticBackProjectionImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Continue a 2D recording beyond its end, which takes away the bias of stopping early. On by default. */
  itkPhotoacousticFlagMacro(TailCompletion);

  /** Set the image to zero outside detectors that surround it, where it would show ghosts. On by default. */
  itkPhotoacousticFlagMacro(MaskOutside);

  /** Leave out waves much shorter than two pixels, which would only add noise and aliases. On by default.
   * When it is off, the data's whole band is used, which is slower if they are sampled finer than the grid. */
  itkPhotoacousticFlagMacro(Antialiasing);

protected:
  PhotoacousticBackProjectionImageFilter() = default;
  ~PhotoacousticBackProjectionImageFilter() override = default;

  pat::Scene
  DescribeScene() const override;
  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  bool             m_TailCompletion{ true };
  bool             m_MaskOutside{ true };
  bool             m_Antialiasing{ true };
  pat::PlanPointer m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkPhotoacousticBackProjectionImageFilter.hxx"
#endif

#endif
