#include "command/FrameSource.h"

#include "command/ReadingOptions.h"
#include "command/Remarks.h"
#include "core/Memory.h"

#include <cfloat>
#include <numeric>
#include <utility>

namespace itk::pat
{
namespace
{
/** For a ring or a sphere. A line may well be too short of samples for its grid. */
bool
HearsOnlyWithAxesSwapped(const ScanSetup & setup)
{
  if (!setup.CountIsOfTheData() || !setup.Missing().empty() || setup.geometry->GetShape() != SurfaceShape::Round)
  {
    return false;
  }
  const auto reference = Image<float, 3>::New();
  reference->SetRegions(Size<3>::Filled(1));
  reference->SetOrigin(setup.geometry->GetCenter());
  const Remarks remarks = RemarksOn(setup, GridOf(*reference));
  return std::any_of(remarks.begin(), remarks.end(), [](const ScanRemark & remark) {
    return remark.concern == PhotoacousticEnums::Concern::SwappedAxes;
  });
}
} // namespace

FrameSource::FrameSource(CommandContext & context)
  : setup(context)
  , m_Context(context)
{
  const Options & options = context.options;
  SetUpReader(context, setup, *m_Reader);
  const WaveDataInformation & file = File();

  if (!file.positions.empty() && file.positions.size() != file.numberOfDetectors && !PlacesDetectors(options))
  {
    Refuse("The file lists ",
           file.positions.size(),
           " detectors, but holds ",
           file.numberOfDetectors,
           " traces. Give the right ones with --detectors.");
  }
  setup.Settle(file);
  if (file.timeAxisIsAssumed && HearsOnlyWithAxesSwapped(setup))
  {
    m_Reader->SetTimeAxis(TimeAxis::First);
    setup.Settle(File());
    context.Warn("The array is read as [time, detector], since no detector could hear the center otherwise.");
  }
  if (file.rasterSize[0] != 0 && options.Has(Flag::Detectors))
  {
    FollowRowsOfTable(*setup.geometry, *m_Reader);
  }
  TakeResponseOfScanner(context, *m_Reader);
  for (const std::string & warning : file.warnings)
  {
    // A map that is used, or that the options replace, is not averaged.
    const bool averaged = setup.geometry->GetSoundSpeed() == file.soundSpeed && !setup.UsesMapOfFile();
    if (!file.speedMap || averaged || warning.find("sound speed is a map") == std::string::npos)
    {
      context.Warn(warning);
    }
  }
  if (setup.samplingRate == 0.0)
  {
    m_Reader->SetSamplingRate(1.0); // the raw values can be read without one
  }
  m_Reader->SetStartTime(setup.startTime);

  constexpr double BytesPerIndex = 3 * sizeof(double); // in this list, the reader's, and the axis of a result
  RequireMemory(BytesPerIndex * ValueCount({ file.numberOfFrames + file.numberOfWavelengths }),
                "A stack of that many frames",
                "Check the file.");
  m_Frames = options.IndicesOrAll(Flag::Frame, file.numberOfFrames);
  m_Wavelengths = options.IndicesOrAll(Flag::Wavelength, file.numberOfWavelengths);
  ChoosePulseEnergies(context, m_Frames, m_Wavelengths, *m_Reader);
  m_Nanometres = NameWavelengths(options, file);
  m_StackReader->SetFrames({ m_Frames.begin(), m_Frames.end() });
  m_StackReader->SetWavelengths({ m_Wavelengths.begin(), m_Wavelengths.end() });
  if (m_Frames.size() > 1 || (file.hasFrameAxis && !options.Has(Flag::Frame)))
  {
    m_Stack.push_back({ "frame", "", { m_Frames.begin(), m_Frames.end() } });
  }
  if (m_Wavelengths.size() > 1)
  {
    const bool named = m_Nanometres.size() == file.numberOfWavelengths;
    m_Stack.push_back({ "wavelength", named ? "nm" : "", {} });
    for (const std::size_t index : m_Wavelengths)
    {
      m_Stack.back().coordinates.push_back(named ? m_Nanometres[index] : static_cast<double>(index));
    }
  }
}

Axes
FrameSource::Stacked(const Axes & own) const
{
  Axes axes = m_Stack;
  axes.insert(axes.end(), own.begin(), own.end());
  return axes;
}

Sizes
FrameSource::StackShape() const
{
  Sizes shape;
  std::transform(m_Stack.begin(), m_Stack.end(), std::back_inserter(shape), [](const auto & axis) {
    return axis.coordinates.size();
  });
  return shape;
}

Labels
FrameSource::LabelsOfImages() const
{
  const WaveDataInformation & file = File();
  Labels                      labels;
  if (m_Nanometres.size() > file.numberOfWavelengths) // the frames cycle through them
  {
    const bool all = !m_Context.options.Has(Flag::Frame);
    for (std::size_t n = 0; n < (all ? m_Nanometres.size() : m_Frames.size()); ++n)
    {
      labels.wavelengths.push_back(m_Nanometres[m_Frames[n] % m_Nanometres.size()]);
    }
  }
  for (std::size_t n = 0; m_Nanometres.size() == file.numberOfWavelengths && n < m_Wavelengths.size(); ++n)
  {
    labels.wavelengths.push_back(m_Nanometres[m_Wavelengths[n]]);
  }
  const std::vector<double> & energies = file.pulseEnergies;
  labels.unequalPulses =
    IsAmong(WaveDataInformation::PulseEnergiesField, file.notApplied) &&
    (energies.empty() || std::adjacent_find(energies.begin(), energies.end(), std::not_equal_to()) != energies.end());
  return labels;
}

const Traces *
FrameSource::Raw(std::size_t n)
{
  m_Reader->SetFrame(m_Frames[n / m_Wavelengths.size()]);
  m_Reader->SetWavelength(m_Wavelengths[n % m_Wavelengths.size()]);
  m_Reader->Update();
  return m_Reader->GetOutput();
}

void
FrameSource::PlanPreparation()
{
  const Options & options = m_Context.options;
  setup.RequireComplete();
  const std::vector<std::size_t> skipped = options.Indices(Flag::SkipDetectors, File().numberOfDetectors);
  m_Preparation = WaveDataPreparationImageFilter<Traces>::New();
  m_Preparation->SetInput(m_Reader->GetOutput());
  m_Preparation->SetGeometry(setup.geometry);
  m_Preparation->SetWaveModel(setup.wave);
  m_Preparation->SetBaseline(
    options.Choice(Flag::Baseline, m_Preparation->GetBaseline(), { Baseline::Keep, Baseline::Mean, Baseline::Linear }));
  m_Preparation->SetSkippedDetectors({ skipped.begin(), skipped.end() });
  m_Preparation->SetMuteBefore(
    options.Number(Flag::MuteBefore, Quantity::Time).value_or(m_Preparation->GetMuteBefore()));
  m_Preparation->SetInvert(options.Has(Flag::Invert));
  m_Preparation->SetPhase(options.Number(Flag::Phase, Quantity::Angle).value_or(0.0));
  if (const std::vector<double> band = options.Numbers(Flag::BandPass, { Quantity::Rate, Quantity::Rate }, 2);
      !band.empty())
  {
    if (band[1] > 100.0 * setup.samplingRate)
    {
      options.Reject(Flag::BandPass,
                     Text("is in MHz, and the sampling rate is only ",
                          setup.samplingRate,
                          ". If it is in Hz, write that after each number"));
    }
    m_Preparation->SetLowFrequency(band[0]);
    m_Preparation->SetHighFrequency(band[1]);
  }
  m_Preparation->UpdateOutputInformation();
  m_OnPrepared.emplace(*m_Preparation, EndEvent(), [this] { ReportChannels(); });

  Correct({ setup.geometry, setup.startTime, m_Preparation->GetPhase() });
}

void
FrameSource::Correct(const Correction & correction)
{
  m_AllDetectors = correction.detectors;
  setup.geometry = DetectorGeometry::New();
  setup.geometry->SetSubset(m_AllDetectors, m_Preparation->GetSkippedDetectors());
  setup.startTime = correction.startTime;
  m_Reader->SetStartTime(correction.startTime);
  m_Preparation->SetPhase(correction.phase);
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
    m_Preparation->SetInput(Raw(n));
    m_Context.Update(*m_Preparation, 0.0, 0.0);
    return m_Preparation->GetOutput();
  }
  catch (const PhotoacousticInputError & error)
  {
    if (File().numberOfFrames * File().numberOfWavelengths == 1)
    {
      throw;
    }
    Refuse("In frame ",
           m_Reader->GetFrame(),
           File().numberOfWavelengths > 1 ? Text(", wavelength ", m_Reader->GetWavelength()) : "",
           ": ",
           error.GetDescription());
  }
}

