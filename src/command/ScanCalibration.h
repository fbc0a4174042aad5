// What `focus` and every "auto" do: run the calibration filter on a sinogram, and put its results into the setup.
#pragma once

#include "command/FrameSource.h"

namespace itk::pat
{
class ScanCalibration
{
public:
  /** Completes the frames' setup with values to start from, plans their preparation, and chooses the grid. */
  ScanCalibration(CommandContext & context, FrameSource & frames);

  /** Calibrates on the n-th chosen sinogram, from what was given. It fills that span of the progress. The first call
   * chooses the grid anew. */
  void
  Run(std::size_t n, double from, double to);

  /** What the last run found, in a few words, for the summary. */
  [[nodiscard]] std::string
  Summary() const;

  /** Each result under the flag that would give it; after several runs, as lists. It replaces what is there. */
  void
  Report(Findings & findings) const;

  CalibrationRequest sought;
  Grid               grid;

  /** Of the last run. */
  CalibrationReport  report;
  Grid               searched;
  std::vector<float> speeds; /**< On `searched`. */

private:
  template <unsigned int VDimension>
  void
  RunFilter(std::size_t n, double from, double to);

  /** The filter, with its inputs and without a grid. */
  template <unsigned int VDimension>
  auto
  MakeFilter(std::size_t n);

  void
  ChooseSpeedRange();

  void
  Keep(const std::string & key, double value, const std::string & unit = "");

  struct Series
  {
    std::string         key;
    std::string         unit;
    std::vector<double> values;
  };

  CommandContext &           m_Context;
  FrameSource &              m_Frames;
  PhotoacousticScan::Pointer m_Stated = PhotoacousticScan::New();
  std::vector<Series>        m_Results;
};
} // namespace itk::pat
