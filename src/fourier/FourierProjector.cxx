#include "fourier/FourierProjector.h"

#include "fourier/TurnedGrid.h"
#include "medium/Field.h"

namespace itk::pat
{
namespace
{
using Pair = Harmonics::Pair;
using Wave = Harmonics::Wave;

/** The spectra of about so many detectors are held at a time, in whole rows. */
constexpr std::size_t DetectorsAtOnce = 1024;

/** A task along x takes so many neighbouring lines, which share their cache lines. */
constexpr std::size_t LinesPerTask = 32;

/** The shares of the progress at which the slabs are begun and finished, on the way to the image. */
constexpr double SlabsBegin = 0.35;
constexpr double SlabsEnd = 0.9;

/** Scratch that each worker makes when it first needs it. */
template <typename TMake>
auto
PerWorker(const Workers & workers, TMake make)
{
  using Scratch = decltype(make());
  return [make, all = std::vector<std::optional<Scratch>>(workers.count)](unsigned worker) mutable -> Scratch & {
    return all[worker] ? *all[worker] : all[worker].emplace(make());
  };
}

/** Calls visit(row, first of two lines, scratch) for all lines along x of some rows. */
template <typename TVisitor>
void
ForEachLinePair(std::size_t       rows,
                std::size_t       lines,
                const Harmonics & harmonics,
                const Workers &   workers,
                const TVisitor &  visit)
{
  const std::size_t tasks = DivideUp(lines, LinesPerTask);
  auto              scratchOf = PerWorker(workers, [&] { return Harmonics::Scratch(harmonics); });
  workers.For(rows * tasks, [&](std::size_t task, unsigned worker) {
    const std::size_t first = task % tasks * LinesPerTask;
    for (std::size_t line = first; line < std::min(first + LinesPerTask, lines); line += 2)
    {
      visit(task / tasks, line, scratchOf(worker));
    }
  });
}

/** A slab keeps the cosine and the sine of one line together, and a transform the same part of two lines. */
Wave
Load(const Pair * two)
{
  return { { two[0].real(), two[1].real() }, { two[0].imag(), two[1].imag() } };
}

void
Store(const Wave & wave, Pair * two)
{
  two[0] = { wave.cosine.real(), wave.sine.real() };
  two[1] = { wave.cosine.imag(), wave.sine.imag() };
}

void
MultiplyByHeight(const Grid & places, const Grid & grid, float * image, const Workers & workers)
{
  const double rise = grid.spacing[0] * Dot(grid.axes[0], places.axes[2]);
  workers.For(grid.size[1] * grid.size[2], [&](std::size_t row, unsigned) {
    const double height = places.Local(grid.Point(ToVec3(Extent{ 0, row % grid.size[1], row / grid.size[1] })))[2];
    float *      pixels = image + row * grid.size[0];
    for (int x = 0; x < static_cast<int>(grid.size[0]); ++x)
    {
      pixels[x] *= static_cast<float>(std::abs(height + rise * x));
    }
  });
}
} // namespace

FourierProjector::FourierProjector(const Recording &    recording,
                                   const RadialSource & source,
                                   const Grid &         grid,
                                   FourierLayout        layout)
  : m_Layout(std::move(layout))
  , m_Grid(grid)
  , m_IsOblique(recording.weight == TimeWeight::Universal)
  , m_Spectra(recording, source, m_Layout)
  , m_Slabs(m_Layout)
  , m_Detectors(HarmonicsOfDetectors(m_Layout, 0))
  , m_Points(HarmonicsOfPoints(m_Layout, 0))
  , m_Firsts(static_cast<std::size_t>(m_Layout.axes[0].harmonics))
{
  for (std::size_t m = 0; m < m_Firsts.size(); ++m)
  {
    m_Firsts[m] = m_Slabs.First(m);
  }
}

std::size_t
FourierProjector::Points() const
{
  return m_Layout.axes[0].points.count * m_Layout.axes[1].points.count * m_Layout.axes[2].points.count;
}

void
FourierProjector::LinkTraces(Direction       direction,
                             const float *   input,
                             float *         output,
                             Slabs &         slabs,
                             const Workers & workers) const
{
  const std::size_t  columns = m_Layout.lattice.places.size[0];
  const std::size_t  rows = m_Layout.lattice.places.size[1];
  const auto         wavenumbers = static_cast<std::size_t>(m_Layout.wavenumbers);
  const std::size_t  rowsAtOnce = std::min(DivideUp(DetectorsAtOnce, columns), rows);
  const bool         toImage = direction == Direction::ToImage;
  std::vector<float> spectra(rowsAtOnce * columns * wavenumbers);
  auto               scratchOf = PerWorker(workers, [&] { return m_Spectra.MakeScratch(!toImage); });

  for (std::size_t firstRow = 0; firstRow < rows; firstRow += rowsAtOnce)
  {
    const std::size_t count = std::min(rowsAtOnce, rows - firstRow);
    const auto        filter = [&](std::size_t panel, unsigned worker) {
      const std::size_t   first = panel * PanelWidth;
      const std::size_t * detectors = &m_Layout.lattice.detectorAt[firstRow * columns + first];
      const std::size_t   lanes = std::min(PanelWidth, count * columns - first);
      toImage ? m_Spectra.Apply(input, detectors, lanes, &spectra[first * wavenumbers], scratchOf(worker))
                       : m_Spectra.ApplyTransposed(&spectra[first * wavenumbers], detectors, lanes, output, scratchOf(worker));
    };
    // A wavenumber reaches only the harmonics that are no greater.
    const auto alongX = [&](std::size_t row, std::size_t j, Harmonics::Scratch & scratch) {
      Pair *            line = reinterpret_cast<Pair *>(&spectra[row * columns * wavenumbers + j]);
      const std::size_t stride = wavenumbers / 2;
      const std::size_t harmonics = std::upper_bound(m_Firsts.begin(), m_Firsts.end(), j) - m_Firsts.begin();
      const auto        inSlab = [&](std::size_t m) {
        return &slabs[m][(firstRow + row) * (wavenumbers - m_Firsts[m]) + j - m_Firsts[m]];
      };
      if (toImage)
      {
        m_Detectors.Analyze([&](std::size_t x) { return line[x * stride]; },
                            harmonics,
                            [&](std::size_t m, const Wave & wave) { Store(wave, inSlab(m)); },
                            scratch);
        return;
      }
      m_Detectors.Synthesize([&](std::size_t m) { return Load(inSlab(m)); },
                             harmonics,
                             [&](std::size_t x, const Pair & value) { line[x * stride] = value; },
                             scratch);
    };
    if (toImage)
    {
      workers.For(DivideUp(count * columns, PanelWidth), filter);
    }
    ForEachLinePair(count, wavenumbers, m_Detectors, workers, alongX);
    if (!toImage)
    {
      workers.For(DivideUp(count * columns, PanelWidth), filter);
    }
    workers.Report(static_cast<double>(firstRow + count) / static_cast<double>(rows));
  }
}

void
FourierProjector::Transform(Direction direction, Slabs & slabs, const Workers & workers) const
{
  auto scratchOf = PerWorker(workers, [&] { return SlabTransform::Scratch(m_Slabs); });
  workers.ForAndReport(slabs.size(), [&](std::size_t m, unsigned worker) {
    slabs[m] = direction == Direction::ToImage ? m_Slabs.Apply(m, slabs[m], scratchOf(worker))
                                               : m_Slabs.ApplyTransposed(m, slabs[m], scratchOf(worker));
  });
}

void
FourierProjector::SumAlongX(const Slabs & slabs, float * values, const Workers & workers) const
{
  const std::size_t             depths = m_Layout.axes[2].points.count;
  const std::size_t             width = m_Slabs.Depths();
  const std::array<Offset, 3> & strides = m_Layout.strides;
  ForEachLinePair(m_Layout.axes[1].points.count,
                  depths,
                  m_Points,
                  workers,
                  [&](std::size_t y, std::size_t z, Harmonics::Scratch & scratch) {
                    float * first = values + m_Layout.first + static_cast<Offset>(y) * strides[1] +
                                    static_cast<Offset>(z) * strides[2];
                    float * second = z + 1 < depths ? first + strides[2] : first; // a last one alone is written last
                    m_Points.Synthesize([&](std::size_t m) { return Load(&slabs[m][y * width + z]); },
                                        slabs.size(),
                                        [&](std::size_t x, const Pair & value) {
                                          second[static_cast<Offset>(x) * strides[0]] = value.imag();
                                          first[static_cast<Offset>(x) * strides[0]] = value.real();
                                        },
                                        scratch);
                  });
}

void
FourierProjector::AnalyzeAlongX(const float * values, Slabs & slabs, const Workers & workers) const
{
  const std::size_t             depths = m_Layout.axes[2].points.count;
  const std::size_t             width = m_Slabs.Depths();
  const std::array<Offset, 3> & strides = m_Layout.strides;
  ForEachLinePair(
    m_Layout.axes[1].points.count,
    depths,
    m_Points,
    workers,
    [&](std::size_t y, std::size_t z, Harmonics::Scratch & scratch) {
      const float * first =
        values + m_Layout.first + static_cast<Offset>(y) * strides[1] + static_cast<Offset>(z) * strides[2];
      const float * second = z + 1 < depths ? first + strides[2] : first; // what it gives for a last one is not read
      m_Points.Analyze(
        [&](std::size_t x) {
          return Pair(first[static_cast<Offset>(x) * strides[0]], second[static_cast<Offset>(x) * strides[0]]);
        },
        slabs.size(),
        [&](std::size_t m, const Wave & wave) { Store(wave, &slabs[m][y * width + z]); },
        scratch);
    });
}

void
FourierProjector::Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const
{
  if (part.size != m_Grid.size) // the transforms give the whole grid or nothing
  {
    std::vector<float> whole(Count(m_Grid.size));
    Backproject(traces, m_Grid, whole.data(), workers);
    const Vec3 offset = IndexOf(m_Grid, part.origin);
    ForEachIndex(part.size, [&](const Extent & index, std::size_t n) {
      const auto along = [&](unsigned axis) { return index[axis] + std::lround(offset[axis]); };
      image[n] = whole[Flatten({ along(0), along(1), along(2) }, m_Grid.size)];
    });
    return;
  }
  Slabs slabs(m_Firsts.size());
  workers.For(slabs.size(), [&](std::size_t m, unsigned) {
    slabs[m].resize(m_Layout.lattice.places.size[1] * (static_cast<std::size_t>(m_Layout.wavenumbers) - m_Firsts[m]));
  });
  LinkTraces(Direction::ToImage, traces, nullptr, slabs, workers.Part(0.0, SlabsBegin));
  Transform(Direction::ToImage, slabs, workers.Part(SlabsBegin, SlabsEnd));
  if (m_Layout.isAligned)
  {
    SumAlongX(slabs, image, workers);
  }
  else
  {
    std::vector<float> box(Points());
    SumAlongX(slabs, box.data(), workers);
    SampleBox(m_Layout, box.data(), m_Grid, image, workers);
  }
  if (m_IsOblique)
  {
    MultiplyByHeight(m_Layout.lattice.places, m_Grid, image, workers);
  }
  workers.Report(1.0);
}

void
FourierProjector::Project(const float * image, float * traces, const Workers & workers) const
{
  Slabs slabs(m_Firsts.size());
  workers.For(slabs.size(),
              [&](std::size_t m, unsigned) { slabs[m].resize(m_Layout.axes[1].points.count * m_Slabs.Depths()); });
  if (m_Layout.isAligned)
  {
    AnalyzeAlongX(image, slabs, workers);
  }
  else
  {
    std::vector<float> box(Points());
    SpreadIntoBox(m_Layout, image, m_Grid, box.data(), workers);
    AnalyzeAlongX(box.data(), slabs, workers);
  }
  Transform(Direction::ToTraces, slabs, workers.Part(1.0 - SlabsEnd, 1.0 - SlabsBegin));
  LinkTraces(Direction::ToTraces, nullptr, traces, slabs, workers.Part(1.0 - SlabsBegin, 1.0));
}
} // namespace itk::pat
