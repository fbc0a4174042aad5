#include "trace/Tail.h"

namespace itk::pat
{
namespace
{
/** Weights for int_0^E g(tau) sqrt(E^2 - tau^2) / (t^2 - tau^2) dtau, where y^2 = t^2 - E^2. */
std::vector<double>
PoissonWeights(const SampleTimes & recorded, double y)
{
  constexpr std::size_t SingularCells = 64; // near E the kernel is integrated over each cell, not sampled
  const double          end = recorded.End();
  const double          t = std::hypot(end, y);
  const auto            rest = [end](double tau) { return std::sqrt(std::max((end - tau) * (end + tau), 0.0)); };
  const auto            primitive = [&](double tau) {
    return std::atan2(tau, rest(tau)) - y / t * std::atan2(y * tau, t * rest(tau));
  };

  std::vector<double> weights(recorded.count);
  for (std::size_t j = 0; j < recorded.count; ++j)
  {
    const auto   index = static_cast<double>(j);
    const double low = std::max(recorded.At(index - 0.5), 0.0);
    const double high = std::max(recorded.At(index + 0.5), 0.0);
    const double root = rest(recorded.At(index));
    weights[j] = j + SingularCells >= recorded.count ? primitive(high) - primitive(low)
                                                     : (high - low) * root / (y * y + root * root);
  }
  return weights;
}

double
BeyondEnd(const SampleTimes & recorded, double t)
{
  return std::sqrt(std::max((t - recorded.End()) * (t + recorded.End()), 0.0));
}
} // namespace

std::vector<double>
TailOfCylindrical(const SampleTimes & recorded, double t)
{
  const double        y = BeyondEnd(recorded, t);
  std::vector<double> weights = PoissonWeights(recorded, y);
  for (double & weight : weights)
  {
    weight *= -2.0 / Pi * t / y;
  }
  return weights;
}

TraceStage
ContinueCylindrical(const SampleTimes & recorded, Offset count)
{
  // The integral times t^2 is bounded and smooth in log y, so a few Chebyshev nodes give it at every new sample.
  constexpr Offset Nodes = 24;
  const Span       known{ 0, static_cast<Offset>(recorded.count) };
  const auto       yAt = [&](double index) { return BeyondEnd(recorded, recorded.At(index)); };
  // 1 / y is singular at the recording's end. At its harmonic mean over a cell, both it and a constant get their
  // average.
  const auto meanY = [&](double index) {
    return recorded.At(index) * recorded.step / (yAt(index + 0.5) - yAt(index - 0.5));
  };
  const double low = std::log(meanY(static_cast<double>(known.end)));
  const double high = std::log(yAt(static_cast<double>(count)));
  const auto   angle = [](Offset node) { return Pi * (static_cast<double>(node) + 0.5) / Nodes; };

  std::vector<double>              places(Nodes);
  std::vector<std::vector<double>> integrals;
  for (Offset node = 0; node < Nodes; ++node)
  {
    places[node] = 0.5 * (high + low) + 0.5 * (high - low) * std::cos(angle(node));
    integrals.push_back(PoissonWeights(recorded, std::exp(places[node])));
  }
  std::vector<double> continued((count - known.end) * Nodes);
  for (Offset sample = known.end; sample < count; ++sample)
  {
    const auto   index = static_cast<double>(sample);
    const double place = std::log(meanY(index));
    double *     row = &continued[(sample - known.end) * Nodes];
    double       sum = 0.0;
    for (Offset node = 0; node < Nodes; ++node) // the barycentric formula
    {
      const double gap = place - places[node];
      row[node] = (node % 2 == 0 ? 1.0 : -1.0) * std::sin(angle(node)) / (gap == 0.0 ? 1e-100 : gap);
      sum += row[node];
    }
    const double factor = -2.0 / Pi * recorded.At(index) / meanY(index);
    for (Offset node = 0; node < Nodes; ++node)
    {
      row[node] *= factor / sum * (Square(recorded.End()) + std::exp(2.0 * places[node])) /
                   (Square(recorded.End()) + Square(meanY(index)));
    }
  }

  const Span nodes{ 0, Nodes };
  const Span all{ 0, count };
  return { BandMatrix(
             all,
             known,
             [](Offset j) {
               return Span{ j, j + 1 };
             },
             [](Offset, Offset) { return 1.0; }),
           { BandMatrix(
               nodes, known, [&](Offset) { return known; }, [&](Offset node, Offset j) { return integrals[node][j]; }),
             BandMatrix(
               all,
               nodes,
               [&](Offset j) { return j < known.end ? Span{} : nodes; },
               [&](Offset j, Offset node) { return continued[(j - known.end) * Nodes + node]; }) } };
}

double
TailSplit::Early(double t) const
{
  const double u = std::clamp((t - begin) / (end - begin), 0.0, 1.0);
  return 1.0 - u * u * u * (10.0 - 15.0 * u + 6.0 * u * u);
}

Quadrature
TailSplit::Late(double smoothFrom) const
{
  Quadrature rule = GaussLegendre(8, begin, end);
  for (auto & [t, weight] : rule)
  {
    weight *= 1.0 - Early(t);
  }
  const double last = 2.0 * end;
  for (const auto & [logGap, weight] : GaussLegendre(12, std::log(end - smoothFrom), std::log(last - smoothFrom)))
  {
    rule.push_back({ smoothFrom + std::exp(logGap), weight * std::exp(logGap) });
  }
  for (const auto & [inverse, weight] : GaussLegendre(4, 0.0, 1.0 / last))
  {
    rule.push_back({ 1.0 / inverse, weight / Square(inverse) });
  }
  return rule;
}
} // namespace itk::pat
