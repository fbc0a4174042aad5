#include "wave/WaveOperator.h"

#include "core/Grids.h"
#include "core/Memory.h"
#include "fourier/FourierProjector.h"
#include "trace/BandLimit.h"
#include "wave/ProjectorChoice.h"

#include <utility>

namespace itk::pat
{
namespace
{
/** Half a pixel lets the kernel use permutes. Its interpolation errors, up to 1 % on the shortest waves, average out
 * over many detectors. A small problem has no such average, but can afford finer steps. A simulation needs them at any
 * size: there the table's aliases beat with the lattice's, in the traces of detectors that look along its diagonals. */
double
TableStep(double pixel, const Recording & recording, const Grid & grid, unsigned refinement)
{
  if (refinement == 0)
  {
    const double updates = PointCount(grid) * static_cast<double>(recording.positions.size());
    refinement = recording.weight == TimeWeight::None ? 6 : (updates < 1e6 ? 4 : (updates < 8e6 ? 2 : 1));
  }
  // A small part of a sample resolves all that the data hold.
  return std::max(0.5 * pixel / refinement, 0.25 * recording.time.step / std::min(refinement, 2U));
}

/** The pixel, halved until a table at half that step misses only a ripple of the source's spectrum (empirical: 3e-4).
 */
double
ResolvedLength(const RadialSource & source, double pixel)
{
  const double tolerated = 3e-4 * std::abs(source.spectrum(0.0));
  for (int halvings = 0; halvings < 3; ++halvings, pixel *= 0.5)
  {
    double ripple = 0.0;
    for (int n = 0; n <= 16; ++n)
    {
      ripple = std::max(ripple, std::abs(source.spectrum(2.0 * Pi / pixel * (1.0 + n / 32.0))));
    }
    if (ripple <= tolerated)
    {
      break;
    }
  }
  return pixel;
}

double
PointSpectrum(unsigned dimension)
{
  return std::pow(2.0 * Pi, -0.5 * dimension);
}

/** The width, in fine steps, of the Gaussians that carry a generator. Their aliases stay below 3e-4 up to half of the
 * fine grid's Nyquist limit, and dividing by their spectrum amplifies rounding errors by less than ten. */
constexpr double CarrierWidth = 0.9;

/** The integrals of phi against Gaussians of unit mass at the multiples of `step`, axis by axis. */
Stencil
CarrierWeights(const Basis & basis, double step, Offset reach, double scale)
{
  const unsigned      dimension = basis.dimension;
  const Quadrature    rule = GaussLegendre(4, -basis.support, basis.support, dimension == 2 ? 96 : 24);
  const auto          taps = static_cast<std::size_t>(2 * reach + 1);
  std::vector<double> gaussians;
  for (Offset n = -reach; n <= reach; ++n)
  {
    for (const auto & [x, weight] : rule)
    {
      gaussians.push_back(weight * std::exp(-0.5 * Square((x / step - static_cast<double>(n)) / CarrierWidth)) /
                          (CarrierWidth * std::sqrt(2.0 * Pi)));
    }
  }
  Extent              size{ rule.size(), rule.size(), dimension == 3 ? rule.size() : 1 };
  std::vector<double> values(Count(size));
  ForEachIndex(size, [&](const Extent & i, std::size_t flat) {
    values[flat] = basis.value({ rule[i[0]].x, rule[i[1]].x, dimension == 3 ? rule[i[2]].x : 0.0 });
  });
  for (unsigned axis = 0; axis < dimension; ++axis)
  {
    Extent reduced = size;
    reduced[axis] = taps;
    std::vector<double> sums(Count(reduced));
    ForEachIndex(reduced, [&](Extent i, std::size_t flat) {
      const double * gaussian = &gaussians[i[axis] * rule.size()];
      for (i[axis] = 0; i[axis] < rule.size(); ++i[axis])
      {
        sums[flat] += gaussian[i[axis]] * values[Flatten(i, size)];
      }
    });
    values = std::move(sums);
    size = reduced;
  }
  const double negligible = 1e-7 * std::abs(*std::max_element(values.begin(), values.end(), [](double a, double b) {
                              return std::abs(a) < std::abs(b);
                            }));
  std::size_t  next = 0;
  return MakeStencil(AlongAxes(dimension, reach), [&](const Shift &) {
    const double value = values[next++];
    return std::abs(value) > negligible ? scale * value : 0.0;
  });
}
} // namespace

WaveOperator::WaveOperator(Recording recording, const Basis & basis, const Grid & lattice, unsigned refinement)
  : m_Grid(lattice)
  , m_FramesAtOnce(FramesAtOnce(recording.positions.size(), recording.time.count, lattice))
{
  const double pixel = LatticeStep(lattice);
  if (!basis.spectrum)
  {
    PlanOnFinerGrid(std::move(recording), basis, refinement);
    return;
  }
  const double       scale = pixel / basis.shift;
  const double       amplitude = std::pow(scale, 0.5 * lattice.dimension);
  const RadialSource source{ [&](double k) { return amplitude * basis.spectrum(scale * k); },
                             scale * basis.support,
                             HUGE_VAL };
  const double       step = TableStep(ResolvedLength(source, pixel), recording, lattice, refinement);
  PlanProjector(std::move(recording), source, lattice, step);
}

WaveOperator::WaveOperator(Recording recording, const Grid & grid, double mass, double cutoff, unsigned refinement)
  : m_Grid(grid)
  , m_FramesAtOnce(FramesAtOnce(recording.positions.size(), recording.time.count, grid))
{
  PlanPoints(std::move(recording), grid, mass, cutoff, refinement);
}

WaveOperator::WaveOperator(Recording recording, const Grid & grid, unsigned refinement)
  : m_Grid(grid)
  , m_FramesAtOnce(FramesAtOnce(recording.positions.size(), recording.time.count, grid))
{
  // The band is a ball, so coarse axes are first interpolated to about the spacing of the finest.
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    m_Subdivision[axis] = Ceil(grid.spacing[axis] / std::max(SpacingRange(grid).low, recording.time.step) - 0.2);
    m_Subdivision[axis] = std::clamp<Offset>(m_Subdivision[axis], 1, 16);
    m_Margin[axis] = m_Subdivision[axis] > 1 ? SincReach * m_Subdivision[axis] : 0;
  }
  if (m_Margin != Shift{})
  {
    m_Weights = Moved(MakeStencil(m_Margin,
                                  [this](const Shift & shift) {
                                    const auto along = [&](unsigned axis) {
                                      return WindowedSinc(ToVec3(shift)[axis] / ToVec3(m_Subdivision)[axis]);
                                    };
                                    return along(0) * along(1) * along(2);
                                  }),
                      m_Margin);
  }
  const Grid finer = Finer(grid);
  PlanPoints(std::move(recording), finer, CellMeasure(finer), Pi / SpacingRange(finer).high, refinement);
}

