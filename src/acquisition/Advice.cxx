#include "acquisition/Advice.h"

#include "core/Refuse.h"
#include "surface/Fit.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
using Remedy = PhotoacousticEnums::Remedy;
using Remarks = std::vector<ScanRemark>;

/** In m/s: from far below air to above diamond. */
constexpr Interval Speeds{ 50.0, 2e4 };

/** In MHz: from audible sound to acoustic microscopy. */
constexpr Interval Rates{ 1e-3, 2e4 };

bool
Holds(const Interval & range, double value)
{
  // A rate has been through its reciprocal.
  return value >= range.low * (1.0 - 1e-12) && value <= range.high * (1.0 + 1e-12);
}

void
JudgeSpeed(double speed, Remarks & remarks)
{
  if (Holds(Speeds, speed))
  {
    return;
  }
  ScanRemark remark{
    Concern::SoundSpeedUnit, Severity::Error, Text("A sound speed of ", speed, " m/s is no medium's."), 0.0, { speed }
  };
  const bool   slow = speed < Speeds.low;
  const double meant = slow ? 1e3 * speed : 1e-3 * speed;
  if (Holds(Speeds, meant))
  {
    remark.text += Text(" It is probably in ", slow ? "mm/us." : "mm/s.");
    remark.suggestion = meant;
  }
  remarks.push_back(remark);
}

void
JudgeRate(double rate, Remarks & remarks)
{
  if (Holds(Rates, rate))
  {
    return;
  }
  ScanRemark remark{ Concern::SamplingRateUnit,
                     Severity::Error,
                     Text("A sampling rate of ", rate, " MHz is no scanner's."),
                     0.0,
                     { rate } };
  if (rate > 0.0 && rate < 1e-5)
  {
    remark.text += " It is probably the sampling interval in seconds.";
    remark.suggestion = 1e-6 / rate;
  }
  else if (rate > Rates.high)
  {
    const bool hertz = rate >= 1e6 * (1.0 - 1e-12);
    remark.text += hertz ? " It is probably in Hz." : " It is probably in kHz.";
    remark.suggestion = rate / (hertz ? 1e6 : 1e3);
  }
  remarks.push_back(remark);
}

void
JudgeStart(const SampleTimes & time, Remarks & remarks)
{
  constexpr double Nanosecond = 1e-3;
  if (time.start != 0.0 && std::abs(time.start) < std::min(Nanosecond, 0.01 * time.step))
  {
    remarks.push_back(
      { Concern::StartTimeUnit,
        Severity::Error,
        Text("A start time of ", time.start, " us is less than a hundredth of a sample. It is probably in seconds."),
        1e6 * time.start,
        { time.start } });
  }
}

/** An array is too small if it spans under half a millimetre, and only a few samples or a trifle of the recording. */
void
JudgePositions(const Acquisition & acquisition, Remarks & remarks)
{
  const std::vector<Vec3> & positions = acquisition.surface.positions;
  const SampleTimes         path = acquisition.Path();
  const double              extent = 2.0 * Norm(FitAxes(positions).spread);
  const double              trifle = path.step * std::max(4.0, 0.005 * static_cast<double>(path.count));
  if (positions.size() > 2 && extent < std::min(0.5, trifle))
  {
    remarks.push_back({ Concern::DetectorUnit,
                        Severity::Error,
                        Text("The detectors span only about ",
                             extent,
                             " mm, while sound travels ",
                             path.step,
                             " mm in one sample. Their positions are probably in metres."),
                        0.0,
                        { extent } });
  }
}

/** No pixel is under 2 micrometres and a fiftieth of a sample. */
void
JudgeSpacing(const Acquisition & acquisition, const Grid & grid, Remarks & remarks)
{
  const double spacing = SpacingRange(grid).high;
  const double sample = acquisition.Path().step;
  if (spacing < std::min(sample / 50.0, 0.002))
  {
    remarks.push_back({ Concern::SpacingUnit,
                        Severity::Error,
                        Text("A spacing of ",
                             spacing,
                             " mm is far below the ",
                             sample,
                             " mm that sound travels in one sample. It is probably in metres."),
                        1e3 * spacing,
                        { spacing } });
  }
}

/** True if the recording ends before sound from the point reaches any detector, but would not if it had as many
 * samples as there are detectors. A line must have many more of those, since a deep grid for it is common; and a raster
 * always has. */
