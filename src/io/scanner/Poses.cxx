#include "io/scanner/Poses.h"

#include "core/Box.h"
#include "core/Refuse.h"
#include "io/scanner/ScannerFormats.h"
#include "itk/Convert.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** Less than these, in mm and in radians, is rounding. */
constexpr double LeastShift = 1e-3;
constexpr double LeastAngle = 1e-5;

bool
TurnAlike(const Pose & a, const Pose & b)
{
  return Norm(a.angles - b.angles) < LeastAngle;
}

bool
AnyTurns(const std::vector<Pose> & poses)
{
  return !std::all_of(poses.begin(), poses.end(), [&](const Pose & pose) { return TurnAlike(pose, poses[0]); });
}

/** True if every image has the poses of the first, apart from one shift of them all. */
bool
Repeat(const std::vector<Pose> & poses, std::size_t perImage)
{
  for (std::size_t n = perImage; n < poses.size(); ++n)
  {
    const Pose & model = poses[n % perImage];
    const Vec3   shift = poses[n - n % perImage].shift - poses[0].shift;
    if (!TurnAlike(poses[n], model) || Norm(poses[n].shift - model.shift - shift) > LeastShift)
    {
      return false;
    }
  }
  return true;
}

/** Where each pose lies along the normal, if an array that sees a plane is only moved along that. Else nothing. */
std::vector<double>
SlicePositions(const std::vector<Pose> & poses, const WaveDataInformation & information)
{
  Vec3 direction;
  for (const Pose & pose : poses)
  {
    direction = Norm(pose.shift - poses[0].shift) > Norm(direction) ? pose.shift - poses[0].shift : direction;
  }
  if (AnyTurns(poses) || information.positions.size() < 2)
  {
    return {};
  }
  const double largest =
    *std::max_element(direction.begin(), direction.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  direction = std::copysign(1.0 / Norm(direction), largest) * direction;

  // A curve has a plane of its own. A line has that of its field of view.
  const std::vector<Vec3> points = ToVec3s(information.positions);
  const Vec3              chord = points[points.size() / 2] - points[0];
  const auto              any = [](const std::vector<Vec3> & all, const auto & condition) {
    return std::any_of(all.begin(), all.end(), condition);
  };
  const auto offPlane = [&](const Vec3 & p) { return std::abs(Dot(p - points[0], direction)) > LeastShift; };
  const auto offChord = [&](const Vec3 & p) { return Norm(Cross(p - points[0], chord)) > LeastShift * Norm(chord); };
  const std::vector<double> & view = information.fieldOfView;
  const bool                  flatView =
    !view.empty() && !any({ { view[0], view[2], view[4] }, { view[1], view[3], view[5] } }, offPlane);
  if (any(points, offPlane) || !(any(points, offChord) || flatView))
  {
    return {};
  }

  std::vector<double> places;
  for (const Pose & pose : poses)
  {
    if (Norm(Cross(pose.shift - poses[0].shift, direction)) > LeastShift)
    {
      return {};
    }
    places.push_back(Dot(pose.shift, direction));
  }
  return places;
}

/** An array that is turned looks at the same object from every pose. One that is only moved sees more from each. */
std::vector<double>
JoinedView(const std::vector<Pose> & poses, const std::vector<double> & view)
{
  Box box;
  for (std::size_t n = 0; n < (AnyTurns(poses) ? 1 : poses.size()); ++n)
  {
    ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
      box.Include(poses[n].Apply({ view[side[0]], view[2 + side[1]], view[4 + side[2]] }));
    });
  }
  return box.Bounds();
}

void
Join(std::vector<Pose> poses, std::size_t perImage, WaveDataInformation & information)
{
  if (const std::size_t rest = poses.size() % perImage; rest > 0)
  {
    Warn(information,
         Concern::IncompleteFrame,
         Text("The last image has only ", rest, " of its ", perImage, " measurements, and is dropped."));
  }
  const std::size_t images = poses.size() / perImage;
  if (images > 1 && Norm(poses[perImage].shift - poses[0].shift) > LeastShift)
  {
    information.notApplied.emplace_back("the shift from image to image");
  }
  poses.resize(perImage);
  const std::vector<Vec3> points = ToVec3s(information.positions);
  information.positions.clear();
  for (const Pose & pose : poses)
  {
    for (const Vec3 & point : points)
    {
      information.positions.push_back(ToPoint(pose.Apply(point)));
    }
  }
  if (!information.fieldOfView.empty())
  {
    information.fieldOfView = JoinedView(poses, information.fieldOfView);
  }
  information.numberOfPoses = perImage;
  information.numberOfDetectors *= perImage;
  information.numberOfFrames = images;
  information.hasFrameAxis = images > 1;
  information.pulseEnergies.clear(); // a joined sinogram has several
  information.applied.push_back(Text("poses (", perImage, " joined into one array)"));
}
} // namespace

Vec3
Pose::Apply(const Vec3 & point) const
{
  Vec3 turned = point;
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    double &     u = turned[(axis + 1) % 3];
    double &     v = turned[(axis + 2) % 3];
    const double before = u;
    u = std::cos(angles[axis]) * before - std::sin(angles[axis]) * v;
    v = std::sin(angles[axis]) * before + std::cos(angles[axis]) * v;
  }
  return turned + shift;
}

bool
Measurements::Move() const
{
  return AnyTurns(poses) || std::any_of(poses.begin(), poses.end(), [this](const Pose & pose) {
           return Norm(pose.shift - poses[0].shift) > LeastShift;
         });
}

void
JoinPoses(const Measurements & measurements, std::optional<bool> join, WaveDataInformation & information)
{
  const std::vector<Pose> & poses = measurements.poses;
  const std::size_t         perImage = std::min(measurements.perImage, poses.size());
  if (!measurements.Move())
  {
    if (!poses.empty() && Norm(poses[0].shift) + Norm(poses[0].angles) > LeastShift)
    {
      information.notApplied.emplace_back("the pose, which is the same for all measurements");
    }
    return;
  }
  if (poses.size() != information.numberOfFrames || information.positions.size() != information.numberOfDetectors)
  {
    information.notApplied.push_back(Text("poses (",
                                          poses.size(),
                                          " for ",
                                          information.numberOfFrames,
                                          " measurements",
                                          information.positions.empty() ? ", and no detectors)" : ")"));
    return;
  }
  const std::vector<double> slices = SlicePositions(poses, information);
  const bool                repeats = perImage < 2 || Repeat(poses, perImage);
  if (join.value_or(perImage > 1 ? repeats : perImage == 0 && slices.empty()))
  {
    Join(poses, perImage > 1 && repeats ? perImage : poses.size(), information);
    return;
  }
  information.slicePositions = slices;
  information.notApplied.emplace_back(
    "poses (each frame is imaged in the scanner's own coordinates; --poses join makes "
    "one image of all)");
}
} // namespace itk::pat
