#include "trace/Abel.h"

#include "trace/BandLimit.h"

#include <array>

namespace itk::pat
{
namespace
{
/** Radii in one block share their far field, which begins SincReach samples after the block. */
constexpr Offset Block = 32;

/** Rows below this are integrated directly: their stencil would come too near the singularity at t = -r. */
constexpr Offset DirectRows = 24;

/** int_0^inf sinc(x - lag) / sqrt(x) dx, for lags within the sinc's reach. Beyond it the value is 1 / sqrt(lag). */
std::array<double, 2 * SincReach + 1>
HalfIntegralWeights()
{
  std::array<double, 2 * SincReach + 1> weights{};
  for (const auto & [root, weight] : GaussLegendre(8, 0.0, std::sqrt(2.0 * SincReach), 24))
  {
    for (Offset lag = -SincReach; lag <= SincReach; ++lag)
    {
      weights[lag + SincReach] += 2.0 * weight * SincTable()(std::abs(root * root - static_cast<double>(lag)));
    }
  }
  return weights;
}

/** The entries of one of the first rows for times below `end`, by the substitution t = r + s^2. */
std::vector<double>
DirectRow(Offset row, Offset end)
{
  const double        r = Staggered(row);
  std::vector<double> entries(end);
  for (const auto & [s, weight] : GaussLegendre(8, 0.0, std::sqrt(static_cast<double>(end + SincReach - row)), 24))
  {
    const double t = r + s * s;
    const double factor = 2.0 * weight / std::sqrt(t + r);
    for (Offset j = std::max<Offset>(Floor(t) - SincReach, 0); j < std::min(Floor(t) + SincReach + 1, end); ++j)
    {
      entries[j] += factor * (SincTable()(std::abs(t - Staggered(j))) - SincTable()(t + Staggered(j)));
    }
  }
  return entries;
}

struct Exponential
{
  double rate;
  double weight;
};

/** 1 / sqrt(x) as a sum of weight exp(-rate x), to 1e-5 on [least, greatest]: the trapezoid rule in log(rate). */
std::vector<Exponential>
InverseRootSum(double least, double greatest)
{
  constexpr double         Step = 0.8;
  std::vector<Exponential> terms;
  for (double rate = 12.0 / least;
       terms.size() % BandMatrix::GroupRows != 0 || rate * greatest > 0.015 || terms.empty();
       rate *= std::exp(-Step))
  {
    terms.push_back({ rate, Step * std::sqrt(rate / Pi) });
  }
  // The last term stands for all slower ones too, with their total weight and mean rate.
  const double ratio = std::exp(-0.5 * Step);
  terms.back().weight /= 1.0 - ratio;
  terms.back().rate *= (1.0 - ratio) / (1.0 - ratio * ratio * ratio);
  return terms;
}

/** Far from the diagonal the kernel is a sum of exp(-rate (t^2 - r^2)), and each term obeys a recursion over the
 * blocks. */
FarField
AbelFarField(const Span & radii, const Span & times)
{
  const auto farBegin = [&](Offset block) { return radii.begin + (block + 1) * Block + SincReach; };
  if (farBegin(0) >= times.end || radii.Size() == 0)
  {
    return {};
  }
  const auto                     squareAt = [](Offset index) { return Square(Staggered(index)); };
  const std::vector<Exponential> terms = InverseRootSum(squareAt(farBegin(0)) - squareAt(radii.begin + Block - 1),
                                                        squareAt(times.end) - squareAt(radii.begin));
  const auto                     fade = [&](Offset term, Offset from, Offset to) {
    const double exponent = terms[term].rate * (squareAt(to) - squareAt(from));
    return exponent > 16.0 ? 0.0F : std::exp(static_cast<float>(-exponent));
  };

  FarField     far;
  const Offset rank = far.rank = static_cast<Offset>(terms.size());
  const auto   blocks = static_cast<Offset>(DivideUp(radii.Size(), Block));
  const Span   states{ 0, blocks * rank };
  far.gather = BandMatrix(
    states,
    times,
    [&](Offset state) {
      const Offset block = state / rank;
      return Span{ farBegin(block), block + 1 < blocks ? farBegin(block + 1) : times.end };
    },
    [&](Offset state, Offset time) { return fade(state % rank, farBegin(state / rank), time); });
  far.scatter = BandMatrix(
    radii,
    states,
    [&](Offset radius) {
      const Offset block = (radius - radii.begin) / Block;
      return Span{ block * rank, (block + 1) * rank };
    },
    [&](Offset radius, Offset state) {
      const Offset block = (radius - radii.begin) / Block;
      const Offset term = state - block * rank;
      return terms[term].weight * fade(term, radius, farBegin(block));
    });
  for (Offset state = 0; state < states.end - rank; ++state)
  {
    far.decay.push_back(fade(state % rank, farBegin(state / rank), farBegin(state / rank + 1)));
  }
  return far;
}
} // namespace

TraceStage
AbelIntegral(const Span & radii, const Span & times)
{
  static const auto halfIntegral = HalfIntegralWeights();
  const auto        run = [&](Offset row) {
    return Span{ row < DirectRows ? 0 : row - SincReach,
                 radii.begin + ((row - radii.begin) / Block + 1) * Block + SincReach };
  };
  std::vector<std::vector<double>> direct(DirectRows);
  for (Offset row = radii.begin; row < std::min(radii.end, DirectRows); ++row)
  {
    direct[row] = DirectRow(row, row + SincReach + 1);
  }
  // Elsewhere w(t) / sqrt(t + r) is as smooth as w, and is integrated against 1 / sqrt(t - r) with fixed weights.
  const auto entry = [&](Offset row, Offset column) {
    const Offset lag = column - row;
    const auto   sum = static_cast<double>(column + row + 1);
    if (lag > SincReach)
    {
      return 1.0 / std::sqrt(sum * static_cast<double>(lag));
    }
    return row < DirectRows ? direct[row][column] : halfIntegral[lag + SincReach] / std::sqrt(sum);
  };
  return { BandMatrix(radii, times, run, entry), AbelFarField(radii, times) };
}
} // namespace itk::pat
