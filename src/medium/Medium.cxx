#include "medium/Medium.h"

#include "core/Refuse.h"

namespace itk::pat
{
namespace
{
/** Air is a fifth as fast as water, and steel four times. A speed beyond this factor is a slip of the unit. */
constexpr double MostSpeedRatio = 5.0;

/** Detectors may touch a body. If more than this share of them is this deep in it, in mm, the body is wrong. */
constexpr double MostShareInside = 0.5;
constexpr double Touching = 1.0;

bool
IsPlausible(double speed, double waterSpeed)
{
  return speed > waterSpeed / MostSpeedRatio && speed < waterSpeed * MostSpeedRatio;
}

std::string
UnitHint(double speed, double waterSpeed)
{
  if (IsPlausible(1000.0 * speed, waterSpeed))
  {
    return "It seems to be in mm/us: multiply it by 1000, for m/s.";
  }
  return speed == 0.0 ? "Give the water's speed, in m/s, where there is no tissue." : "Speeds are in m/s.";
}

void
RequireDimension(const Field * field, const char * name, unsigned dimension)
{
  if (field != nullptr && field->grid.dimension != dimension)
  {
    Refuse(name, " is ", field->grid.dimension, "D, but the detectors and the image are ", dimension, "D.");
  }
}

void
RequireUsableMap(const Field & speeds, double waterSpeed)
{
  ForEachIndex(speeds.grid.size, [&](const Extent & index, std::size_t n) {
    if (const double speed = speeds.values[n]; !IsPlausible(speed, waterSpeed))
    {
      Refuse("The speed map holds ",
             speed == 0.0 ? "a zero" : Text(speed),
             " at pixel (",
             index[0],
             ", ",
             index[1],
             speeds.grid.dimension == 3 ? Text(", ", index[2]) : "",
             "), beside water of ",
             waterSpeed,
             " m/s. ",
             UnitHint(speed, waterSpeed));
    }
  });
}

void
RequireDetectorsOutside(const Body & body, const Surface & surface)
{
  // A hand-held probe lies on the skin, so what counts is whether there is tissue behind it too.
  const double behind = surface.Enclosure() ? 0.0 : Touching;
  std::size_t  inside = 0;
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    const Vec3 offset = behind * surface.normals[i];
    inside += body.At(surface.positions[i] - offset) > 0.5 && body.At(surface.positions[i] + offset) > 0.5 ? 1 : 0;
  }
  if (static_cast<double>(inside) > MostShareInside * static_cast<double>(surface.positions.size()))
  {
    Refuse("The body holds ",
           inside,
           " of the ",
           surface.positions.size(),
           " detectors, which belong in the water. Check its size, its units and, for a mask, that the water is 0. "
           "If all is tissue, give its speed as the sound speed, and no body.");
  }
}

void
RequireUsable(const PowerLaw & law)
{
  if (!(law.coefficient >= 0.0 && std::isfinite(law.coefficient)))
  {
    Refuse("The attenuation must be a number from 0 up, but is ",
           law.coefficient,
           ". Below 0 it would amplify the sound, and its noise, without bound.");
  }
  if (!(law.power >= 0.0 && law.power < 3.0))
  {
    Refuse("The attenuation's power must be from 0 to below 3, but is ", law.power, ". Tissue has 1 to 2.");
  }
  if (!(law.referenceFrequency >= 0.0 && std::isfinite(law.referenceFrequency)) ||
      (law.referenceFrequency == 0.0 && law.power <= 1.0))
  {
    Refuse("The frequency at which the sound speed holds must be ",
           law.power <= 1.0 ? "above 0 for an attenuation's power of 1 or less" : "0 or more",
           ", but is ",
           law.referenceFrequency,
           " MHz.");
  }
}
} // namespace

bool
Medium::operator==(const Medium & other) const
{
  const bool sameMap = speeds == other.speeds || (speeds && other.speeds && *speeds == *other.speeds);
  return body == other.body && tissueSpeed == other.tissueSpeed && sameMap && attenuation == other.attenuation;
}

void
RequireUsable(const Medium & medium, const Surface & surface, double waterSpeed)
{
  RequireUsable(medium.attenuation);
  RequireDimension(medium.body.MaskField(), "The body's mask", surface.dimension);
  RequireDimension(medium.speeds.get(), "The speed map", surface.dimension);
  if (medium.tissueSpeed != 0.0)
  {
    if (medium.speeds)
    {
      Refuse("A speed map and a tissue speed each give the speed in the body. Give only one.");
    }
    if (!medium.body.Exists())
    {
      Refuse("A tissue speed needs a body that has it.");
    }
    if (!IsPlausible(medium.tissueSpeed, waterSpeed))
    {
      Refuse("The tissue speed is ",
             medium.tissueSpeed,
             " m/s, beside water of ",
             waterSpeed,
             " m/s. ",
             UnitHint(medium.tissueSpeed, waterSpeed));
    }
  }
  if (medium.speeds)
  {
    RequireUsableMap(*medium.speeds, waterSpeed);
  }
  if (medium.body.Exists() && !medium.body.IsLayered())
  {
    RequireDetectorsOutside(medium.body, surface);
  }
}
} // namespace itk::pat
