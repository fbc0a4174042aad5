#ifndef itkPhantomWaveDataSource_h
#define itkPhantomWaveDataSource_h

#include "itkAnalyticPhantom.h"
#include "itkImageSource.h"

namespace itk
{
/** \class PhantomWaveDataSource
 * \brief The exact wave data of an AnalyticPhantom, as the start of a pipeline: with threads, progress and abort.
 *
 * The output has time along axis 0, in microseconds, and detectors along axis 1.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT PhantomWaveDataSource : public ImageSource<Image<float, 2>>
{
public:
  itkPhotoacousticClassMacro(PhantomWaveDataSource, ImageSource<Image<float, 2>>);
  itkNewMacro(Self);

  itkSetConstObjectMacro(Phantom, AnalyticPhantom);
  itkGetConstObjectMacro(Phantom, AnalyticPhantom);

  itkSetInputMacro(Geometry, DetectorGeometry);
  itkGetInputMacro(Geometry, DetectorGeometry);

  /** It is optional. */
  itkSetInputMacro(Transducer, TransducerModel);
  itkGetInputMacro(Transducer, TransducerModel);

  itkSetMacro(WaveModel, PhotoacousticEnums::WaveModel);
  itkGetConstMacro(WaveModel, PhotoacousticEnums::WaveModel);

  /** In MHz. It has no default. */
  itkSetMacro(SamplingRate, double);
  itkGetConstMacro(SamplingRate, double);

  /** Of the first sample, in microseconds after the laser pulse. */
  itkSetMacro(StartTime, double);
  itkGetConstMacro(StartTime, double);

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
  pat::Scene
  DescribeScene() const;

  AnalyticPhantom::ConstPointer m_Phantom;
  PhotoacousticEnums::WaveModel m_WaveModel{ PhotoacousticEnums::WaveModel::Automatic };
  double                        m_SamplingRate{ 0.0 };
  double                        m_StartTime{ 0.0 };
  SizeValueType                 m_NumberOfSamples{ 0 };
};
} // namespace itk

#endif
