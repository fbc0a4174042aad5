#include "wave/ProjectorChoice.h"

#include "core/Memory.h"
#include "core/Refuse.h"

namespace itk::pat
{
namespace
{
// The times are in nanoseconds on one core with AVX2, from the benchmark's `projectors`. They do not depend on the
// machine at hand, so that the same call gives the same image everywhere.

/** For one pixel and one detector: where the tables are coarse enough for permutes, where they are not, and as the mean
 * of a splat and its transpose. */
constexpr double PerUpdate = 0.35;
constexpr double PerGatheredUpdate = 1.0;
constexpr double PerSplatUpdate = 0.9;

/** For filtering an entry of a table. */
constexpr double PerEntry = 5.0;

/** Less than this is not worth another way, whose last digits differ. */
constexpr double LeastGain = 3e6;

/** Unasked, the transforms may take so many bytes, or so many times those of the traces and the image. */
constexpr double ModestBytes = 5e8;
constexpr double MostBytesPerByte = 4.0;

double
RadialTime(const Recording & recording, const Grid & grid, const FourierLayout & layout, double tableStep)
{
  const auto   detectors = static_cast<double>(recording.positions.size());
  const bool   gathers = tableStep < 0.45 * SpacingRange(grid).high;
  const double perUpdate =
    recording.weight == TimeWeight::None ? PerSplatUpdate : (gathers ? PerGatheredUpdate : PerUpdate);
  return detectors * (perUpdate * PointCount(grid) + PerEntry * (layout.needed.high - layout.needed.low) / tableStep);
}

bool
Pays(const Recording & recording, const Grid & grid, const FourierLayout & layout, double tableStep)
{
  const double ownBytes =
    sizeof(float) * (PointCount(grid) + static_cast<double>(recording.positions.size() * recording.time.count));
  return layout.Time() + LeastGain < RadialTime(recording, grid, layout, tableStep) &&
         layout.Bytes() < std::max(ModestBytes, MostBytesPerByte * ownBytes);
}
} // namespace

std::optional<FourierLayout>
ChooseFourier(const Recording & recording, const RadialSource & source, const Grid & grid, double tableStep)
{
  const double updates = PointCount(grid) * static_cast<double>(recording.positions.size());
  const bool   asked = recording.projector == ProjectorKind::Fourier;
  if (recording.projector == ProjectorKind::Radial || (!asked && PerGatheredUpdate * updates < LeastGain))
  {
    return {};
  }
  std::string                  obstacle;
  std::optional<FourierLayout> layout = LayOutFourier(recording, source, grid, obstacle);
  if (!asked)
  {
    return layout && Pays(recording, grid, *layout, tableStep) ? layout : std::nullopt;
  }
  if (!layout)
  {
    Refuse("The Fourier projector cannot be used: ", obstacle, ". Use the radial one, or leave the choice open.");
  }
  RequireMemory(layout->Bytes(), "The Fourier projector", "Use the radial one, or a smaller or coarser grid.");
  return layout;
}
} // namespace itk::pat
