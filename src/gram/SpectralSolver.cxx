// Solves the Gram equation of an endless lattice by one FFT pass, on a periodic box in which d goes on past its edges.
#include "gram/GramSolver.h"
#include "gram/PeriodicFilter.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace itk::pat
{
namespace
{
/** The box has at least this many more points beyond each edge of the lattice. */
constexpr std::size_t Continued = 6;

/** A point of the lattice along one axis, and its weight. */
struct Term
{
  std::size_t place;
  float       weight;
};

/** For each of the `gap` places that lead from an axis's last point round to its first, the terms that make it up. */
using Continuation = std::vector<std::vector<Term>>;

/** Mirror images of both ends, which meet in a jump. */
Continuation
Mirrored(std::size_t length, std::size_t gap)
{
  Continuation places;
  for (std::size_t after = 0; after < gap; ++after)
  {
    const std::size_t before = gap - 1 - after;
    const std::size_t source =
      after <= before ? length - 1 - std::min(after, length - 1) : std::min(before, length - 1);
    places.push_back({ { source, 1.0F } });
  }
  return places;
}

/** Each end is reflected through its last value, which keeps the slope, and one fades into the other. A wide basis
 * would amplify a mirror's kink and jump; this leaves a fifth of their error. */
Continuation
Smooth(std::size_t length, std::size_t gap)
{
  constexpr double Steepness = 2.6; // the error function has then come within 3e-4 of 1 at the ends
  Continuation     places;
  for (std::size_t after = 0; after < gap; ++after)
  {
    const double along = (2.0 * static_cast<double>(after) + 1.0) / static_cast<double>(gap) - 1.0;
    const auto   ofFirst = static_cast<float>(0.5 + 0.5 * std::erf(Steepness * along));
    const float  ofLast = 1.0F - ofFirst;
    places.push_back({ { length - 1, 2.0F * ofLast },
                       { length - 1 - std::min(after + 1, length - 1), -ofLast },
                       { 0, 2.0F * ofFirst },
                       { std::min(gap - after, length - 1), -ofFirst } });
  }
  return places;
}

class SpectralSolver : public GramSolver
{
public:
  SpectralSolver(const Gram & gram, const Extent & size, const Workers & workers)
    : m_Size(size)
    , m_Box(gram.dimension, Grown(size, 2 * Continued))
    , m_Inverse(Reciprocal(m_Box.Symbol(gram.stencil, workers), 0.5 * gram.bounds.low))
  {
    for (unsigned axis = 0; axis < gram.dimension; ++axis)
    {
      const std::size_t gap = m_Box.Size()[axis] - size[axis];
      m_Beyond[axis] = gram.IsWellConditioned() ? Mirrored(size[axis], gap) : Smooth(size[axis], gap);
    }
    m_Box.Rest();
  }

  SolveReport
  Solve(float * values, const StopRule &, const IterationObserver &, const Workers & workers) override
  {
    m_Box.Wake();
    Load(values, workers);
    m_Box.Apply(m_Inverse, workers);
    m_Box.Store(values, m_Size, workers);
    m_Box.Rest();
    return { StopReason::Direct };
  }

private:
  /** Continues along x, then y, then z. */
  void
  Load(const float * values, const Workers & workers)
  {
    workers.For(m_Size[1] * m_Size[2], [&](std::size_t line, unsigned) {
      const float * source = values + line * m_Size[0];
      float *       next = std::copy_n(source, m_Size[0], m_Box.Row(line % m_Size[1], line / m_Size[1]));
      for (const std::vector<Term> & terms : m_Beyond[0])
      {
        *next = 0.0F;
        for (const auto & [x, weight] : terms)
        {
          *next += weight * source[x];
        }
        ++next;
      }
    });
    workers.For(m_Size[2],
                [&](std::size_t z, unsigned) { ContinueRows(1, [&](std::size_t y) { return m_Box.Row(y, z); }); });
    workers.For(m_Box.Size()[1],
                [&](std::size_t y, unsigned) { ContinueRows(2, [&](std::size_t z) { return m_Box.Row(y, z); }); });
  }

  /** Fills the rows beyond the lattice, among those that rowAt(place) gives along an axis. */
  template <typename TRowAt>
  void
  ContinueRows(unsigned axis, const TRowAt & rowAt) const
  {
    const std::size_t width = m_Box.Size()[0];
    for (std::size_t n = 0; n < m_Beyond[axis].size(); ++n)
    {
      float * row = rowAt(m_Size[axis] + n);
      std::fill_n(row, width, 0.0F);
      for (const Term & term : m_Beyond[axis][n])
      {
        std::transform(row, row + width, rowAt(term.place), row, [&term](float sum, float value) {
          return sum + term.weight * value;
        });
      }
    }
  }

  Extent                      m_Size;
  PeriodicFilter<float>       m_Box;
  std::vector<float>          m_Inverse;
  std::array<Continuation, 3> m_Beyond;
};
} // namespace

std::unique_ptr<GramSolver>
MakeSpectralSolver(const Gram & gram, const Extent & size, const Workers & workers)
{
  return std::make_unique<SpectralSolver>(gram, size, workers);
}
} // namespace itk::pat
