// `reconstruct`: wave data to images, with a summary of what was assumed.
#include "command/GridChoice.h"
#include "command/MediumOptions.h"
#include "command/ModelOptions.h"
#include "command/ReconstructionPipeline.h"
#include "command/Remarks.h"
#include "command/ScanCalibration.h"

#include <iomanip>

namespace itk::pat
{
namespace
{
/** The grid as the outputs show it: a slice that was asked for with two sizes is a 2D image, unless volumes are wanted.
 */
Grid
ShownGrid(const CommandContext & context, Grid grid, bool stacked)
{
  const std::size_t sizes = context.options.Counts(Flag::Size, 3).size();
  grid.dimension = sizes == 2 ? 2 : std::max<unsigned>(grid.dimension, sizes);
  if (context.writeVolumes)
  {
    grid.dimension = stacked && grid.size[2] == 1 ? 2 : 3;
  }
  return grid;
}

void
CheckSpeedOutput(CommandContext & context, const CalibrationRequest & sought, std::size_t searches)
{
  if (!context.speedOutput.empty() && !sought.body && !sought.tissueSpeed && !sought.speedMap)
  {
    Refuse("There is an output for the found speeds, but none are sought. Add map, tissue or body to --find, or go "
           "without that output.");
  }
  if (!context.speedOutput.empty() && searches > 1)
  {
    context.Warn("The speeds that are written are the first sinogram's. For another's, choose it with --frame.");
  }
}

/** A single value as a number, several as a list, and none not at all. */
void
ReportChosen(const std::string & key, const std::vector<double> & values, Findings & findings)
{
  if (values.size() == 1)
  {
    findings.Add(key, values[0]);
  }
  else if (!values.empty())
  {
    findings.Add(key, values);
  }
}

using Result = ReconstructionPipeline::Result;

/** The share of the progress that a calibration takes, beside the image that follows it. */
constexpr double CalibrationShare = 0.9;

/** All that is settled before the images are made. Only a calibration reads samples. */
class Reconstruction
{
public:
  explicit Reconstruction(CommandContext & context)
    : frames(context)
    , calibration(context, frames)
    , m_Context(context)
  {
    // A medium that is sought is not whole yet, but every other option is checked before the search.
    const AcousticMedium::ConstPointer medium = frames.setup.scan->GetMedium();
    frames.setup.scan->SetMedium(calibration.sought.Any() ? nullptr : medium.GetPointer());
    Plan();
    frames.setup.scan->SetMedium(medium);
  }

  /** Calibrates on the n-th sinogram, and plans anew. */
  void
  Calibrate(std::size_t n, double from, double to)
  {
    calibration.Run(n, from, to);
    Plan();
  }

  /** Lets the n-th sinogram say where the sound speed holds. */
  void
  JudgeDispersion(std::size_t n)
  {
    if (SettleDispersion(m_Context, frames.setup, grid, [&] { return frames.Prepare(n); }))
    {
      Plan();
    }
  }

  [[nodiscard]] std::string
  Summary(const Result & result) const
  {
    const DetectorGeometry & geometry = frames.setup.Geometry();
    const double             radius = m_Context.options.IsDefault(Flag::Mask) ? geometry.GetEnclosingRadius() : 0.0;
    const bool               masked = radius > 0.0 && DistanceRange(grid, ToVec3(geometry.GetCenter())).high > radius;

    std::string text = Text(
      frames.Summary(), "; ", GridText(grid), masked ? ", zero outside the detectors" : "", "; ", pipeline->method);
    text = calibration.Summary().empty() ? text : calibration.Summary() + "; " + text;
    text += pipeline->basis.empty() ? "" : ", " + pipeline->basis;
    text += result.projector == ProjectorKind::Fourier ? ", fourier projector" : "";
    for (const auto & [name, strength] : result.strengths)
    {
      text += Text(", ", name, " strength ", std::setprecision(4), strength);
    }
    if (result.damping > 0.0)
    {
      text += Text(", ",
                   Filters(frames.setup.scan->GetTransducer()) ? "transducer" : "attenuation",
                   " undone with damping ",
                   std::setprecision(2),
                   result.damping);
    }
    if (const SolveReport & solve = result.solve; solve.iterations > 0)
    {
      text += Text(", ",
                   solve.reason,
                   " after ",
                   solve.iterations,
                   " steps (residual ",
                   std::setprecision(2),
                   solve.residual,
                   ")");
    }
    return text;
  }

