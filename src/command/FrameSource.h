// The wave data that a command reads: the file, the chosen frames, and their preparation.
#pragma once

#include "command/ScanSetup.h"
#include "itkWaveDataPreparationImageFilter.h"
#include "itkWaveDataStackFileReader.h"

namespace itk::pat
{

/** The wave data that a command reads, with their setup and the frames that it chose. */
class FrameSource
{
public:
  using StackType = Image<float, 3>;
  using PreparationType = WaveDataPreparationImageFilter<Traces>;

  explicit FrameSource(CommandContext & context);

  [[nodiscard]] const WaveDataInformation &
  File() const
  {
    return m_Reader->ReadInformation();
  }

  /** The axes that the chosen sinograms are stacked along, which are frame and wavelength or fewer, and then `own`. */
  [[nodiscard]] Axes
  Stacked(const Axes & own) const;
  [[nodiscard]] Sizes
  StackShape() const;
  [[nodiscard]] std::size_t
  Count() const
  {
    return m_Frames.size() * m_Wavelengths.size();
  }

  /** What unmixing needs to know of the images that the chosen sinograms give. */
  [[nodiscard]] Labels
  LabelsOfImages() const;

  /** The n-th chosen sinogram as it is stored. */
  const Traces *
  Raw(std::size_t n);

  /** Sets up the preparation, and takes the skipped detectors out of the setup, which must be complete. */
  void
  PlanPreparation();

  /** What a calibration changes. */
  struct Correction
  {
    DetectorGeometry::Pointer detectors; /**< With the skipped ones. */
    double                    startTime = 0.0;
    double                    phase = 0.0;
  };

  /** Both need the preparation to be planned. */
  [[nodiscard]] Correction
  CurrentCorrection() const
  {
    return { m_AllDetectors, setup.startTime, m_Preparation->GetPhase() };
  }
  void
  Correct(const Correction & correction);

  /** The chosen sinograms as they are stored, and what prepares each. The channels that it reports are warned of. */
  [[nodiscard]] const StackType *
  Stack() const
  {
    return m_StackReader->GetOutput();
  }
  [[nodiscard]] PreparationType *
  Preparation() const
  {
    return m_Preparation;
  }

  /** Reads through a stack, so that a NaN late in it is refused before any long work. */
  void
  RequireFinite();

  /** The n-th chosen sinogram, prepared. */
  const Traces *
  Prepare(std::size_t n);

  /** What was read and assumed, for the summary. */
  [[nodiscard]] std::string
  Summary() const;

  /** A scanner's file is most often a measured slice, for which the default wave model is the wrong one. */
  void
  AdviseOnWave() const;

  /** Adds what is known of the data; of the channels, if any were prepared. */
  void
  Report(Findings & findings) const;

  ScanSetup setup;

private:
  /** The file's fields that bear on the image: those that are applied, and those that are not. */
  [[nodiscard]] std::pair<std::vector<std::string>, std::vector<std::string>>
  FieldsOfFile() const;

  void
  ReportChannels();

  void
  WarnOfChannels(const char * state, const std::vector<SizeValueType> & found, std::set<std::size_t> & known);

  CommandContext &                            m_Context;
  WaveDataStackFileReader<StackType>::Pointer m_StackReader = WaveDataStackFileReader<StackType>::New();
  WaveDataFileReader *                        m_Reader = m_StackReader->GetFrameReader();
  PreparationType::Pointer                    m_Preparation;
  DetectorGeometry::Pointer                   m_AllDetectors;
  std::optional<Observation>                  m_OnPrepared;
  Sizes                                       m_Frames;
  Sizes                                       m_Wavelengths;
  std::vector<double>                         m_Nanometres; /**< See NameWavelengths(). */
  Axes                                        m_Stack;
  std::set<std::size_t>                       m_Dead;
  std::set<std::size_t>                       m_Saturated;
};

} // namespace itk::pat
