// The wave data that a command reads: the file, the chosen frames, and their preparation.
#pragma once

#include "command/Outputs.h"
#include "command/ScanSetup.h"
#include "itkWaveDataPreparationImageFilter.h"
#include "itkWaveDataStackFileReader.h"

namespace itk::pat
{
using StackReader = WaveDataStackFileReader<Image<float, 3>>;

/** Opens the command's input as the options say, chooses its sinograms, and settles the setup. */
void
OpenWaves(CommandContext & context, ScanSetup & setup, StackReader & reader);

/** True if the traces are divided by the file's pulse energies where --pulse-energy does not say. */
bool
DividesByDefault(const Options & options, const WaveDataInformation & file);

class FrameSource
{
public:
  using PreparationType = WaveDataPreparationImageFilter<Traces>;

  explicit FrameSource(CommandContext & context);

  [[nodiscard]] const WaveDataInformation &
  File() const
  {
    return reader->GetFrameReader()->ReadInformation();
  }

  /** The axes that the chosen sinograms are stacked along, which are frame and wavelength or fewer, and then `own`. */
  [[nodiscard]] Axes
  Stacked(const Axes & own) const;
  [[nodiscard]] std::size_t
  Count() const
  {
    return m_Frames.size() * m_Wavelengths.size();
  }

  /** The n-th chosen sinogram as it is stored. Without a sampling rate, its time is counted in samples. */
  const Traces *
  Raw(std::size_t n);

  /** Sets up the preparation, and tells the setup, which must be complete, of the skipped detectors. */
  void
  PlanPreparation();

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

  ScanSetup                setup;
  StackReader::Pointer     reader = StackReader::New();
  PreparationType::Pointer preparation; /**< The channels that it reports are warned of. */

private:
  /** The file's fields that bear on the image: those that are applied, and those that are not. */
  [[nodiscard]] std::pair<std::vector<std::string>, std::vector<std::string>>
  FieldsOfFile() const;

  void
  ReportChannels();

  void
  WarnOfChannels(const char * state, const std::vector<SizeValueType> & found, std::set<std::size_t> & known);

  CommandContext &           m_Context;
  Traces::Pointer            m_Raw;
  std::optional<Observation> m_OnPrepared;
  Sizes                      m_Frames;
  Sizes                      m_Wavelengths;
  std::set<std::size_t>      m_Dead;
  std::set<std::size_t>      m_Saturated;
  std::set<std::size_t>      m_Noisy;
};
} // namespace itk::pat
