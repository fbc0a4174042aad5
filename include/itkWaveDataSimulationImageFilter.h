#ifndef itkWaveDataSimulationImageFilter_h
#define itkWaveDataSimulationImageFilter_h

#include "itkImageToImageFilter.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
/** \class WaveDataSimulationImageFilter
 * \brief The wave data that detectors record from an image of initial pressure.
 *
 * Detectors may lie anywhere, and are never moved onto the grid. The pixels are read as samples of a band-limited
 * function, so sharp edges ring a little. With a basis they are samples of the function in its span, or, with
 * ImageIsCoefficients, its coefficients. The output has time along axis 0, in microseconds, and detectors along axis 1.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = Image<float, 2>>
class ITK_TEMPLATE_EXPORT WaveDataSimulationImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(WaveDataSimulationImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  static_assert(TOutputImage::ImageDimension == 2, "Wave data are a 2D image: time and detector.");

  /** A scan or a geometry is needed. What is set on the filter overrules the scan. */
  itkPhotoacousticScanMacro();

  /** All three are optional. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);
  itkSetInputMacro(Transducer, TransducerModel);
  itkGetInputMacro(Transducer, TransducerModel);
  itkSetInputMacro(Medium, AcousticMedium);
  itkGetInputMacro(Medium, AcousticMedium);

  itkPhotoacousticFlagMacro(ImageIsCoefficients);

  itkSetMacro(WaveModel, PhotoacousticEnums::WaveModel);
  itkGetConstMacro(WaveModel, PhotoacousticEnums::WaveModel);

  /** In MHz. This and the number of samples are needed, unless the scan has them. */
  itkSetMacro(SamplingRate, double);
  itkGetConstMacro(SamplingRate, double);

  /** Of the first sample, in microseconds after the laser pulse. */
  itkPhotoacousticOverrulingMacro(StartTime);

  itkSetMacro(NumberOfSamples, SizeValueType);
  itkGetConstMacro(NumberOfSamples, SizeValueType);

  /** Asking for the Fourier projector where it cannot serve is refused, with the reason. */
  itkSetMacro(Projector, PhotoacousticEnums::Projector);
  itkGetConstMacro(Projector, PhotoacousticEnums::Projector);

  /** The one that the last update took. */
  itkGetConstMacro(UsedProjector, PhotoacousticEnums::Projector);

  /** See WaveDataToImageFilter. */
  itkSetMacro(TableRefinement, unsigned int);
  itkGetConstMacro(TableRefinement, unsigned int);

protected:
  WaveDataSimulationImageFilter() = default;
  ~WaveDataSimulationImageFilter() override = default;

  void
  GenerateOutputInformation() override;
  void
  GenerateInputRequestedRegion() override
  {
    pat::RequestAll(this->GetInput());
  }
  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }
  void
  VerifyPreconditions() const override;

  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  pat::SampleTimes
  Sampling() const
  {
    return pat::SamplingOf(this->GetScan(), m_SamplingRate, m_StartTime, m_NumberOfSamples);
  }

  pat::Scene
  DescribeScene() const;

  bool                          m_ImageIsCoefficients{ false };
  PhotoacousticEnums::WaveModel m_WaveModel{ PhotoacousticEnums::WaveModel::Automatic };
  double                        m_SamplingRate{ 0.0 };
  std::optional<double>         m_StartTime;
  SizeValueType                 m_NumberOfSamples{ 0 };
  PhotoacousticEnums::Projector m_Projector{ PhotoacousticEnums::Projector::Automatic };
  PhotoacousticEnums::Projector m_UsedProjector{ PhotoacousticEnums::Projector::Automatic };
  unsigned int                  m_TableRefinement{ 0 };
  pat::PlanPointer              m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkWaveDataSimulationImageFilter.hxx"
#endif

#endif
