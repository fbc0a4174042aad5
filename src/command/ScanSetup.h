// The detectors and the sampling of a scan: what the options say, or else what its file does.
#pragma once

#include "command/CommandContext.h"
#include "command/Images.h"
#include "io/text/Detectors.h"
#include "itkDetectorLayout.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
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

  [[nodiscard]] bool
  HasDetectors() const
  {
    return geometry->GetNumberOfDetectors() > 0;
  }

  /** What is still needed, each with the flags that give it. */
  [[nodiscard]] std::vector<std::string>
  Missing() const;

  /** Refuses if anything is missing, or can only be a slip of the unit. */
  void
  RequireComplete() const;

  [[nodiscard]] SampleTimes
  Times() const
  {
    return { startTime, 1.0 / samplingRate, samples };
  }

  /** A sinogram of this scan, without samples. */
  [[nodiscard]] Traces::Pointer
  BlankSinogram() const;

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

  /** True if the image is 2D only because nothing says otherwise. */
  [[nodiscard]] bool
  WaveIsAssumed() const
  {
    return m_WaveIsAssumed;
  }

  /** True if --ring is auto, and nothing else says how large the ring is. */
  [[nodiscard]] bool
  RadiusIsAssumed() const
  {
    return m_RadiusIsAssumed;
  }

  /** True if only the shape of the data says how many detectors there are. */
  [[nodiscard]] bool
  CountIsOfTheData() const
  {
    return m_CountIsOfTheData;
  }

  /** The ring that the options describe, at another radius, in place of `like`. */
  [[nodiscard]] DetectorGeometry::Pointer
  RingOf(double radius, const DetectorGeometry * like) const;

  /** True if the scan's own map of sound speeds is to be used. */
  [[nodiscard]] bool
  UsesMapOfFile() const
  {
    return m_MapOfFile != nullptr;
  }

  /** A new medium with that map, or null. */
  [[nodiscard]] AcousticMedium::Pointer
  MediumOfFile() const;

  /** It holds the sound speed and the field of view too. What is not known is 0, or empty. */
  DetectorGeometry::Pointer geometry = DetectorGeometry::New();
  AcousticMedium::Pointer   medium; /**< Null for plain water. */
  WaveModel                 wave = WaveModel::Automatic;
  double                    samplingRate = 0.0;
  double                    startTime = 0.0;
  std::size_t               samples = 0;

private:
  /** Takes the field of view from the options, or else from the file if the detectors are the file's too. */
  void
  ChooseFieldOfView(const WaveDataInformation & file, bool detectorsOfFile);

  /** Turns the detectors as --facing says, or else towards the grid's centre. */
  void
  ChooseFacing();

  void
  PlaceRaster(const WaveDataInformation & file);

  /** Places the detectors as --ring, --line, --plane, --sphere or --hemisphere says, if one is given. */
  void
  Generate(const WaveDataInformation & file);

  void
  PlaceRing(DetectorGeometry & ring, double radius, std::size_t count) const;

  /** Takes the file's map of sound speeds, unless the options say otherwise. */
  void
  TakeMap(const WaveDataInformation & file);

  [[nodiscard]] double
  ChooseSoundSpeed(const WaveDataInformation & file) const;

  [[nodiscard]] unsigned
  ChooseDimension(unsigned sourceDimension) const;

  [[nodiscard]] std::string
  DetectorText() const;

  CommandContext &        m_Context;
  const Options &         m_Options;
  DetectorFile            m_Given;
  DetectorLayout::Pointer m_Layout = DetectorLayout::New();
  std::vector<double>     m_FieldOfView; /**< Six numbers in the layout's coordinates, four in the image's, or none. */
  bool                    m_WaveIsAssumed = false;
  bool                    m_RadiusIsAssumed = false;
  bool                    m_CountIsOfTheData = false;
  Image<float, 3>::ConstPointer m_MapOfFile;
  std::string                   m_SpeedHint;
};
} // namespace itk::pat