void
WaveOperator::PlanProjector(Recording recording, const RadialSource & source, const Grid & grid, double step)
{
  if (std::optional<FourierLayout> layout = ChooseFourier(recording, source, grid, step))
  {
    m_Projector = std::make_unique<FourierProjector>(recording, source, grid, std::move(*layout));
    return;
  }
  auto radial = std::make_unique<RadialProjector>(std::move(recording), source, grid, step);
  m_Radial = radial.get();
  m_Projector = std::move(radial);
}

void
WaveOperator::PlanPoints(Recording recording, const Grid & grid, double mass, double cutoff, unsigned refinement)
{
  const RadialSource source{ [&](double) { return mass * PointSpectrum(grid.dimension); }, 0.0, cutoff };
  const double       finest =
    1.6 * Pi / std::min(cutoff, Pi / recording.time.step); // keeps the band below the table's Nyquist limit
  const double step = TableStep(std::min(SpacingRange(grid).high, finest), recording, grid, refinement);
  PlanProjector(std::move(recording), source, grid, step);
}

void
WaveOperator::PlanOnFinerGrid(Recording recording, const Basis & basis, unsigned refinement)
{
  constexpr double Band = 0.65; // the share of the fine grid's frequencies that is used
  const unsigned   dimension = m_Grid.dimension;
  const double     pixel = m_Grid.spacing[0];
  const double     scale = pixel / basis.shift;
  // Such a generator's spectrum reaches far beyond the lattice's band. There it is used only as far as the detectors
  // are dense enough: else it would collect nothing but streaks, which the Gram solve amplifies.
  const double cutoff = std::min(Pi / recording.time.step, std::max(recording.sampledWavenumber, 1.1 * Pi / pixel));
  const Offset subdivision = std::clamp<Offset>(Ceil(cutoff * pixel / (Band * Pi)), 1, dimension == 2 ? 4 : 2);
  const double fine = pixel / static_cast<double>(subdivision);
  const Offset margin = Ceil(scale * basis.support / fine + 4.5 * CarrierWidth);
  m_Subdivision = AlongAxes(dimension, subdivision, 1);
  m_Margin = AlongAxes(dimension, margin);
  m_Weights = Moved(CarrierWeights(basis, fine / scale, margin, std::pow(scale, 0.5 * dimension)), m_Margin);
  const RadialSource source{ [&](double k) {
                              return PointSpectrum(dimension) * std::exp(0.5 * Square(CarrierWidth * fine * k));
                            },
                             2.0 * fine,
                             std::min(cutoff, Band * Pi / fine) };
  const double step = TableStep(fine, recording, Finer(m_Grid), refinement);
  PlanProjector(std::move(recording), source, Finer(m_Grid), step);
}

