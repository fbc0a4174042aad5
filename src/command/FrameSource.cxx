#include "command/FrameSource.h"

#include "command/Remarks.h"

#include <cfloat>
#include <numeric>

namespace itk::pat
{
FrameSource::FrameSource(CommandContext & context)
  : setup(context)
  , m_Context(context)
{
  OpenWaves(context, setup, *reader);
  m_Frames = context.options.IndicesOrAll(Flag::Frame, File().numberOfFrames);
  m_Wavelengths = context.options.IndicesOrAll(Flag::Wavelength, File().numberOfWavelengths);
}

Axes
FrameSource::Stacked(const Axes & own) const
{
  const StackLabels labels = reader->ReadLabels();
  const std::size_t ofWavelengths = m_Wavelengths.size() > 1 ? 1 : 0;
  Axes              axes;
  if (labels.shape.size() > ofWavelengths)
  {
    axes.push_back({ "frame", "", { m_Frames.begin(), m_Frames.end() } });
  }
  if (ofWavelengths > 0 && labels.wavelengths.empty())
  {
    axes.push_back({ "wavelength", "", { m_Wavelengths.begin(), m_Wavelengths.end() } });
  }
  else if (ofWavelengths > 0)
  {
    axes.push_back({ "wavelength", "nm", labels.wavelengths });
  }
  axes.insert(axes.end(), own.begin(), own.end());
  return axes;
}

const Traces *
FrameSource::Raw(std::size_t n)
{
  if (!m_Raw)
  {
    const PhotoacousticScan & scan = *setup.scan;
    const double              rate = scan.GetSamplingRate() != 0.0 ? scan.GetSamplingRate() : 1.0;
    m_Raw =
      NewImageOn<2>(TraceGrid(SampledAt(rate, scan.GetStartTime(), File().numberOfSamples), File().numberOfDetectors));
  }
  reader->GetFrameReader()->ReadSinogram(
    m_Frames[n / m_Wavelengths.size()], m_Wavelengths[n % m_Wavelengths.size()], m_Raw->GetBufferPointer());
  m_Raw->Modified();
  return m_Raw;
}

void
FrameSource::PlanPreparation()
{
  const Options & options = m_Context.options;
  setup.RequireComplete();
  const Sizes skipped = options.Indices(Flag::SkipDetectors, File().numberOfDetectors);
  setup.skipped.assign(skipped.begin(), skipped.end());
  setup.scan->SetPhase(options.Number(Flag::Phase, Quantity::Angle).value_or(0.0));
  preparation = WaveDataPreparationImageFilter<Traces>::New();
  preparation->SetInput(ImageOn<2>(TraceGrid(setup.Times(), File().numberOfDetectors)));
  preparation->SetScan(setup.scan);
  preparation->SetBaseline(
    options.Choice(Flag::Baseline, preparation->GetBaseline(), { Baseline::Keep, Baseline::Mean, Baseline::Linear }));
  preparation->SetSkippedDetectors(setup.skipped);
  preparation->SetMuteBefore(options.Number(Flag::MuteBefore, Quantity::Time).value_or(preparation->GetMuteBefore()));
  preparation->SetInvert(options.Has(Flag::Invert));
  if (const std::vector<double> band = options.Numbers(Flag::BandPass, { Quantity::Rate, Quantity::Rate }, 2);
      !band.empty())
  {
    if (band[1] > 100.0 * setup.scan->GetSamplingRate())
    {
      options.Reject(Flag::BandPass,
                     Text("is in MHz, and the sampling rate is only ",
                          setup.scan->GetSamplingRate(),
                          ". If it is in Hz, write that after each number"));
    }
    preparation->SetLowFrequency(band[0]);
    preparation->SetHighFrequency(band[1]);
  }
  preparation->UpdateOutputInformation();
  m_OnPrepared.emplace(*preparation, EndEvent(), [this] { ReportChannels(); });
}

void
FrameSource::WarnOfChannels(const char * state, const std::vector<SizeValueType> & found, std::set<std::size_t> & known)
{
  std::vector<std::string> fresh;
  for (const SizeValueType detector : found)
  {
    if (known.insert(detector).second)
    {
      fresh.push_back(Text(detector));
    }
  }
  if (!fresh.empty())
  {
    const bool        many = fresh.size() > 24;
    const std::string count = Text(fresh.size(), fresh.size() == 1 ? " channel looks " : " channels look ", state);
    fresh.resize(many ? 8 : fresh.size());
    m_Context.Warn(count + (many ? ", among them " + Join(fresh, ", ") + "."
                                 : ". To go without, give --skip-detectors " + Join(fresh, ",")));
  }
}

const Traces *
FrameSource::Prepare(std::size_t n)
{
  try
  {
    preparation->SetInput(Raw(n));
    m_Context.Update(*preparation, 0.0, 0.0);
    return preparation->GetOutput();
  }
  catch (const PhotoacousticInputError & error)
  {
    if (File().numberOfFrames * File().numberOfWavelengths == 1)
    {
      throw;
    }
    Refuse("In frame ",
           m_Frames[n / m_Wavelengths.size()],
           File().numberOfWavelengths > 1 ? Text(", wavelength ", m_Wavelengths[n % m_Wavelengths.size()]) : "",
           ": ",
           error.GetDescription());
  }
}

void
FrameSource::ReportChannels()
{
  if (preparation->GetDeadDetectors().size() == setup.Geometry().GetNumberOfDetectors())
  {
    m_Context.Warn("Every trace is constant, so the wave data hold no signal.");
    return;
  }
  WarnOfChannels("dead", preparation->GetDeadDetectors(), m_Dead);
  WarnOfChannels("saturated", preparation->GetSaturatedDetectors(), m_Saturated);
  WarnOfChannels("noisy", preparation->GetNoisyDetectors(), m_Noisy);
}

void
FrameSource::RequireFinite()
{
  const bool single = File().numberOfFrames * File().numberOfWavelengths == 1;
  for (std::size_t n = 0; !single && n < Count(); ++n)
  {
    m_Context.Progress(0.0);
    const float * values = Raw(n)->GetBufferPointer();
    const int     unusable =
      std::accumulate(values, values + File().numberOfDetectors * File().numberOfSamples, 0, [](int any, float value) {
        return any | (std::abs(value) <= FLT_MAX ? 0 : 1);
      });
    if (unusable != 0)
    {
      Prepare(n); // it refuses, unless those samples are muted or skipped
    }
  }
}

std::pair<std::vector<std::string>, std::vector<std::string>>
FrameSource::FieldsOfFile() const
{
  const WaveDataInformation & file = File();
  std::pair                   fields(file.applied, file.notApplied);
  const Command               command = m_Context.command;
  // `info` reads the traces as they are stored, but tells what `reconstruct` does.
  const auto energies = std::find(fields.second.begin(), fields.second.end(), WaveDataInformation::PulseEnergiesField);
  if (command == Command::Info && energies != fields.second.end() && DividesByDefault(m_Context.options, file))
  {
    fields.first.push_back(*energies);
    fields.second.erase(energies);
  }
  if (!file.impulseResponse.empty() && command != Command::Read && command != Command::Prepare)
  {
    const bool replaced = !m_Context.options.Given({ Flag::Transducer, Flag::ImpulseResponse }).empty();
    (replaced ? fields.second : fields.first).emplace_back("the impulse response");
  }
  return fields;
}

std::string
FrameSource::Summary() const
{
  const auto any = [](const std::vector<double> & values) {
    return std::any_of(values.begin(), values.end(), [](double value) { return value != 0.0; });
  };
  const char * removed = any(preparation->GetOffsets()) ? ", offsets removed" : "";
  if (any(preparation->GetSlopes()))
  {
    removed = ", drift and offsets removed";
  }
  auto [applied, notApplied] = FieldsOfFile();
  const std::string energies = WaveDataInformation::PulseEnergiesField;
  std::replace(applied.begin(), applied.end(), energies, energies + " (the image is per mJ)");
  if (m_Context.command == Command::Reconstruct)
  {
    std::replace(notApplied.begin(),
                 notApplied.end(),
                 energies,
                 energies + " (the scale is kept; --pulse-energy auto divides by them)");
  }
  const std::string asked = Lower(Trim(m_Context.options.String(Flag::PulseEnergy)));
  return Text(Count() > 1 ? Text(Count(), " sinograms, ") : "",
              setup.RecordingText(),
              " (time axis ",
              File().timeAxis,
              File().upsampling > 1 ? Text(", from IQ data at 1/", File().upsampling, " of that rate") : "",
              removed,
              "), ",
              m_Context.command == Command::Focus ? "" : setup.SpeedText() + ", ",
              "wave ",
              setup.scan->GetWaveModel(),
              asked.empty() || asked == "auto" || asked == "none" ? "" : "; divided by the given pulse energies",
              applied.empty() ? "" : "; applied from the file: " + Join(applied, ", "),
              notApplied.empty() ? "" : "; not applied: " + Join(notApplied, ", "));
}

void
FrameSource::AdviseOnWave() const
{
  for (const ScanRemark & remark : setup.scan->GetRemarks())
  {
    if (remark.concern == Concern::UnstatedWaveModel && !File().positions.empty())
    {
      Say(m_Context, remark);
    }
  }
}

void
FrameSource::Report(Findings & findings) const
{
  const WaveDataInformation & file = File();
  findings.Add("format", file.format);
  findings.Add("shape", std::vector<double>(file.storedShape.begin(), file.storedShape.end()));
  findings.Add("axes", file.storedAxes);
  findings.Add("time_axis", Text(file.timeAxis));
  findings.Add("detectors", file.numberOfDetectors);
  findings.Add("samples", file.numberOfSamples);
  findings.Add("frames", file.numberOfFrames);
  findings.Add("wavelengths", file.numberOfWavelengths);
  if (!file.wavelengths.empty())
  {
    findings.Add("wavelength_values", file.wavelengths, "nm");
  }
  const PhotoacousticScan & scan = *setup.scan;
  if (scan.GetWavelengths().size() == 1 && file.numberOfWavelengths > 1)
  {
    findings.Add("wavelength_value", scan.GetWavelengths()[0], "nm");
  }
  if (!scan.GetPulseEnergies().empty())
  {
    findings.Add("pulse_energies", scan.GetPulseEnergies(), "mJ");
  }
  if (!scan.GetSlicePositions().empty())
  {
    findings.Add("slice_positions", scan.GetSlicePositions(), "mm");
  }
  if (file.temperature != 0.0)
  {
    findings.Add("temperature", file.temperature, "degrees C");
  }
  const auto [applied, notApplied] = FieldsOfFile();
  if (!applied.empty())
  {
    findings.Add("applied", applied);
  }
  if (!notApplied.empty() || !file.notApplied.empty()) // programs may count on the key for such a file
  {
    findings.Add("not_applied", notApplied);
  }
  setup.Report(findings);
  if (preparation)
  {
    findings.Add("dead_detectors", std::vector<double>(m_Dead.begin(), m_Dead.end()));
    findings.Add("saturated_detectors", std::vector<double>(m_Saturated.begin(), m_Saturated.end()));
    findings.Add("noisy_detectors", std::vector<double>(m_Noisy.begin(), m_Noisy.end()));
  }
}

} // namespace itk::pat