bool
SeemsSwapped(const Acquisition & acquisition, const Vec3 & point)
{
  const Surface &   surface = acquisition.surface;
  const SampleTimes path = acquisition.Path();
  const std::size_t detectors = surface.positions.size();
  const bool        oneSided = surface.shape == SurfaceShape::Flat || surface.facing == Facing::Outward;
  double            nearest = HUGE_VAL;
  for (const Vec3 & position : surface.positions)
  {
    nearest = std::min(nearest, Norm(point - position));
  }
  if (nearest <= path.End() || (oneSided && (surface.dimension == 3 || detectors < 2 * path.count)))
  {
    return false;
  }
  return nearest < path.At(static_cast<double>(detectors));
}

void
JudgeHearing(const Acquisition & acquisition, const Grid & grid, Remarks & remarks)
{
  constexpr double  FewHear = 0.3; // a deep centre may be out of reach of a line's ends, but not of most detectors
  const SampleTimes path = acquisition.Path();
  const std::vector<Vec3> & positions = acquisition.surface.positions;
  if (SeemsSwapped(acquisition, CenterOf(grid)))
  {
    remarks.push_back({ Concern::SwappedAxes,
                        Severity::Warning,
                        Text("No detector can hear the grid's center, since the recording ends at a sound path of ",
                             path.End(),
                             " mm. The data are read as ",
                             positions.size(),
                             " detectors of ",
                             path.count,
                             " samples, so their axes are probably swapped.") });
  }
  if (const std::optional<std::string> reason = WhyInaudible(acquisition, grid))
  {
    remarks.push_back({ Concern::InaudibleGrid, Severity::Error, *reason });
    return;
  }
  const auto hears = [&, center = CenterOf(grid)](const Vec3 & position) {
    return Holds({ path.start, path.End() }, Norm(center - position));
  };
  const double share = static_cast<double>(std::count_if(positions.begin(), positions.end(), hears)) /
                       static_cast<double>(positions.size());
  // A raster may be far wider than its recording is long. It is enough that it hears the centre from 45 degrees.
  const Surface & surface = acquisition.surface;
  const double    depth = std::abs(Dot(surface.normals[0], CenterOf(grid) - positions[0]));
  const bool      wideRaster = surface.shape == SurfaceShape::Flat && surface.dimension == 3 && share > 0.0 &&
                          path.start <= depth && std::sqrt(2.0) * depth <= path.End();
  if (share < FewHear && !wideRaster)
  {
    remarks.push_back(
      { Concern::FaintCenter,
        Severity::Warning,
        Text("Only ",
             std::lround(100.0 * share),
             " % of the detectors hear the grid's center during the recording, which covers sound paths of ",
             path.start,
             " to ",
             path.End(),
             " mm. Check the sampling rate, the start time and the detector positions."),
        0.0,
        { share } });
  }
}

/** True if a good part of the grid lies on each side of a flat array. */
bool
Straddles(const Grid & grid, const Surface & surface)
{
  constexpr double GoodPart = 0.2;
  Interval         depths{ 0.0, 0.0 };
  ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
    const Extent corner{ side[0] * (grid.size[0] - 1), side[1] * (grid.size[1] - 1), side[2] * (grid.size[2] - 1) };
    const double depth = Dot(grid.Point(ToVec3(corner)) - surface.ball.center, surface.normals[0]);
    depths = { std::min(depths.low, depth), std::max(depths.high, depth) };
  });
  return std::min(-depths.low, depths.high) > GoodPart * std::max(-depths.low, depths.high);
}

