#include "command/GridChoice.h"
#include "command/ReconstructionPipeline.h"
#include "io/file/Files.h"
#include "io/image/VtkFiles.h"
#include "method/Advice.h"

#include <iomanip>

namespace itk::pat
{
namespace
{
/** The grid as the outputs show it: a slice that was asked for with two sizes is a 2D image, unless volumes are wanted.
 */
Grid
ShownGrid(const Job & job, Grid grid, bool stacked)
{
  const std::size_t sizes = job.options.Counts("size", 3).size();
  grid.dimension = sizes == 2 ? 2 : std::max<unsigned>(grid.dimension, sizes);
  if (job.writeVolumes)
  {
    grid.dimension = stacked && grid.size[2] == 1 ? 2 : 3;
  }
  return grid;
}

std::vector<std::unique_ptr<ImageSink>>
OpenOutputs(Job & job, const Scan & scan, const Grid & shown)
{
  std::vector<std::unique_ptr<ImageSink>> sinks;
  for (const std::string & output : job.outputs)
  {
    if (Extension(output) == ".vtp")
    {
      WriteVtp(job.staging->Add(output), scan.setup.geometry->GetInternalSurface());
    }
    else
    {
      sinks.push_back(OpenImageSink(
        output, scan.Count() > 1 || Extension(output) == ".npy" ? scan.StackShape() : Sizes(), *job.staging));
    }
  }
  if (job.keepResult)
  {
    sinks.push_back(job.KeepAs(scan.Stacked(ImageAxes(shown))));
  }
  return sinks;
}

/** Small frames gain little from being backprojected together, and large ones would take too much memory. */
bool
SuitsBundles(const Acquisition & acquisition, const Grid & grid)
{
  const auto detectors = static_cast<double>(acquisition.surface.positions.size());
  return PointCount(grid) * detectors >= 8e6 &&
         PointCount(grid) + detectors * static_cast<double>(acquisition.time.count) <= 6e6;
}

std::string
MethodText(const Method & method)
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
Advise(Job & job, const Acquisition & acquisition, const Grid & grid, const Method & method)
{
  if (const std::vector<std::string> broken = BrokenAssumptions(acquisition, grid);
      !broken.empty() && method.name != "iterative")
  {
    const std::string advice =
      Join(broken, " and ") + "; --method iterative --regularize tv --nonnegative would do better.";
    job.Note("Note: " + advice);
    job.findings.Add("advice", advice);
  }
}

void
Report(Job & job, const Method & method, const std::vector<double> & strengths)
{
  Findings & findings = job.findings;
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
PlanReconstruction(Job & job)
{
  Scan scan(job);
  scan.PlanPreparation();
  const Acquisition             acquisition = scan.setup.ToAcquisition();
  const Grid                    grid = ChooseGrid(job.options, scan.setup);
  const std::unique_ptr<Method> method = Method::Make(job, scan, grid);
  job.result = { scan.Stacked(ImageAxes(ShownGrid(job, grid, scan.Count() > 1))), {} };
  scan.Report(job.findings);
  ReportGrid(grid, job.findings);
  Report(job, *method, {});
  WarnIfFaint(job, acquisition, grid);
  Advise(job, acquisition, grid, *method);
}

void
Reconstruct(Job & job)
{
  job.RequireOutput();
  Scan scan(job);
  scan.PlanPreparation();
  const Acquisition             acquisition = scan.setup.ToAcquisition();
  const Grid                    grid = ChooseGrid(job.options, scan.setup);
  const Grid                    shown = ShownGrid(job, grid, scan.Count() > 1);
  const std::unique_ptr<Method> method = Method::Make(job, scan, grid);
  const auto                    sinks = OpenOutputs(job, scan, shown);

  scan.RequireFinite();

  const bool          bundled = method->name != "iterative" && SuitsBundles(acquisition, grid);
  std::vector<double> strengths;
  const auto          count = static_cast<double>(scan.Count());
  for (std::size_t n = 0; n < scan.Count(); ++n)
  {
    const double done = static_cast<double>(n) / count;
    Bundle *     bundle = nullptr;
    if (bundled)
    {
      bundle = scan.PrepareInBundle(n, done);
    }
    else
    {
      scan.Prepare(n, done);
    }
    const float * pixels = method->Run(bundle, done, done + 1.0 / count);
    const bool    masked =
      acquisition.surface.Enclosure() && job.options.String("mask") != "none" &&
      DistanceRange(grid, acquisition.surface.ball.center).high > acquisition.surface.Enclosure()->radius;
    const std::string summary = scan.Summary() + "; " + GridText(grid) +
                                (masked ? ", zero outside the detectors" : "") + "; " + MethodText(*method);
    if (n == 0)
    {
      job.Note(summary);
    }
    if (method->report.reason == StopReason::IterationLimit && method->name == "galerkin" &&
        !job.options.Has("iterations"))
    {
      job.Warn("The solver ran out of steps before it converged. Raise --iterations, or use --solver auto.");
    }
    for (const std::optional<double> & strength : { method->variation, method->smoothness })
    {
      strengths.insert(strengths.end(), strength ? 1 : 0, strength.value_or(0.0));
    }
    for (const auto & sink : sinks)
    {
      sink->Add({ shown, pixels }, { job.options.CommandLine() + " | " + summary });
    }
  }
  for (const auto & sink : sinks)
  {
    sink->Finish();
  }
  scan.Report(job.findings);
  ReportGrid(grid, job.findings);
  Report(job, *method, strengths);
  WarnIfFaint(job, acquisition, grid);
  Advise(job, acquisition, grid, *method);
  scan.AdviseOnWave();
}
} // namespace itk::pat
