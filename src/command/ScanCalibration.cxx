#include "command/ScanCalibration.h"

#include "command/GridChoice.h"
#include "command/MediumOptions.h"
#include "itkCalibrationImageFilter.h"

#include <iomanip>

namespace itk::pat
{
namespace
{
using Parameter = CalibrationEstimate::Parameter;

struct Naming
{
  const char * key;
  const char * words;
  const char * unit;
};

Naming
NamingOf(Parameter parameter, unsigned dimension)
{
  // In the order of the enum.
  const std::array<Naming, 8> namings{ { { "sound_speed", "sound speed", "m/s" },
                                         { "start_time", "start time", "us" },
                                         { dimension == 2 ? "ring" : "sphere", "radius", "mm" },
                                         { "oval", "an oval of", "mm" },
                                         { "phase", "phase", "degrees" },
                                         { "body_size", "a body of", dimension == 2 ? "mm^2" : "mm^3" },
                                         { "tissue_speed", "tissue speed", "m/s" },
                                         { "speed_map_gain", "a map that raises the views' agreement by", "" } } };
  return namings[static_cast<std::size_t>(parameter)];
}

/** To the three digits that a judgement deserves. */
double
Rough(double value)
{
  return ParseNumber(Text(std::setprecision(3), value)).value_or(value);
}
} // namespace

ScanCalibration::ScanCalibration(CommandContext & context, FrameSource & frames)
  : sought(SoughtBy(context))
  , m_Context(context)
  , m_Frames(frames)
{
  ChooseSpeedRange();
  frames.PlanPreparation();
  grid = ChooseMediumAndGrid(context, frames.setup);
  m_Stated->Graft(frames.setup.scan);
  if (!sought.Any())
  {
    context.WarnIdle({ Flag::Calibrate }, "where nothing is to be found");
  }
}

void
ScanCalibration::ChooseSpeedRange()
{
  if (!sought.soundSpeed)
  {
    m_Context.WarnIdle({ Flag::SpeedRange }, "unless the sound speed is to be found");
    return;
  }
  PhotoacousticScan & scan = *m_Frames.setup.scan;
  const double        known = scan.GetSoundSpeed();
  if (const auto given = m_Context.options.Numbers(Flag::SpeedRange, { Quantity::Speed, Quantity::Speed }, 2);
      !given.empty())
  {
    VerifySpeedRange(given[0], given[1]);
    sought.slowest = given[0];
    sought.fastest = given[1];
  }
  else if (known != 0.0 && (known < 1.02 * sought.slowest || known > 0.98 * sought.fastest))
  {
    sought.slowest = 0.9 * known;
    sought.fastest = 1.1 * known;
  }
  // The default grid is laid out for the middle of the range.
  scan.SetSoundSpeed(0.5 * (sought.slowest + sought.fastest));
}

template <unsigned int VDimension>
auto
ScanCalibration::MakeFilter(std::size_t n)
{
  auto filter = CalibrationImageFilter<Traces, Image<float, VDimension>>::New();
  filter->SetInput(m_Frames.Prepare(n));
  filter->SetScan(m_Frames.setup.Kept());
  return filter;
}

template <unsigned int VDimension>
void
ScanCalibration::RunFilter(std::size_t n, double from, double to)
{
  ScanSetup & setup = m_Frames.setup;
  setup.scan->Graft(m_Stated);
  if (RadiusIsAssumed(m_Context.options, m_Frames.File()) && m_Results.empty())
  {
    const double radius = MakeFilter<VDimension>(n)->EstimateRadius();
    setup.scan->SetGeometry(RingOf(m_Context.options, radius, m_Stated->GetGeometry()));
    grid = ChooseMediumAndGrid(m_Context, setup);
    m_Stated->Graft(setup.scan);
  }
  searched = grid;
  const auto filter = MakeFilter<VDimension>(n);
  filter->SetReferenceImage(ImageOn<VDimension>(searched));
  filter->SetFindSoundSpeed(sought.soundSpeed);
  filter->SetFindStartTime(sought.startTime);
  filter->SetFindRadius(sought.radius);
  filter->SetFindShape(sought.shape);
  filter->SetFindPhase(sought.phase);
  filter->SetFindBody(sought.body);
  filter->SetFindTissueSpeed(sought.tissueSpeed);
  filter->SetFindSpeedMap(sought.speedMap);
  filter->SetMinimumSoundSpeed(sought.slowest);
  filter->SetMaximumSoundSpeed(sought.fastest);
  m_Context.Update(*filter, from, to);

  filter->CorrectScan(setup.scan);

  const float * pixels = filter->GetOutput()->GetBufferPointer();
  speeds.assign(pixels, pixels + Count(searched.size));
  report = { filter->GetEstimates(), { filter->GetTriedValues(), filter->GetAgreements() } };
  report.ovalAngle = filter->GetOvalAngle();
  for (CalibrationEstimate & estimate : report.estimates)
  {
    estimate.value = estimate.parameter == Parameter::Phase ? setup.scan->GetPhase() : estimate.value;
  }
}

void
ScanCalibration::Run(std::size_t n, double from, double to)
{
  const bool first = m_Results.empty();
  WithDimension(grid.dimension, [&](auto dimension) { this->RunFilter<dimension>(n, from, to); });
  if (first)
  {
    grid = ChooseGrid(m_Context, m_Frames.setup);
  }
  for (const CalibrationEstimate & estimate : report.estimates)
  {
    const Naming naming = NamingOf(estimate.parameter, grid.dimension);
    const bool   judged = estimate.parameter == Parameter::Body || estimate.parameter == Parameter::SpeedMap ||
                        estimate.parameter == Parameter::Shape;
    Keep(naming.key, judged ? Rough(estimate.value) : estimate.value, naming.unit);
    if (estimate.parameter == Parameter::Shape)
    {
      Keep("oval_angle", Rough(report.ovalAngle), "degrees");
    }
    if (estimate.parameter != Parameter::Body && estimate.parameter != Parameter::SpeedMap)
    {
      Keep(Text(naming.key, "_uncertainty"), Rough(estimate.uncertainty), naming.unit);
    }
    Keep(Text(naming.key, "_confidence"), Rough(estimate.confidence));
    if (!estimate.warning.empty())
    {
      using Doubt = CalibrationEstimate::Doubt;
      const bool mayLieBeyond = estimate.doubt == Doubt::EndOfRange || estimate.doubt == Doubt::NoAgreement;
      const bool widens = estimate.parameter == Parameter::SoundSpeed && mayLieBeyond;
      m_Context.Warn(estimate.warning + (widens ? " If so, widen --speed-range." : ""));
    }
  }
  Keep("confidence", Rough(report.Confidence()));
}

void
ScanCalibration::Keep(const std::string & key, double value, const std::string & unit)
{
  auto series = std::find_if(m_Results.begin(), m_Results.end(), [&](const Series & own) { return own.key == key; });
  if (series == m_Results.end())
  {
    series = m_Results.insert(series, { key, unit, {} });
  }
  series->values.push_back(value);
}

std::string
ScanCalibration::Summary() const
{
  std::vector<std::string> parts;
  for (const CalibrationEstimate & estimate : report.estimates)
  {
    const Naming naming = NamingOf(estimate.parameter, grid.dimension);
    const bool   map = estimate.parameter == Parameter::SpeedMap;
    const double value = map || estimate.parameter == Parameter::Body || estimate.parameter == Parameter::Shape
                           ? Rough(estimate.value)
                           : estimate.value;
    parts.push_back(map && estimate.value == 0.0 ? "a uniform medium"
                                                 : Text(naming.words, " ", value, map ? "" : " ", naming.unit));
  }
  return parts.empty() ? ""
                       : Text("found ",
                              Join(parts, ", "),
                              " (confidence ",
                              std::fixed,
                              std::setprecision(2),
                              report.Confidence(),
                              ")");
}

void
ScanCalibration::Report(Findings & findings) const
{
  for (const Series & series : m_Results)
  {
    findings.Remove(series.key);
    if (series.values.size() == 1)
    {
      // A sound speed alone is printed as a bare number.
      findings.Add(series.key, series.values[0], series.key == "sound_speed" ? "" : series.unit);
    }
    else
    {
      findings.Add(series.key, series.values, series.unit);
    }
  }
}
} // namespace itk::pat
