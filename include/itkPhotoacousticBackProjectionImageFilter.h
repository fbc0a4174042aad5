#ifndef itkPhotoacousticBackProjectionImageFilter_h
#define itkPhotoacousticBackProjectionImageFilter_h

#include "itkWaveDataReconstructionImageFilter.h"

namespace itk
{
/** \class PhotoacousticBackProjectionImageFilter
 * \brief Filtered backprojection (FBP): the inversion formula, evaluated at each pixel.
 *
 * On a circle or sphere it is the formula of Finch, Haltmeier, Patch and Rakesh; on other shapes, and on less than
 * about half of one, the universal backprojection formula. Without a regularization, the output can be streamed.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT PhotoacousticBackProjectionImageFilter
  : public WaveDataReconstructionImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(PhotoacousticBackProjectionImageFilter,
                             WaveDataReconstructionImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Continue a 2D recording beyond its end, which takes away the bias of stopping early. On by default. */
  itkPhotoacousticFlagMacro(TailCompletion);

  /** Leave out waves much shorter than two pixels, which would only add noise and aliases. On by default.
   * When it is off, the data's whole band is used, which is slower if they are sampled finer than the grid. */
  itkPhotoacousticFlagMacro(Antialiasing);

protected:
  PhotoacousticBackProjectionImageFilter() = default;
  ~PhotoacousticBackProjectionImageFilter() override = default;

  void
  EnlargeOutputRequestedRegion(DataObject * output) override;

  void
  Reconstruct(const pat::Batch & batch, const pat::Host & host) override;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  bool             m_TailCompletion{ true };
  bool             m_Antialiasing{ true };
  pat::PlanPointer m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkPhotoacousticBackProjectionImageFilter.hxx"
#endif

#endif
