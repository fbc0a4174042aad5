#pragma once

#include "acquisition/Acquisition.h"
#include "command/CommandContext.h"
#include "io/text/Detectors.h"
#include "itkTransducerModel.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
/** The detectors and the sampling of a scan: what the options say, or else what its file does. */
class ScanSetup
{
public:
  /** Reads the file that --detectors names. */
  explicit ScanSetup(CommandContext & context);

  /** The count that the options give, or 0. */
  [[nodiscard]] std::size_t
  KnownDetectorCount() const;

  /** Settles all that can be. `sourceDimension` is that of an image or phantom to simulate, if it fixes one. */
  void
  Settle(const WaveDataInformation & file, unsigned sourceDimension = 0);

  /** What is still needed, each with the flags that give it. */
  [[nodiscard]] std::vector<std::string>
  Missing() const;

  /** Refuses if anything is missing, or can only be a slip of the unit. */
  void
  RequireComplete() const;

  [[nodiscard]] Acquisition
  ToAcquisition(const TransducerModel * transducer = nullptr) const;

  /** In a few words, for the summary: the detectors, and the same with their sampling. */
  [[nodiscard]] std::string
  DetectorText() const;
  [[nodiscard]] std::string
  RecordingText() const;

  void
  Report(Findings & findings) const;

  /** For a caller who keeps the traces, adds x, y[, z] of each detector and the field of view, as they were given.
   * A geometry file holds more than positions, so it is named too. */
  void
  ReportPositions(Findings & findings) const;

  /** True if the image is 2D only because nothing says otherwise. */
  [[nodiscard]] bool
  WaveIsAssumed() const
  {
    return m_WaveIsAssumed;
  }

  DetectorGeometry::Pointer geometry;    /**< Null if it is not known. */
  std::optional<Plane>      plane;       /**< Of a 2D geometry, within the coordinates that were given. */
  std::vector<double>       fieldOfView; /**< Six numbers in those coordinates, four in the image's, or none. */
  WaveModel                 wave = WaveModel::Automatic;
  double                    samplingRate = 0.0;
  double                    startTime = 0.0;
  double                    soundSpeed = 0.0;
  std::size_t               samples = 0;

private:
  /** The geometry that --ring, --line, --sphere or --hemisphere describes, or null. */
  [[nodiscard]] DetectorGeometry::Pointer
  Generated(std::size_t count) const;

  void
  RequirePlausibleUnits() const;

  CommandContext &  m_Context;
  const Options &   m_Options;
  DetectorFile      m_Given;
  std::vector<Vec3> m_Positions; /**< Before they were put in their plane. */
  bool              m_WaveIsAssumed = false;
};
} // namespace itk::pat
