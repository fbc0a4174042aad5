#pragma once

#include "command/FrameSource.h"

namespace itk::pat
{
/** The pipeline from a scan's prepared traces to an image, as the options describe it. */
class ReconstructionPipeline
{
public:
  static std::unique_ptr<ReconstructionPipeline>
  Make(CommandContext & context, const FrameSource & frames, const Grid & grid);

  virtual ~ReconstructionPipeline() = default;

  /** The pixels for the traces that were last prepared; they stay valid until the next call.  */
  virtual const float *
  Run(double from, double to) = 0;

  std::string name;  /**< As --method has it. */
  std::string basis; /**< Empty if it uses none. */

  /** Of the last run. */
  SolveReport           report;
  std::optional<double> variation;
  std::optional<double> smoothness;
};
} // namespace itk::pat
