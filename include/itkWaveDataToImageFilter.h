#ifndef itkWaveDataToImageFilter_h
#define itkWaveDataToImageFilter_h

#include "itkOutputGridImageFilter.h"

namespace itk
{
/** \class WaveDataToImageFilter
 * \brief The base of filters that turn wave data into an image.
 *
 * The input has time along axis 0, with the sampling interval in microseconds as its spacing and the time of the
 * first sample after the laser pulse as its origin. Its rows belong to the geometry's detectors, in order.
 * The output is a 2D or 3D image of floats or doubles. The sums are formed in single precision.
 *
 * The plan is kept between updates, so a further frame of the same shape costs less than the first.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage>
class ITK_TEMPLATE_EXPORT WaveDataToImageFilter : public OutputGridImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(WaveDataToImageFilter, OutputGridImageFilter<TInputImage, TOutputImage>);

  static_assert(TInputImage::ImageDimension == 2, "Wave data are a 2D image: time and detector.");

  /** A scan or a geometry is needed. What is set on the filter overrules the scan. */
  itkPhotoacousticScanMacro();

  /** It is optional. Without one, here or in the scan, the geometry's sound speed holds everywhere, and nothing
   * attenuates. */
  itkSetInputMacro(Medium, AcousticMedium);
  itkGetInputMacro(Medium, AcousticMedium);

  itkSetMacro(WaveModel, PhotoacousticEnums::WaveModel);
  itkGetConstMacro(WaveModel, PhotoacousticEnums::WaveModel);

  /** Asking for the Fourier projector where it cannot serve is refused, with the reason. */
  itkSetMacro(Projector, PhotoacousticEnums::Projector);
  itkGetConstMacro(Projector, PhotoacousticEnums::Projector);

  /** Filtered traces are tabulated at half a pixel over this number. Above 1, the finest detail is more accurate and
   * the backprojection several times slower. The default, 0, chooses: 1 for large and for iterative reconstructions. */
  itkSetMacro(TableRefinement, unsigned int);
  itkGetConstMacro(TableRefinement, unsigned int);

protected:
  WaveDataToImageFilter() = default;
  ~WaveDataToImageFilter() override = default;

  /** Subclasses add their own settings. */
  virtual pat::Scene
  DescribeScene() const;

  std::optional<pat::Grid>
  ChooseDefaultGrid(const pat::GridRequest & request) const override
  {
    return pat::DefaultGridOf(this->DescribeScene(), request);
  }

  void
  VerifyPreconditions() const override
  {
    Superclass::VerifyPreconditions();
    if (this->GetGeometry() == nullptr && this->GetScan() == nullptr)
    {
      pat::ThrowInputError("A scan or a detector geometry is required, but neither is set.");
    }
    pat::VerifyRefinement(m_TableRefinement);
  }

  void
  GenerateOutputInformation() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  PhotoacousticEnums::WaveModel m_WaveModel{ PhotoacousticEnums::WaveModel::Automatic };
  PhotoacousticEnums::Projector m_Projector{ PhotoacousticEnums::Projector::Automatic };
  unsigned int                  m_TableRefinement{ 0 };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkWaveDataToImageFilter.hxx"
#endif

#endif
