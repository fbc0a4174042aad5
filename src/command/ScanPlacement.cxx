// Places detectors by --ring, --line, --plane, --sphere or --hemisphere.
#include "command/ScanSetup.h"

#include <cmath>

namespace itk::pat
{
namespace
{
void
PlaceRing(const Options & options, DetectorGeometry & ring, double radius, std::size_t count)
{
  const double step = options.Number(Flag::AngleStep, Quantity::Angle).value_or(360.0 / static_cast<double>(count));
  if (step == 0.0 && count > 1)
  {
    options.Reject(Flag::AngleStep, "must not be 0");
  }
  ring.SetArc(radius, count, options.Number(Flag::StartAngle, Quantity::Angle).value_or(0.0), step);
}

void
PlaceRaster(CommandContext & context, DetectorGeometry & geometry, const WaveDataInformation & file)
{
  const Options &           options = context.options;
  const std::vector<double> pitch = options.Numbers(Flag::Plane, { Quantity::Length, Quantity::Length }, 1);
  if (std::min(pitch.front(), pitch.back()) <= 0.0)
  {
    options.Reject(Flag::Plane, "must be above 0");
  }
  const std::vector<std::size_t> stored(file.rasterSize.begin(), file.rasterSize.end());
  std::vector<std::size_t>       counts = options.Counts(Flag::DetectorCount, 2);
  if (stored[0] != 0)
  {
    if (counts.size() == 2 && counts != stored)
    {
      options.Reject(Flag::DetectorCount,
                     Text("the data hold ", stored[0], " detectors along x and ", stored[1], " along y"));
    }
    counts = stored;
  }
  else if (counts.size() != 2)
  {
    const auto side = static_cast<std::size_t>(std::llround(std::sqrt(static_cast<double>(file.numberOfDetectors))));
    if (side * side != file.numberOfDetectors)
    {
      Refuse(file.numberOfDetectors,
             " detectors make no square raster. Say how many lie along x and y, with ",
             Flag::DetectorCount,
             " NX,NY.");
    }
    if (!file.storedShape.empty())
    {
      context.Warn(Text("The ",
                        file.numberOfDetectors,
                        " traces are taken for a square raster of ",
                        side,
                        " x ",
                        side,
                        ". If it is another, give ",
                        Flag::DetectorCount,
                        " NX,NY."));
    }
    counts = { side, side };
  }
  geometry.SetPlane(pitch.front(), pitch.back(), counts[0], counts[1]);
}
} // namespace

bool
PlacesDetectors(const Options & options)
{
  return !options.Given({ Flag::Ring, Flag::Line, Flag::Plane, Flag::Sphere, Flag::Hemisphere, Flag::Detectors })
            .empty();
}

bool
RadiusIsAssumed(const Options & options, const WaveDataInformation & file)
{
  return options.IsAuto(Flag::Ring) &&
         (file.positions.empty() || !options.Given({ Flag::StartAngle, Flag::AngleStep }).empty());
}

DetectorGeometry::Pointer
RingOf(const Options & options, double radius, const DetectorGeometry * like)
{
  auto ring = DetectorGeometry::New();
  ring->Graft(like);
  PlaceRing(options, *ring, radius, like->GetNumberOfDetectors());
  if (like->GetDimension() != ring->GetDimension())
  {
    std::vector<DetectorGeometry::PointType> positions;
    for (SizeValueType i = 0; i < ring->GetNumberOfDetectors(); ++i)
    {
      positions.push_back(ring->GetPosition(i));
    }
    ring->SetPositions(positions, like->GetDimension());
  }
  ring->SetFacing(like->GetFacing());
  return ring;
}

void
PlaceDetectors(CommandContext & context, DetectorGeometry & geometry, const WaveDataInformation & file)
{
  const Options &   options = context.options;
  const std::size_t count = file.numberOfDetectors;
  if (RadiusIsAssumed(options, file))
  {
    // Until the traces have been read: the path of the recording's middle, in water.
    constexpr double WaterSpeed = 1.5; // mm/us
    const double     half = 0.5 * static_cast<double>(file.numberOfSamples);
    const double     middle = file.samplingRate > 0.0 ? file.startTime + half / file.samplingRate : 0.0;
    PlaceRing(options, geometry, middle > 0.0 ? WaterSpeed * middle : 1.0, count);
  }
  else if (const auto radius = options.Positive(Flag::Ring, Quantity::Length))
  {
    PlaceRing(options, geometry, *radius, count);
  }
  else if (const auto pitch = options.Positive(Flag::Line, Quantity::Length))
  {
    geometry.SetLine(*pitch, count);
  }
  else if (options.Has(Flag::Plane))
  {
    PlaceRaster(context, geometry, file);
  }
  else if (options.Has(Flag::Sphere))
  {
    geometry.SetSphere(*options.Positive(Flag::Sphere, Quantity::Length), count);
  }
  else if (options.Has(Flag::Hemisphere))
  {
    geometry.SetHemisphere(*options.Positive(Flag::Hemisphere, Quantity::Length), count);
  }
}
} // namespace itk::pat
