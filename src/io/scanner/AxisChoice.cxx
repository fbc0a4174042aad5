#include "io/scanner/AxisChoice.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/scanner/SinogramReader.h"
#include "io/scanner/TimeEvidence.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** Few recordings are shorter, so an axis this short may be the frames of a stack whose time comes first. */
constexpr std::size_t UsualFewestSamples = 256;

/** By this factor another axis must be more modulated than the usual one, and by the next where nothing else speaks for
 * it. The last is enough for a longer axis along which pulses cancel. */
constexpr double Lead = 1.5;
constexpr double WideLead = 3.0;
constexpr double LeadOfLikelyTime = 0.5;

/** Gains and a few dead channels modulate the detectors' axis by less. */
constexpr double PlainModulation = 0.5;

/** With less than that, a shorter axis is time only if its sums are this much weaker than those of noise, and than the
 * usual axis's. */
constexpr double ClearlyCancels = 0.7;

MatrixEvidence
WeighFirstSinogram(Array & array, const AxisRoles & roles)
{
  const std::size_t rows = roles.Detectors(array.shape);
  const std::size_t columns = array.shape[roles.time];
  RequireMemoryForFrame(rows, columns);
  std::vector<float> values(rows * columns);
  SinogramReader(array, roles, SinogramReader::ReadAhead::No).Read(0, 0, values.data());

  // Most sinograms are the usual way round, and show that in a few of their rows, at a fraction of the cost.
  constexpr std::size_t FewRows = 24;
  if (rows > 2 * FewRows && rows <= columns)
  {
    std::vector<float> few(FewRows * columns);
    for (std::size_t n = 0; n < FewRows; ++n)
    {
      std::copy_n(&values[(2 * n + 1) * rows / (2 * FewRows) * columns], columns, &few[n * columns]);
    }
    const MatrixEvidence evidence = WeighAxes(std::move(few), FewRows, columns);
    if (evidence.alongRows.modulation > std::max(PlainModulation, WideLead * evidence.alongColumns.modulation))
    {
      return { evidence.alongRows, {} };
    }
  }
  return WeighAxes(std::move(values), rows, columns);
}

/** True if time runs along the columns. */
bool
IsTimeFirst(const MatrixEvidence & evidence, bool columnsAreLonger)
{
  const TimeEvidence & usual = evidence.alongRows;
  const TimeEvidence & other = evidence.alongColumns;
  if (usual.startsSilent || other.startsSilent)
  {
    return other.startsSilent;
  }
  const bool cancels = other.persistence < usual.persistence;
  if (columnsAreLonger)
  {
    return other.modulation > (cancels ? LeadOfLikelyTime : Lead) * usual.modulation;
  }
  const bool plain = other.modulation > std::max(PlainModulation, WideLead * usual.modulation);
  const bool clearlyCancels = other.persistence < ClearlyCancels * std::min(usual.persistence, 1.0);
  return (cancels && plain) || (clearlyCancels && other.modulation > Lead * usual.modulation);
}

std::string
AxesText(const Array & array, const AxisRoles & roles)
{
  std::vector<std::string> names;
  for (std::size_t axis = 0; axis < array.shape.size(); ++axis)
  {
    if (array.shape[axis] > 1)
    {
      names.emplace_back(roles.Name(axis));
    }
  }
  return "[" + Join(names, ", ") + "]";
}

/** True if the file gives this axis a step of its own. Image formats hold exactly 1 where nobody set one. */
bool
HasTimeStep(const Array & array, std::size_t axis)
{
  return !array.spacing.empty() && (array.spacing[axis] != 1.0 || array.format == "array");
}

/** The reading in which time and the detectors have changed places, if the shape allows it. */
std::optional<AxisRoles>
Exchanged(const std::vector<AxisRoles> & readings, const AxisRoles & roles)
{
  const auto found = std::find_if(readings.begin(), readings.end(), [&](const AxisRoles & other) {
    return !roles.row && other.time == roles.detector && other.detector == roles.time;
  });
  return found != readings.end() ? std::optional(*found) : std::nullopt;
}

