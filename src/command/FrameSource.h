#pragma once

#include "command/ScanSetup.h"
#include "itkWaveDataPreparationImageFilter.h"

namespace itk::pat
{
using Traces = Image<float, 2>;

/** The wave data that a command reads, with their setup and the frames that it chose. */
class FrameSource
{
public:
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

  /** The n-th chosen sinogram as it is stored. */
  const Traces *
  Raw(std::size_t n);

  /** Sets up the preparation, and takes the skipped detectors out of the setup, which must be complete. */
  void
  PlanPreparation();

  /** Where Prepare() leaves its result. It has its size and time axis from PlanPreparation() on. */
  [[nodiscard]] const Traces *
  Prepared() const
  {
    return m_Prepared;
  }

  /** Reads through a stack, so that a NaN late in it is refused before any long work. */
  void
  RequireFinite();

  /** Reads and prepares the n-th chosen sinogram, and reports on its channels. */
  void
  Prepare(std::size_t n, double progress);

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
  void
  ReportChannels(const char * state, const std::vector<SizeValueType> & found, std::set<std::size_t> & known);

  CommandContext &                                m_Context;
  WaveDataFileReader::Pointer                     m_Reader = WaveDataFileReader::New();
  WaveDataPreparationImageFilter<Traces>::Pointer m_Preparation;
  Traces::Pointer                                 m_Prepared = Traces::New();
  Sizes                                           m_Frames;
  Sizes                                           m_Wavelengths;
  Axes                                            m_Stack;
  std::set<std::size_t>                           m_Dead;
  std::set<std::size_t>                           m_Saturated;
};

/** Warns if most detectors do not hear the grid's centre. */
void
WarnIfFaint(CommandContext & context, const Acquisition & acquisition, const Grid & grid);
} // namespace itk::pat