  /** `last` is the last image's, and `strengths` and `dampings` are those of all images. */
  void
  Report(const Result & last, const std::vector<double> & strengths, const std::vector<double> & dampings) const
  {
    Findings & findings = m_Context.findings;
    frames.Report(findings);
    calibration.Report(findings);
    ReportGrid(grid, findings);
    findings.Add("method", Text(pipeline->method));
    if (!pipeline->basis.empty())
    {
      findings.Add("basis", pipeline->basis);
    }
    if (last.projector != ProjectorKind::Automatic)
    {
      findings.Add("projector", Text(last.projector));
    }
    if (last.solve.reason != StopReason::NotRun)
    {
      findings.Add("stop_reason", Text(last.solve.reason));
      findings.Add("iterations", std::size_t{ last.solve.iterations });
      findings.Add("residual", last.solve.residual);
    }
    ReportChosen("strength", strengths, findings);
    ReportChosen("damping", dampings, findings);
    Advise(m_Context, *Judge(frames.setup.Kept(), grid, frames.preparation->GetOutput()), pipeline->method);
  }

  FrameSource                             frames;
  ScanCalibration                         calibration;
  Grid                                    grid;
  Grid                                    shown;
  std::unique_ptr<ReconstructionPipeline> pipeline;

private:
  void
  Plan()
  {
    grid = calibration.grid;
    shown = ShownGrid(m_Context, grid, frames.Count() > 1);
    pipeline = ReconstructionPipeline::Make(m_Context, frames, grid);
  }

  CommandContext & m_Context;
};
} // namespace

void
PlanReconstruction(CommandContext & context)
{
  const Reconstruction planned(context);
  context.result = { planned.frames.Stacked(ImageAxes(planned.shown)), {} };
  planned.Report({}, {}, {});
}

void
Reconstruct(CommandContext & context)
{
  context.RequireOutput();
  Reconstruction    planned(context);
  const std::size_t count = planned.frames.Count();
  const bool        calibrates = planned.calibration.sought.Any();
  const std::size_t rounds = calibrates && !context.options.IsDefault(Flag::Calibrate) ? count : 1;
  const double      round = 1.0 / static_cast<double>(rounds);
  const double      searching = calibrates ? CalibrationShare * round : 0.0;
  CheckSpeedOutput(context, planned.calibration.sought, rounds);
  StackOutput speeds(context, context.speedOutput, ShownGrid(context, planned.grid, false).dimension);
  if (calibrates)
  {
    planned.Calibrate(0, 0.0, searching);
    speeds.Add(planned.calibration.searched, planned.calibration.speeds.data(), planned.calibration.Summary());
  }
  StackLabels labels = planned.pipeline->labels;
  labels.dimension = planned.shown.dimension;
  StackOutput output(context, context.outputs, labels, planned.frames.setup.Kept());
  output.FollowPictureFlags();
  output.KeepAs(planned.frames.Stacked(ImageAxes(planned.shown)));
  planned.frames.RequireFinite();

  Result              last;
  std::vector<double> strengths;
  std::vector<double> dampings;
  const auto          take = [&](const Result & result) {
    const std::string summary = planned.Summary(result);
    if (last.pixels == nullptr)
    {
      context.Note(summary);
    }
    // Behind a transducer, a penalty goes on filling in what the band leaves out, so all steps are usually taken.
    const bool fillsIn = !result.strengths.empty() && Filters(planned.frames.setup.scan->GetTransducer());
    if (result.solve.reason == StopReason::IterationLimit && planned.pipeline->method == Method::Galerkin &&
        !context.options.Has(Flag::Iterations) && !fillsIn)
    {
      context.Warn(Text("The solver ran out of steps before it converged. Raise --iterations",
                        context.options.IsDefault(Flag::Solver) ? "." : ", or use --solver auto."));
    }
    for (const auto & [name, strength] : result.strengths)
    {
      strengths.push_back(strength);
    }
    if (result.damping > 0.0)
    {
      dampings.push_back(result.damping);
    }
    output.Add(planned.shown, result.pixels, summary);
    last = result;
  };
  for (std::size_t n = 0; n < rounds; ++n)
  {
    const double from = round * static_cast<double>(n);
    if (n > 0)
    {
      planned.Calibrate(n, from, from + searching);
    }
    planned.JudgeDispersion(n);
    planned.pipeline->Run({ n, count / rounds, from + searching, from + round }, take);
  }
  planned.Report(last, strengths, dampings);
  planned.frames.AdviseOnWave();
}
} // namespace itk::pat