/** The direct methods assume a closed circle or sphere of dense detectors about the grid. */
void
JudgeAssumptions(const Acquisition & acquisition, const Grid & grid, Remarks & remarks)
{
  constexpr double Closed = 0.95; // of all directions
  const Surface &  surface = acquisition.surface;
  const bool       flat = surface.shape == SurfaceShape::Flat;
  const bool       convex = surface.facing == Facing::Outward;
  const auto note = [&remarks](Concern concern, const std::string & phrase, const std::vector<double> & numbers = {}) {
    remarks.push_back({ concern, Severity::Note, phrase, 0.0, numbers });
  };
  if (flat)
  {
    note(Concern::OneSidedArray,
         Text("a flat array sees from one side only",
              Straddles(grid, surface) ? ", which the grid behind it mirrors" : ""));
  }
  else if (convex)
  {
    note(Concern::OneSidedArray, "a convex array sees from one side only");
  }
  else if (IsRingInSpace(surface))
  {
    note(Concern::RingInSpace, "a ring hears a volume from one plane only");
  }
  else if (surface.Coverage() < Closed)
  {
    note(Concern::LimitedView,
         Text("the detectors cover ", std::lround(100.0 * surface.Coverage()), " % of all directions"),
         { surface.Coverage() });
  }
  if (surface.shape == SurfaceShape::General)
  {
    note(Concern::IrregularShape, Text("they lie on no ", surface.dimension == 2 ? "circle" : "sphere"));
  }

  // Streaks show where neighbouring detectors differ by more than this many resolved lengths in their distance to a
  // pixel. Empirical.
  constexpr double StreakyGap = 7.0;
  const double sine = flat ? 1.0 : std::min(DistanceRange(grid, surface.ball.center).high / surface.ball.radius, 1.0);
  const double resolved = std::max(SpacingRange(grid).low, acquisition.Path().step);
  if (surface.Pitch() * sine > StreakyGap * resolved)
  {
    const std::size_t count = surface.positions.size();
    note(Concern::SparseDetectors, Text(count, " detectors are too few for this grid"), { static_cast<double>(count) });
  }
  if (!flat && !convex && Norm(CenterOf(grid) - surface.ball.center) > surface.ball.radius)
  {
    note(Concern::CenterOutside, "the grid's center lies outside the detectors");
  }
}

/** A hand-held arc or cup is often filled up to a flat membrane. */
void
JudgeLayer(const Acquisition & acquisition, Remarks & remarks)
{
  const Surface & surface = acquisition.surface;
  const bool      concave = surface.shape != SurfaceShape::Flat && surface.facing == Facing::Inward;
  if (acquisition.medium.body.IsLayered() && concave && !surface.Enclosure())
  {
    remarks.push_back({ Concern::CurvedLayer,
                        Severity::Note,
                        "The coupling layer is taken to follow the array's curve, at the same distance from every "
                        "detector." });
  }
}
} // namespace

Remarks
RemarksOnUnits(const Acquisition & acquisition)
{
  Remarks remarks;
  JudgeSpeed(acquisition.soundSpeed, remarks);
  JudgeRate(1.0 / acquisition.time.step, remarks);
  JudgeStart(acquisition.time, remarks);
  JudgePositions(acquisition, remarks);
  return remarks;
}

Remarks
RemarksOnGrid(const Acquisition & acquisition, const Grid & grid)
{
  Remarks remarks;
  JudgeSpacing(acquisition, grid, remarks);
  JudgeHearing(acquisition, grid, remarks);
  JudgeAssumptions(acquisition, grid, remarks);
  JudgeLayer(acquisition, remarks);
  return remarks;
}

Remarks
RemarksOnTraces(const Acquisition & acquisition, LowFrequencies low)
{
  if (low != LowFrequencies::Missing || acquisition.transducer.Filters())
  {
    return {};
  }
  return { { Concern::UnstatedBand, Severity::Note, "the traces lack their low frequencies" } };
}

std::vector<Remedy>
RemediesFor(const Remarks & remarks, const Acquisition & acquisition, LowFrequencies low)
{
  const auto found = [&remarks](Concern concern) {
    return std::any_of(remarks.begin(), remarks.end(), [=](const ScanRemark & one) { return one.concern == concern; });
  };
  // No positive image explains such traces. Non-negativity then sets whole regions to zero, and an automatic penalty
  // takes the misfit for noise: both erase faint sources.
  if (found(Concern::UnstatedBand))
  {
    return found(Concern::OneSidedArray) ? std::vector{ Remedy::Envelope, Remedy::TransducerModel }
                                         : std::vector{ Remedy::TransducerModel };
  }
  const bool incomplete = found(Concern::OneSidedArray) || found(Concern::RingInSpace) || found(Concern::LimitedView) ||
                          found(Concern::IrregularShape) || found(Concern::SparseDetectors);
  if (!incomplete)
  {
    return {};
  }
  std::vector remedies{ Remedy::IterativeMethod, Remedy::TotalVariation };
  if (low == LowFrequencies::Present || acquisition.transducer.Filters())
  {
    remedies.push_back(Remedy::Nonnegativity);
  }
  return remedies;
}
} // namespace itk::pat
