// `read` and `prepare`: a file's wave data as an array, raw or as a reconstruction takes them, with all that is known
// about them.
#include "command/FrameSource.h"

namespace itk::pat
{
namespace
{
/** Without a sampling rate, time is counted in samples. */
Axes
AxesOf(const FrameSource & frames)
{
  const ScanSetup & setup = frames.setup;
  const bool        timed = setup.scan->GetSamplingRate() != 0.0;
  Axes              axes =
    TraceAxes(frames.File().numberOfDetectors, timed ? setup.Times() : SampleTimes{ 0.0, 1.0, setup.Times().count });
  axes[1].unit = timed ? axes[1].unit : "";
  std::vector<double> & detectors = axes[0].coordinates;
  for (const SizeValueType skipped : setup.skipped)
  {
    detectors.erase(std::remove(detectors.begin(), detectors.end(), skipped), detectors.end());
  }
  return frames.Stacked(axes);
}

void
Report(CommandContext & context, const FrameSource & frames)
{
  const WaveDataInformation & file = frames.File();
  Findings &                  findings = context.findings;
  frames.Report(findings);
  frames.setup.ReportPositions(findings);
  if (frames.setup.scan->HasRemark(Concern::UnstatedWaveModel)) // the traces must not carry it as a fact
  {
    findings.Remove("wave");
  }
  if (!file.impulseResponse.empty())
  {
    findings.Add("impulse_response", file.impulseResponse);
  }
  if (!file.impulseResponseFault.empty())
  {
    context.Warn(file.impulseResponseFault);
  }
  if (file.dividedByPulseEnergy) // nor what they would be divided by once more
  {
    findings.Remove("pulse_energies");
  }
  else if (context.command == Command::Read && !file.pulseEnergies.empty() && DividesByDefault(context.options, file))
  {
    findings.Add("pulse_energy", "auto");
  }
  frames.AdviseOnWave();
}
} // namespace

void
PlanReading(CommandContext & context)
{
  FrameSource frames(context);
  if (context.command == Command::Prepare)
  {
    frames.PlanPreparation();
  }
  context.result = { AxesOf(frames), {} };
  Report(context, frames);
}

void
ReadWaves(CommandContext & context)
{
  FrameSource frames(context);
  const bool  prepares = context.command == Command::Prepare;
  if (prepares)
  {
    frames.PlanPreparation();
  }
  context.keepResult = true; // there is no other output
  StackOutput output(context, std::vector<std::string>(), frames.reader->ReadLabels());
  output.KeepAs(AxesOf(frames));
  for (std::size_t n = 0; n < frames.Count(); ++n)
  {
    context.Progress(static_cast<double>(n) / static_cast<double>(frames.Count()));
    const Traces * traces = prepares ? frames.Prepare(n) : frames.Raw(n);
    output.Add(GridOf(*traces), traces->GetBufferPointer(), "");
  }
  Report(context, frames);
}
} // namespace itk::pat
