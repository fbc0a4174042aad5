// `read`: a file's wave data as an array, with all that is known about them.
#include "command/FrameSource.h"
#include "command/ReadingOptions.h"

namespace itk::pat
{
namespace
{
/** Reports on a scan, and gives the axes of its wave data. Without a sampling rate, time is counted in samples. */
Axes
Announce(CommandContext & context, const FrameSource & frames)
{
  const ScanSetup & setup = frames.setup;
  frames.Report(context.findings);
  setup.ReportPositions(context.findings);
  if (setup.WaveIsAssumed()) // the traces must not carry it as a fact
  {
    auto & list = context.findings.list;
    list.erase(std::find_if(list.begin(), list.end(), [](const auto & finding) { return finding.key == "wave"; }));
  }
  if (!frames.File().impulseResponse.empty())
  {
    context.findings.Add("impulse_response", frames.File().impulseResponse);
  }
  if (!frames.File().impulseResponseFault.empty())
  {
    context.Warn(frames.File().impulseResponseFault);
  }
  if (!frames.File().pulseEnergies.empty() && DividesByDefault(context.options, frames.File()))
  {
    context.findings.Add("pulse_energy", "auto");
  }
  frames.AdviseOnWave();
  const bool timed = setup.samplingRate != 0.0;
  Axes       axes =
    frames.Stacked(TraceAxes(frames.File().numberOfDetectors,
                             { timed ? setup.startTime : 0.0, timed ? 1.0 / setup.samplingRate : 1.0, setup.samples }));
  axes.back().unit = timed ? axes.back().unit : "";
  return axes;
}
} // namespace

void
PlanReading(CommandContext & context)
{
  context.result = { Announce(context, FrameSource(context)), {} };
}

void
ReadWaves(CommandContext & context)
{
  FrameSource frames(context);
  const auto  sink = context.KeepAs(Announce(context, frames));
  for (std::size_t n = 0; n < frames.Count(); ++n)
  {
    context.Progress(static_cast<double>(n) / static_cast<double>(frames.Count()));
    const Traces * traces = frames.Raw(n);
    sink->Add({ GridOf(*traces), traces->GetBufferPointer() }, {});
  }
}
} // namespace itk::pat
