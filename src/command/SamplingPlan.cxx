#include "command/SamplingPlan.h"

#include "core/Memory.h"

namespace itk::pat
{
namespace
{
/** The numbers of detectors that --detector-count leaves open: about those of real scanners. */
constexpr std::size_t OnACurve = 256;
constexpr std::size_t OnASphere = 2048;
constexpr std::size_t OnAPlane = 1024; // 32 x 32

/** The number of samples until sound has travelled a path. It is cut off where it would overflow. */
std::size_t
SamplesUntil(double path, const ScanSetup & setup)
{
  const double time = 1e3 * path / setup.Geometry().GetSoundSpeed();
  return static_cast<std::size_t>(
    std::clamp((time - setup.scan->GetStartTime()) * setup.scan->GetSamplingRate(), 0.0, 1e15));
}
} // namespace

ScanSetup
SetupForSimulation(CommandContext & context, unsigned sourceDimension)
{
  ScanSetup         setup(context);
  const bool        spherical = !context.options.Given({ Flag::Sphere, Flag::Hemisphere }).empty();
  const std::size_t usual = context.options.Has(Flag::Plane) ? OnAPlane : (spherical ? OnASphere : OnACurve);
  setup.Settle(setup.KnownDetectorCount() > 0 ? setup.KnownDetectorCount() : usual, sourceDimension);
  setup.RequireComplete();
  if (setup.Times().count == 0)
  {
    setup.scan->SetNumberOfSamples(std::max<std::size_t>(SamplesUntil(4.0 * setup.Geometry().GetRadius(), setup), 2));
  }
  return setup;
}

void
FitSamples(const Options & options, ScanSetup & setup, const std::function<double(const Vec3 &)> & farthestFrom)
{
  double path = 0.0;
  for (SizeValueType i = 0; i < setup.Geometry().GetNumberOfDetectors(); ++i)
  {
    path = std::max(path, farthestFrom(ToVec3(setup.Geometry().GetPosition(i))));
  }
  if (const double water = setup.Geometry().GetSoundSpeed(); setup.scan->GetMedium() != nullptr)
  {
    constexpr double LongestDelay = 5.0; // a slower medium is refused when it is used, and not for its memory
    path *= std::min(water / setup.scan->GetMedium()->GetSlowestSpeed(water), LongestDelay);
  }
  constexpr std::size_t Ringing = 16; // a band-limited pulse lasts this many samples longer
  if (!options.Has(Flag::Samples))
  {
    setup.scan->SetNumberOfSamples(SamplesUntil(1.1 * path, setup) + Ringing);
  }
  constexpr double BytesPerSample = 3 * sizeof(float); // the traces, their noise, and the sum
  RequireMemory(
    BytesPerSample * ValueCount({ setup.Times().count, setup.Geometry().GetNumberOfDetectors() }),
    Text("Simulating ", setup.Geometry().GetNumberOfDetectors(), " traces of ", setup.Times().count, " samples"),
    "Use fewer.");
}

} // namespace itk::pat