Grid
WaveOperator::Finer(const Grid & grid) const
{
  Grid finer = grid;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    finer.size[axis] = (grid.size[axis] - 1) * m_Subdivision[axis] + 1 + 2 * m_Margin[axis];
    finer.spacing[axis] /= static_cast<double>(m_Subdivision[axis]);
  }
  finer.origin = finer.Point(-1.0 * ToVec3(m_Margin));
  RequireMemory(4.0 * PointCount(finer), "The finer grid for this basis or spacing", "Use a smaller grid.");
  return finer;
}

void
WaveOperator::Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const
{
  if (m_Weights.empty())
  {
    m_Projector->Backproject(traces, part, image, workers);
    return;
  }
  const Grid         finer = Finer(part);
  std::vector<float> fine(Count(finer.size));
  m_Projector->Backproject(traces, finer, fine.data(), workers);
  Correlate(m_Weights, m_Subdivision, fine.data(), finer.size, image, part.size, workers);
}

void
WaveOperator::Backproject(const std::vector<Frame> & frames,
                          const Grid &               part,
                          const Workers &            workers,
                          double                     share,
                          const Finish &             finish) const
{
  for (std::size_t first = 0; first < frames.size();)
  {
    // A bundle costs the same however full it is. And a finer grid for every frame would take too much memory.
    const std::size_t available = std::min(m_FramesAtOnce, frames.size() - first);
    const bool        together = 2 * available >= BundleWidth && m_Weights.empty() && m_Radial != nullptr;
    const std::size_t count = together ? available : 1;

    const Workers group = workers.Items(first, count, frames.size());
    const auto    done = [&](std::size_t n) { finish(first + n, group.Part(share, 1.0).Items(n, 1, count)); };
    if (together)
    {
      const std::vector<Frame> bundle(&frames[first], &frames[first] + count);
      m_Radial->BackprojectTogether(bundle, part, group.Part(0.0, share), done);
    }
    else
    {
      Backproject(frames[first].traces, part, frames[first].image, group.Part(0.0, share));
      done(0);
    }
    first += count;
  }
}

void
WaveOperator::Project(const float * image, float * traces, const Workers & workers) const
{
  if (m_Weights.empty())
  {
    m_Projector->Project(image, traces, workers);
    return;
  }
  const Grid         finer = Finer(m_Grid);
  std::vector<float> fine(Count(finer.size));
  Spread(m_Weights, m_Subdivision, fine.data(), finer.size, image, m_Grid.size, workers);
  m_Projector->Project(fine.data(), traces, workers);
}
} // namespace itk::pat