/** The first reading that finds a longer time on an axis along which `roles` stacks its sinograms. */
std::optional<AxisRoles>
Rival(const std::vector<AxisRoles> & readings, const AxisRoles & roles, const Sizes & shape)
{
  const auto found = std::find_if(readings.begin(), readings.end(), [&](const AxisRoles & other) {
    return other.time != roles.detector && shape[other.time] > shape[roles.time];
  });
  return found != readings.end() ? std::optional(*found) : std::nullopt;
}

/** A reading, or the one with time and detectors exchanged, and how modulated its time is. */
struct Verdict
{
  AxisRoles roles;
  double    modulation;
  bool      isAssumed;
  bool      isDoubted = false; /**< The other axis is at least as like time. */
};

Verdict
Weigh(Array & array, const std::vector<AxisRoles> & readings, const AxisRoles & roles)
{
  const MatrixEvidence evidence = WeighFirstSinogram(array, roles);
  const auto & [own, other] = evidence;
  const auto exchanged = Exchanged(readings, roles);
  if (exchanged && IsTimeFirst(evidence, array.shape[roles.detector] > array.shape[roles.time]))
  {
    return { *exchanged, other.modulation, false };
  }
  const bool clear = own.startsSilent || own.modulation > Lead * other.modulation;
  const bool assumed = exchanged && !clear;
  return { roles, own.modulation, assumed, assumed && other.modulation > 0.0 && other.persistence < own.persistence };
}
} // namespace

AxisChoice
ChooseAxes(Array & array, AxisOrder order, const AxisHints & hints)
{
  const Sizes &                shape = array.shape;
  const std::vector<AxisRoles> readings = PossibleRoles(array, order, hints);
  const AxisRoles &            usual = readings.front();
  if (readings.size() == 1 || order != AxisOrder::Free || HasTimeStep(array, usual.time))
  {
    return { usual };
  }
  const auto rival = shape[usual.time] < UsualFewestSamples ? Rival(readings, usual, shape) : std::nullopt;
  if (!rival && !Exchanged(readings, usual))
  {
    return { usual };
  }

  // Across frames nothing comes and goes as waves do, and a slice across them at the first sample holds only noise.
  Verdict verdict = Weigh(array, readings, usual);
  if (rival)
  {
    const Verdict other = Weigh(array, readings, *rival);
    const bool    odd = usual.Detectors(shape) > shape[usual.time] && hints.detectors == 0;
    if (other.modulation > WideLead * verdict.modulation)
    {
      verdict = other;
    }
    else if (verdict.modulation == 0.0 && hints.timeAxis == TimeAxis::First && usual.Detectors(shape) < FewestSamples)
    {
      return { *rival };
    }
    else if (verdict.modulation == 0.0 && !usual.row &&
             (hints.timeAxis == TimeAxis::First ? hints.detectors == 0 : hints.timeAxis != TimeAxis::Last && odd))
    {
      Refuse("It is not clear which axes of ",
             array.name,
             ", ",
             ShapeText(shape),
             ", are frames, detectors and time. Give --detector-count and --time-axis.");
    }
  }

  AxisChoice choice{ verdict.roles, verdict.isAssumed };
  if (verdict.roles.time != usual.time && hints.timeAxis == TimeAxis::Automatic)
  {
    choice.warning = Text("The array is read as ",
                          AxesText(array, verdict.roles),
                          ", since that is the axis along which its waves come and go. --time-axis settles it.");
  }
  else if (verdict.isDoubted || (verdict.isAssumed && shape[usual.detector] > shape[usual.time]))
  {
    choice.warning = Text("The array is read as ",
                          shape[usual.detector],
                          shape[usual.detector] > shape[usual.time] ? " detectors with only " : " detectors with ",
                          shape[usual.time],
                          " samples each. If it is [time, detector], give --time-axis first.");
  }
  return choice;
}
} // namespace itk::pat
