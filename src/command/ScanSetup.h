// From the options to a scan, and back to words.
#pragma once

#include "command/Outputs.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
/** True if the options place the detectors, so that those of the file do not count. */
bool
PlacesDetectors(const Options & options);

/** Places the detectors as --ring, --line, --plane, --sphere or --hemisphere says, if one is given. */
void
PlaceDetectors(CommandContext & context, DetectorGeometry & geometry, const WaveDataInformation & file);

/** The ring that the options describe, at another radius, in place of `like`. */
DetectorGeometry::Pointer
RingOf(const Options & options, double radius, const DetectorGeometry * like);

/** True if --ring is auto, and nothing else says how large the ring is. */
bool
RadiusIsAssumed(const Options & options, const WaveDataInformation & file);

class ScanSetup
{
public:
  /** Reads the file that --detectors names. */
  explicit ScanSetup(CommandContext & context);

  /** The count that the options give, or 0. */
  [[nodiscard]] std::size_t
  KnownDetectorCount() const;

  /** Makes the scan of a file. */
  void
  Settle(WaveDataFileReader & reader);

  /** Makes one without wave data. `sourceDimension` is that of an image or phantom to simulate, if it fixes one. */
  void
  Settle(std::size_t detectors, unsigned sourceDimension = 0);

  [[nodiscard]] bool
  HasDetectors() const
  {
    return scan->GetGeometry()->GetNumberOfDetectors() > 0;
  }

  /** The scan and its geometry without the skipped detectors. */
  [[nodiscard]] PhotoacousticScan::ConstPointer
  Kept() const;
  [[nodiscard]] const DetectorGeometry &
  Geometry() const
  {
    return *Kept()->GetGeometry();
  }

  /** What is still needed, each with the flags that give it. */
  [[nodiscard]] std::vector<std::string>
  Missing() const;

  /** Refuses if anything is missing, or can only be a slip of the unit. */
  void
  RequireComplete() const;

  /** With the delay that was found. */
  [[nodiscard]] SampleTimes
  Times() const
  {
    return { scan->GetStartTime() + scan->GetDelay(), 1.0 / scan->GetSamplingRate(), scan->GetNumberOfSamples() };
  }

  /** The axes of a sinogram as an array, whose detectors keep their numbers when others are skipped. Without a sampling
   * rate, time is counted in samples. */
  [[nodiscard]] Axes
  TraceAxes(std::size_t detectors) const;

  /** A point of the scanner's three coordinates in those of the geometry. */
  [[nodiscard]] Vec3
  ToImageSpace(const Vec3 & point) const;

  /** In a few words, for the summary: the detectors' plane unless it is x-y, and the detectors with their sampling. */
  [[nodiscard]] std::string
  PlaneText() const;
  [[nodiscard]] std::string
  RecordingText() const;

  /** The sound speed, and the medium if there is one. */
  [[nodiscard]] std::string
  SpeedText() const;

  void
  Report(Findings & findings) const;

  /** For a caller who keeps the traces, adds x, y[, z] of each detector and the field of view, as they were given.
   * A geometry file holds more than positions, so it is named too. */
  void
  ReportPositions(Findings & findings) const;

  PhotoacousticScan::Pointer   scan; /**< With all detectors. */
  std::vector<SizeValueType>   skipped;
  AcousticMedium::ConstPointer mediumOfFile;
  bool                         countIsOfTheData = false; /**< Only their shape says how many detectors there are. */

private:
  void
  ReadDetectors();

  /** Takes the scan that assemble() gives, passes its remarks on, and gives it the transducer of the options. */
  void
  Take(const std::function<PhotoacousticScan::Pointer()> & assemble);

  [[nodiscard]] std::string
  DetectorText() const;

  CommandContext &          m_Context;
  const Options &           m_Options;
  ScanAssembler::Pointer    m_Assembler = ScanAssembler::New();
  DetectorGeometry::Pointer m_Kept = DetectorGeometry::New();
  std::string               m_SpeedHint;
};
} // namespace itk::pat