void
FrameSource::ReportChannels()
{
  if (m_Preparation->GetDeadDetectors().size() == setup.geometry->GetNumberOfDetectors())
  {
    m_Context.Warn("Every trace is constant, so the wave data hold no signal.");
    return;
  }
  WarnOfChannels("dead", m_Preparation->GetDeadDetectors(), m_Dead);
  WarnOfChannels("saturated", m_Preparation->GetSaturatedDetectors(), m_Saturated);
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
  const bool                  images = m_Context.command == Command::Reconstruct || m_Context.command == Command::Focus;
  if (!file.impulseResponse.empty() && m_Context.command != Command::Read)
  {
    (images && m_Context.responseOfScanner.empty() ? fields.second : fields.first).emplace_back("the impulse response");
  }
  return fields;
}

std::string
FrameSource::Summary() const
{
  const auto any = [](const std::vector<double> & values) {
    return std::any_of(values.begin(), values.end(), [](double value) { return value != 0.0; });
  };
  const char * removed = any(m_Preparation->GetOffsets()) ? ", offsets removed" : "";
  if (any(m_Preparation->GetSlopes()))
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
              setup.wave,
              asked.empty() || asked == "auto" || asked == "none" ? "" : "; divided by the given pulse energies",
              applied.empty() ? "" : "; applied from the file: " + Join(applied, ", "),
              notApplied.empty() ? "" : "; not applied: " + Join(notApplied, ", "));
}

