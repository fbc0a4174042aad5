#ifndef itkPhantomWaveDataSource_h
#define itkPhantomWaveDataSource_h

#include "itkAnalyticPhantom.h"
#include "itkImageSource.h"

namespace itk
{
/** \class PhantomWaveDataSource
 * \brief The exact wave data of an AnalyticPhantom, as the start of a pipeline: with threads, progress and abort.
 *
 * The output has time along axis 0, in microseconds, and detectors along axis 1. The closed forms hold in
 * plain water, so a scan with a medium is refused: simulate the phantom's DrawFinely() for that.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT PhantomWaveDataSource : public ImageSource<Image<float, 2>>
{
public:
  itkPhotoacousticClassMacro(PhantomWaveDataSource, ImageSource<Image<float, 2>>);
  itkNewMacro(Self);

  itkSetConstObjectMacro(Phantom, AnalyticPhantom);
  itkGetConstObjectMacro(Phantom, AnalyticPhantom);

  /** A scan or a geometry is needed. What is set on the filter overrules the scan. */
  itkPhotoacousticScanMacro();

  /** It is optional. */
  itkSetInputMacro(Transducer, TransducerModel);
  itkGetInputMacro(Transducer, TransducerModel);

  itkSetMacro(WaveModel, PhotoacousticEnums::WaveModel);
  itkGetConstMacro(WaveModel, PhotoacousticEnums::WaveModel);

  /** In MHz. This and the number of samples are needed, unless the scan has them. */
  itkSetMacro(SamplingRate, double);
  itkGetConstMacro(SamplingRate, double);

  /** Of the first sample, in microseconds after the laser pulse. */
  itkPhotoacousticOverrulingMacro(StartTime);

  itkSetMacro(NumberOfSamples, SizeValueType);
  itkGetConstMacro(NumberOfSamples, SizeValueType);

  ModifiedTimeType
  GetMTime() const override;

protected:
  PhantomWaveDataSource() = default;
  ~PhantomWaveDataSource() override = default;

  void
  VerifyPreconditions() const override;

  void
  GenerateOutputInformation() override;

  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }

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

  AnalyticPhantom::ConstPointer m_Phantom;
  PhotoacousticEnums::WaveModel m_WaveModel{ PhotoacousticEnums::WaveModel::Automatic };
  double                        m_SamplingRate{ 0.0 };
  std::optional<double>         m_StartTime;
  SizeValueType                 m_NumberOfSamples{ 0 };
};
} // namespace itk

#endif
