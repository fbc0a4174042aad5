#include "radial/Tabulator.h"

#include "core/Memory.h"
#include "core/Refuse.h"

namespace itk::pat
{
namespace
{
/** Float distances resolve a twentieth of a step up to here. */
constexpr double MostSteps = 2e5;
} // namespace

Tabulator::Tabulator(const Recording &    recording,
                     const RadialSource & source,
                     const Interval &     paths,
                     const Vec3 &         spacing,
                     double               step)
  : samples(recording.time.count)
{
  const SampleTimes & time = recording.time;
  const double        longest = std::max(paths.high, recording.wave == WaveModel::Spherical ? 0.0 : time.End());
  if (!(paths.high / step < MostSteps && longest / std::min(step, time.step) < 20 * MostSteps))
  {
    Refuse("Distances of up to ",
           longest,
           " mm cannot be resolved in steps of ",
           std::min(step, time.step),
           " mm. Check the units of the detector positions, the grid, the sampling rate and the sound speed.");
  }
  segments = { std::max<Offset>(Floor(paths.low / step) - 1, -1), Ceil(paths.high / step) + 1 };
  const Offset guard = TableGuard((1.0 / step) * spacing);
  layout = { segments.begin - guard, segments.Size() + 2 * guard };
  RequireMemory(
    12.0 * LeastBatch * static_cast<double>(layout.length), "Tabulating the traces", "Use a smaller field of view.");
  pieces = Pieces(segments);
  filter = MakeRadialFilter({ recording.wave, time, recording.weight, recording.completeTail, source, step },
                            { segments.begin - 1, segments.end + 1 });
}

const float *
Tabulator::Filtered(const std::array<const float *, PanelWidth> & traces, TraceFilter::Scratch & scratch) const
{
  float * panel = scratch.Input();
  for (std::size_t j = 0, count = samples; j < count; ++j)
  {
    for (std::size_t lane = 0; lane < PanelWidth; ++lane)
    {
      panel[j * PanelWidth + lane] = traces[lane][j];
    }
  }
  return filter.Apply(scratch);
}

void
Tabulator::Tabulate(const Recording & recording,
                    const float *     traces,
                    std::size_t       first,
                    std::size_t       count,
                    float *           tables,
                    ScratchPool &     scratch,
                    const Workers &   workers) const
{
  const Offset length = layout.length;
  const Offset entries = segments.Size();
  const Offset guard = segments.begin - layout.first;
  workers.For(DivideUp(count, PanelWidth), [&](std::size_t panel, unsigned worker) {
    const std::size_t                     skipped = panel * PanelWidth;
    const std::size_t                     lanes = std::min(PanelWidth, count - skipped);
    std::array<const float *, PanelWidth> rows{};
    for (std::size_t lane = 0; lane < PanelWidth; ++lane)
    {
      rows[lane] = traces + (first + skipped + std::min(lane, lanes - 1)) * samples;
    }
    const float * splines = Filtered(rows, scratch.For(worker));

    std::vector<float> c(entries + 2);
    for (std::size_t lane = 0; lane < lanes; ++lane)
    {
      const float gain = recording.Gain(first + skipped + lane);
      for (Offset i = 0; i < entries + 2; ++i)
      {
        c[i] = gain * splines[i * PanelWidth + lane];
      }
      float * table = tables + 3 * length * (skipped + lane);
      for (float * term : { table, table + length, table + 2 * length })
      {
        std::fill_n(term, guard, 0.0F);
        std::fill_n(term + guard + entries, guard, 0.0F);
      }
      pieces.FromSpline(c.data(), table + guard, length);
    }
  });
}
} // namespace itk::pat