void
FrameSource::AdviseOnWave() const
{
  if (!File().positions.empty() && setup.WaveIsAssumed())
  {
    m_Context.Note("Note: the file does not say how its waves spread. For a measured slice, give --wave sheet.");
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
  if (const std::vector<double> chosen = LabelsOfImages().wavelengths;
      chosen.size() == 1 && file.numberOfWavelengths > 1)
  {
    findings.Add("wavelength_value", chosen[0], "nm");
  }
  std::vector<double> energies;
  std::vector<double> slices;
  for (const std::size_t frame : m_Frames)
  {
    for (std::size_t n = 0; !file.pulseEnergies.empty() && n < m_Wavelengths.size(); ++n)
    {
      energies.push_back(file.pulseEnergies[frame * file.numberOfWavelengths + m_Wavelengths[n]]);
    }
    if (!file.slicePositions.empty())
    {
      slices.push_back(file.slicePositions[frame]);
    }
  }
  if (!energies.empty())
  {
    findings.Add("pulse_energies", energies, "mJ");
  }
  if (!slices.empty())
  {
    findings.Add("slice_positions", slices, "mm");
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
  if (!notApplied.empty())
  {
    findings.Add("not_applied", notApplied);
  }
  setup.Report(findings);
  if (m_Preparation)
  {
    findings.Add("dead_detectors", std::vector<double>(m_Dead.begin(), m_Dead.end()));
    findings.Add("saturated_detectors", std::vector<double>(m_Saturated.begin(), m_Saturated.end()));
  }
}

} // namespace itk::pat
