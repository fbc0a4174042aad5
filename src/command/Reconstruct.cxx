#include "acquisition/Advice.h"
#include "command/GridChoice.h"
#include "command/ReconstructionPipeline.h"
#include "io/file/Files.h"
#include "io/image/VtkFiles.h"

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

std::vector<std::unique_ptr<ImageSink>>
OpenOutputs(CommandContext & context, const FrameSource & frames, const Grid & shown)
{
  std::vector<std::unique_ptr<ImageSink>> sinks;
  for (const std::string & output : context.outputs)
  {
    if (Extension(output) == ".vtp")
    {
      WriteVtp(context.staging->Add(output), frames.setup.geometry->GetInternalSurface());
    }
    else
    {
      sinks.push_back(OpenImageSink(
        output, frames.Count() > 1 || Extension(output) == ".npy" ? frames.StackShape() : Sizes(), *context.staging));
    }
  }
  if (context.keepResult)
  {
    sinks.push_back(context.KeepAs(frames.Stacked(ImageAxes(shown))));
  }
  return sinks;
}

std::string
MethodText(const ReconstructionPipeline & method)
{
  std::string text = method.name + (method.basis.empty() ? "" : ", " + method.basis);
  for (const auto & [name, strength] :
       { std::pair{ "tv", method.variation }, std::pair{ "tikhonov", method.smoothness } })
  {
    text += strength ? Text(", ", name, " strength ", std::setprecision(4), *strength) : "";
  }
  const SolveReport & report = method.report;
  return text + (report.iterations > 0 ? Text(", ",
                                              report.reason,
                                              " after ",
                                              report.iterations,
                                              " steps (residual ",
                                              std::setprecision(2),
                                              report.residual,
                                              ")")
                                       : "");
}

void
Advise(CommandContext &               context,
       const Acquisition &            acquisition,
       const Grid &                   grid,
       const ReconstructionPipeline & method)
{
  if (const std::vector<std::string> broken = BrokenAssumptions(acquisition, grid);
      !broken.empty() && method.name != "iterative")
  {
    const std::string advice =
      Join(broken, " and ") + "; --method iterative --regularize tv --nonnegative would do better.";
    context.Note("Note: " + advice);
    context.findings.Add("advice", advice);
  }
}

void
Report(CommandContext & context, const ReconstructionPipeline & method, const std::vector<double> & strengths)
{
  Findings & findings = context.findings;
  findings.Add("method", method.name);
  if (!method.basis.empty())
  {
    findings.Add("basis", method.basis);
  }
  if (method.report.reason != StopReason::NotRun)
  {
    findings.Add("stop_reason", Text(method.report.reason));
    findings.Add("iterations", std::size_t{ method.report.iterations });
    findings.Add("residual", method.report.residual);
  }
  if (!strengths.empty())
  {
    strengths.size() == 1 ? findings.Add("strength", strengths[0]) : findings.Add("strength", strengths);
  }
}
} // namespace

void
PlanReconstruction(CommandContext & context)
{
  FrameSource frames(context);
  frames.PlanPreparation();
  const Acquisition                             acquisition = frames.setup.ToAcquisition();
  const Grid                                    grid = ChooseGrid(context.options, frames.setup);
  const std::unique_ptr<ReconstructionPipeline> method = ReconstructionPipeline::Make(context, frames, grid);
  context.result = { frames.Stacked(ImageAxes(ShownGrid(context, grid, frames.Count() > 1))), {} };
  frames.Report(context.findings);
  ReportGrid(grid, context.findings);
  Report(context, *method, {});
  WarnIfFaint(context, acquisition, grid);
  Advise(context, acquisition, grid, *method);
}

void
Reconstruct(CommandContext & context)
{
  context.RequireOutput();
  FrameSource frames(context);
  frames.PlanPreparation();
  const Acquisition                             acquisition = frames.setup.ToAcquisition();
  const Grid                                    grid = ChooseGrid(context.options, frames.setup);
  const Grid                                    shown = ShownGrid(context, grid, frames.Count() > 1);
  const std::unique_ptr<ReconstructionPipeline> method = ReconstructionPipeline::Make(context, frames, grid);
  const auto                                    sinks = OpenOutputs(context, frames, shown);

  frames.RequireFinite();

  std::vector<double> strengths;
  const auto          count = static_cast<double>(frames.Count());
  for (std::size_t n = 0; n < frames.Count(); ++n)
  {
    const double done = static_cast<double>(n) / count;
    frames.Prepare(n, done);
    const float * pixels = method->Run(done, done + 1.0 / count);
    const bool    masked =
      acquisition.surface.Enclosure() && context.options.String(Flag::Mask) != "none" &&
      DistanceRange(grid, acquisition.surface.ball.center).high > acquisition.surface.Enclosure()->radius;
    const std::string summary = frames.Summary() + "; " + GridText(grid) +
                                (masked ? ", zero outside the detectors" : "") + "; " + MethodText(*method);
    if (n == 0)
    {
      context.Note(summary);
    }
    if (method->report.reason == StopReason::IterationLimit && method->name == "galerkin" &&
        !context.options.Has(Flag::Iterations))
    {
      context.Warn("The solver ran out of steps before it converged. Raise --iterations, or use --solver auto.");
    }
    for (const std::optional<double> & strength : { method->variation, method->smoothness })
    {
      strengths.insert(strengths.end(), strength ? 1 : 0, strength.value_or(0.0));
    }
    for (const auto & sink : sinks)
    {
      sink->Add({ shown, pixels }, { context.options.CommandLine() + " | " + summary });
    }
  }
  for (const auto & sink : sinks)
  {
    sink->Finish();
  }
  frames.Report(context.findings);
  ReportGrid(grid, context.findings);
  Report(context, *method, strengths);
  WarnIfFaint(context, acquisition, grid);
  Advise(context, acquisition, grid, *method);
  frames.AdviseOnWave();
}
} // namespace itk::pat
