#ifndef itkCalibrationImageFilter_h
#define itkCalibrationImageFilter_h

#include "itkWaveDataToImageFilter.h"

namespace itk
{
namespace pat
{
/** What a calibration leaves behind. */
struct CalibrationOutcome
{
  CalibrationReport          report{};
  DetectorGeometry::Pointer  geometry{};
  AcousticMedium::Pointer    medium{};
  PhotoacousticScan::Pointer scan{};

  /** Gives a geometry what was found of the detectors and the water. */
  std::function<void(DetectorGeometry &)> correct{};
};

Photoacoustic_EXPORT void
VerifyCalibration(const Scene & scene, const CalibrationRequest & request);

/** The frame's image takes the sound speeds. `given` is the filter's scan, or null. */
Photoacoustic_EXPORT CalibrationOutcome
ComputeCalibration(const Scene &              scene,
                   const PhotoacousticScan *  given,
                   const CalibrationRequest & request,
                   const Frame &              frame,
                   const Host &               host);

Photoacoustic_EXPORT double
ComputeMedianPath(const Scene & scene, const float * traces);

Photoacoustic_EXPORT void
VerifySpeedRange(double slowest, double fastest);
} // namespace pat

/** \class CalibrationImageFilter
 * \brief Finds what is not known of a scan from its own traces: sound speeds, a delay, the ring's radius and shape, the
 * phase, and the body's outline. The output is the sound speed at each pixel, in m/s.
 *
 * Groups of detectors each make an image, and what is sought is moved until those images agree. The input should be
 * prepared traces. The grid says where to look, and should hold the whole body; the search has spacings of its own.
 * A mask or a map that is found lies on the grid.
 *
 * The inputs are not changed. After an update, give GetCalibratedScan() to the preparation and the reconstruction.
 * If the preparation skips detectors, give it the scan that CorrectScan() makes of its own.
 *
 * The shape, the body and the map need detectors on opposite sides. Always look at GetConfidence() or GetWarnings().
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT CalibrationImageFilter : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(CalibrationImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** It is optional. Its phase is undone before the search. */
  itkSetInputMacro(Transducer, TransducerModel);
  itkGetInputMacro(Transducer, TransducerModel);

  /** What to find; all are off by default. The geometry's sound speed, the water's, is not read if it is sought. */
  itkPhotoacousticFlagMacro(FindSoundSpeed);

  /** Within a fifth of the sound's travel time from the input's own. */
  itkPhotoacousticFlagMacro(FindStartTime);

  /** Of a circle or sphere, within 15 % of the geometry's. */
  itkPhotoacousticFlagMacro(FindRadius);

  /** Of a ring that is oval by up to 2 % of its radius. */
  itkPhotoacousticFlagMacro(FindShape);

  /** The constant phase that makes the sources most positive. */
  itkPhotoacousticFlagMacro(FindPhase);

  /** The outline, which must be visible from its middle; and its speed too, unless the medium gives that. */
  itkPhotoacousticFlagMacro(FindBody);

  /** Each is found within the medium's body or, if it has none, within an outline that is found too. */
  itkPhotoacousticFlagMacro(FindTissueSpeed);
  itkPhotoacousticFlagMacro(FindSpeedMap);

  /** The range of the water's speed, in m/s: by default 1350 to 1700. */
  itkSetMacro(MinimumSoundSpeed, double);
  itkGetConstMacro(MinimumSoundSpeed, double);
  itkSetMacro(MaximumSoundSpeed, double);
  itkGetConstMacro(MaximumSoundSpeed, double);

  /** The results of the last update. What was not sought is as it was given. */
  const PhotoacousticScan *
  GetCalibratedScan() const
  {
    return m_Outcome.scan;
  }

  /** Its parts. Without a scan, give the wave data this start time as their origin, and add the phase in their
   * preparation. */
  const DetectorGeometry *
  GetCalibratedGeometry() const
  {
    return m_Outcome.geometry;
  }
  const AcousticMedium *
  GetCalibratedMedium() const
  {
    return m_Outcome.medium;
  }
  double
  GetSoundSpeed() const
  {
    return m_Outcome.report.soundSpeed;
  }
  double
  GetStartTime() const
  {
    return m_Outcome.report.startTime;
  }
  double
  GetRadius() const
  {
    return m_Outcome.report.radius;
  }
  double
  GetPhase() const
  {
    return m_Outcome.report.phase;
  }

  /** Of the oval's long axis, in degrees. */
  double
  GetOvalAngle() const
  {
    return m_Outcome.report.ovalAngle;
  }

  /** Gives another geometry of the same scanner, such as one with the skipped detectors, what was found. */
  void
  CorrectGeometry(DetectorGeometry * geometry) const;

  /** The same for a scan, which becomes the calibrated one with its own detectors. */
  void
  CorrectScan(PhotoacousticScan * scan) const;

  /** That of the least certain result, from 0 to 1. Noise alone gives 0. */
  double
  GetConfidence() const;

  /** One for each cause of a low confidence. */
  std::vector<std::string>
  GetWarnings() const;

#ifndef ITK_WRAPPING_PARSER
  /** Each result, with its own uncertainty and confidence. */
  const std::vector<CalibrationEstimate> &
  GetEstimates() const
  {
    return m_Outcome.report.estimates;
  }
#endif

  /** The values that were tried of the first number that was sought, ascending, and the agreement at each. */
  const std::vector<double> &
  GetTriedValues() const
  {
    return m_Outcome.report.curve.speeds;
  }
  const std::vector<double> &
  GetAgreements() const
  {
    return m_Outcome.report.curve.sharpness;
  }

  /** A radius to start from where none is known: the distance from which half of the input's signal comes. */
  double
  EstimateRadius();

protected:
  CalibrationImageFilter() = default;
  ~CalibrationImageFilter() override = default;

  pat::Scene
  DescribeScene() const override;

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
  pat::CalibrationRequest
  DescribeRequest() const;

  bool   m_FindSoundSpeed{ false };
  bool   m_FindStartTime{ false };
  bool   m_FindRadius{ false };
  bool   m_FindShape{ false };
  bool   m_FindPhase{ false };
  bool   m_FindBody{ false };
  bool   m_FindTissueSpeed{ false };
  bool   m_FindSpeedMap{ false };
  double m_MinimumSoundSpeed{ pat::CalibrationRequest().slowest };
  double m_MaximumSoundSpeed{ pat::CalibrationRequest().fastest };

  pat::CalibrationOutcome m_Outcome;

  /** The detectors in the fastest water that is tried, in which the recording hears farthest. */
  DetectorGeometry::Pointer m_Fastest{ DetectorGeometry::New() };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkCalibrationImageFilter.hxx"
#endif

#endif
