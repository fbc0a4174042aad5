#ifndef itkWaveDataPreparationImageFilter_h
#define itkWaveDataPreparationImageFilter_h

#include "itkImageToImageFilter.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
/** \class WaveDataPreparationImageFilter
 * \brief Turns a scanner's raw traces into ones that the reconstruction filters can use.
 *
 * In this order it drops the skipped detectors, mutes the first samples, removes each channel's offset and drift,
 * inverts the polarity, applies a zero-phase band-pass and adds a constant phase. It also reports dead, saturated and
 * noisy channels, but keeps them. The input may have any scalar pixel type. If detectors are skipped, use
 * GetOutputScan() or GetOutputGeometry() downstream. \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = Image<float, 2>>
class ITK_TEMPLATE_EXPORT WaveDataPreparationImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(WaveDataPreparationImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  static_assert(TInputImage::ImageDimension == 2 && TOutputImage::ImageDimension == 2,
                "Wave data are a 2D image: time and detector.");

  using DetectorListType = std::vector<SizeValueType>;

  /** Both are optional. The detectors say which channels are neighbours; without them, adjacent rows are. What is set
   * on the filter overrules the scan. */
  itkPhotoacousticScanMacro();

  /** The geometry of the detectors that are left, which take over the weight of the others. */
  const DetectorGeometry *
  GetOutputGeometry() const
  {
    return static_cast<const DetectorGeometry *>(this->ProcessObject::GetOutput(1));
  }

  /** The scan with that geometry, and with this filter's wave model and phase. */
  const PhotoacousticScan *
  GetOutputScan() const
  {
    return static_cast<const PhotoacousticScan *>(this->ProcessObject::GetOutput(2));
  }

  itkSetMacro(Baseline, PhotoacousticEnums::Baseline);
  itkGetConstMacro(Baseline, PhotoacousticEnums::Baseline);

  /** The automatic baseline must know whether the data are 2D waves, whose mean is not zero. */
  itkSetMacro(WaveModel, PhotoacousticEnums::WaveModel);
  itkGetConstMacro(WaveModel, PhotoacousticEnums::WaveModel);

  /** The edges of the pass band, in MHz, where the gain is one half. The default, 0, means no edge. */
  itkSetMacro(LowFrequency, double);
  itkGetConstMacro(LowFrequency, double);
  itkSetMacro(HighFrequency, double);
  itkGetConstMacro(HighFrequency, double);

  /** Samples before this time, in microseconds, are set to zero. By default none is. */
  itkSetMacro(MuteBefore, double);
  itkGetConstMacro(MuteBefore, double);

  itkPhotoacousticFlagMacro(Invert);

  /** Added to every positive frequency, in degrees: cos(wt) becomes cos(wt + phase). The traces count as zero outside
   * the recording. The default is the scan's, or 0. */
  itkPhotoacousticOverrulingMacro(Phase);

  /** Rows of the input, counted from 0, as are those in the reports. */
  void
  SetSkippedDetectors(const DetectorListType & detectors);
  const DetectorListType &
  GetSkippedDetectors() const
  {
    return m_SkippedDetectors;
  }

  /** Channels that swing by less than a twentieth of the median, and far less than their neighbours.
   * None of these lists heeds a laser's spike at the start of the traces. */
  DetectorListType
  GetDeadDetectors() const
  {
    return { m_Report.dead.begin(), m_Report.dead.end() };
  }

  /** Channels that rest at their least or greatest value. */
  DetectorListType
  GetSaturatedDetectors() const
  {
    return { m_Report.saturated.begin(), m_Report.saturated.end() };
  }

  /** Channels whose noise is many times that of the others, and outweighs the waves that they would add. */
  DetectorListType
  GetNoisyDetectors() const
  {
    return { m_Report.noisy.begin(), m_Report.noisy.end() };
  }

  /** What was subtracted from each row of the output, at the middle of the recording. */
  const std::vector<double> &
  GetOffsets() const
  {
    return m_Report.offsets;
  }

  /** By how much that rose in a microsecond. All are 0 unless a drift was removed. */
  const std::vector<double> &
  GetSlopes() const
  {
    return m_Report.slopes;
  }

protected:
  WaveDataPreparationImageFilter()
  {
    this->ProcessObject::SetNthOutput(1, DetectorGeometry::New());
    this->ProcessObject::SetNthOutput(2, PhotoacousticScan::New());
  }
  ~WaveDataPreparationImageFilter() override = default;

  using Superclass::MakeOutput;
  DataObject::Pointer
  MakeOutput(ProcessObject::DataObjectPointerArraySizeType index) override
  {
    if (index == 2)
    {
      return PhotoacousticScan::New();
    }
    return index == 1 ? DataObject::Pointer(DetectorGeometry::New()) : Superclass::MakeOutput(index);
  }

  void
  GenerateOutputInformation() override;
  void
  GenerateOutputRequestedRegion(DataObject *) override
  {
    this->GetOutput()->SetRequestedRegionToLargestPossibleRegion();
  }
  void
  GenerateInputRequestedRegion() override
  {
    pat::RequestAll(this->GetInput());
  }
  void
  VerifyPreconditions() const override;

  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  pat::Scene
  DescribeScene() const
  {
    return pat::Completed({ this->GetGeometry(), m_WaveModel, pat::SampleTimesOf(*this->GetInput()) }, this->GetScan());
  }

  PhotoacousticEnums::Baseline  m_Baseline{ PhotoacousticEnums::Baseline::Automatic };
  PhotoacousticEnums::WaveModel m_WaveModel{ PhotoacousticEnums::WaveModel::Automatic };
  double                        m_LowFrequency{ 0.0 };
  double                        m_HighFrequency{ 0.0 };
  double                        m_MuteBefore{ std::numeric_limits<double>::lowest() };
  bool                          m_Invert{ false };
  std::optional<double>         m_Phase;
  DetectorListType              m_SkippedDetectors;
  pat::ChannelReport            m_Report;
  pat::PlanPointer              m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkWaveDataPreparationImageFilter.hxx"
#endif

#endif
