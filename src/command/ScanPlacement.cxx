// The part of ScanSetup that places detectors by --ring, --line, --plane, --sphere or --hemisphere.
#include "command/ScanSetup.h"

#include <cmath>

namespace itk::pat
{
void
ScanSetup::PlaceRing(DetectorGeometry & ring, double radius, std::size_t count) const
{
  const double step = m_Options.Number(Flag::AngleStep, Quantity::Angle).value_or(360.0 / static_cast<double>(count));
  if (step == 0.0 && count > 1)
  {
    m_Options.Reject(Flag::AngleStep, "must not be 0");
  }
  ring.SetArc(radius, count, m_Options.Number(Flag::StartAngle, Quantity::Angle).value_or(0.0), step);
}

void
ScanSetup::PlaceRaster(const WaveDataInformation & file)
{
  const std::vector<double> pitch = m_Options.Numbers(Flag::Plane, { Quantity::Length, Quantity::Length }, 1);
  if (std::min(pitch.front(), pitch.back()) <= 0.0)
  {
    m_Options.Reject(Flag::Plane, "must be above 0");
  }
  const std::vector<std::size_t> stored(file.rasterSize.begin(), file.rasterSize.end());
  std::vector<std::size_t>       counts = m_Options.Counts(Flag::DetectorCount, 2);
  if (stored[0] != 0)
  {
    if (counts.size() == 2 && counts != stored)
    {
      m_Options.Reject(Flag::DetectorCount,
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
      m_Context.Warn(Text("The ",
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
  geometry->SetPlane(pitch.front(), pitch.back(), counts[0], counts[1]);
}

void
ScanSetup::Generate(const WaveDataInformation & file)
{
  const std::size_t count = file.numberOfDetectors;
  m_RadiusIsAssumed = m_Options.IsAuto(Flag::Ring) &&
                      (file.positions.empty() || !m_Options.Given({ Flag::StartAngle, Flag::AngleStep }).empty());
  if (m_RadiusIsAssumed)
  {
    // Until the traces have been read: the path of the recording's middle, in water.
    constexpr double WaterSpeed = 1.5; // mm/us
    const double     middle = samplingRate > 0.0 ? Times().At(0.5 * static_cast<double>(samples)) : 0.0;
    PlaceRing(*geometry, middle > 0.0 ? WaterSpeed * middle : 1.0, count);
  }
  else if (const auto radius = m_Options.Positive(Flag::Ring, Quantity::Length))
  {
    PlaceRing(*geometry, *radius, count);
  }
  else if (const auto pitch = m_Options.Positive(Flag::Line, Quantity::Length))
  {
    geometry->SetLine(*pitch, count);
  }
  else if (m_Options.Has(Flag::Plane))
  {
    PlaceRaster(file);
  }
  else if (m_Options.Has(Flag::Sphere))
  {
    geometry->SetSphere(*m_Options.Positive(Flag::Sphere, Quantity::Length), count);
  }
  else if (m_Options.Has(Flag::Hemisphere))
  {
    geometry->SetHemisphere(*m_Options.Positive(Flag::Hemisphere, Quantity::Length), count);
  }
}
} // namespace itk::pat
