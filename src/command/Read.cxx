#include "command/FrameSource.h"

namespace itk::pat
{
namespace
{
/** Reports on a scan, and gives the axes of its wave data. Without a sampling rate, time is counted in samples. */
Axes
Announce(Job & job, const Scan & scan)
{
  const Setup & setup = scan.setup;
  scan.Report(job.findings);
  setup.ReportPositions(job.findings);
  if (setup.WaveIsAssumed()) // the traces must not carry it as a fact
  {
    auto & list = job.findings.list;
    list.erase(std::find_if(list.begin(), list.end(), [](const auto & finding) { return finding.key == "wave"; }));
  }
  scan.AdviseOnWave();
  const bool timed = setup.samplingRate != 0.0;
  Axes       axes =
    scan.Stacked(TraceAxes(scan.File().numberOfDetectors,
                           { timed ? setup.startTime : 0.0, timed ? 1.0 / setup.samplingRate : 1.0, setup.samples }));
  axes.back().unit = timed ? axes.back().unit : "";
  return axes;
}
} // namespace

void
PlanReading(Job & job)
{
  job.result = { Announce(job, Scan(job)), {} };
}

void
ReadWaves(Job & job)
{
  Scan       scan(job);
  const auto sink = job.KeepAs(Announce(job, scan));
  for (std::size_t n = 0; n < scan.Count(); ++n)
  {
    job.Progress(static_cast<double>(n) / static_cast<double>(scan.Count()));
    const Traces * traces = scan.Raw(n);
    sink->Add({ GridOf(*traces), traces->GetBufferPointer() }, {});
  }
}
} // namespace itk::pat
