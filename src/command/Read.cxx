// `read` and `prepare`: a file's wave data as an array, raw or as a reconstruction takes them, with all that is known
// about them.
#include "command/FrameSource.h"

namespace itk::pat
{
namespace
{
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
  context.result = { frames.Stacked(frames.setup.TraceAxes(frames.File().numberOfDetectors)), {} };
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
  output.KeepAs(frames.Stacked(frames.setup.TraceAxes(frames.File().numberOfDetectors)));
  for (std::size_t n = 0; n < frames.Count(); ++n)
  {
    context.Progress(static_cast<double>(n) / static_cast<double>(frames.Count()));
    const Traces * traces = prepares ? frames.Prepare(n) : frames.Raw(n);
    output.Add(GridOf(*traces), traces->GetBufferPointer(), "");
  }
  Report(context, frames);
}
} // namespace itk::pat
