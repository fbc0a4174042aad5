#include "trace/RadialFilter.h"

#include "trace/Abel.h"
#include "trace/BandLimit.h"
#include "trace/Tail.h"

#include <numeric>
#include <utility>

// With K(x) = int k spectrum(k) sin(kx) dk, a short odd kernel, and D(x, t) = K(x - t) + K(x + t):
//   spherical waves    P(r, t) = D(r, t) / (r sqrt(2 pi))
//   cylindrical waves  P(r, t) = (1 / pi) int_r^inf D(x, t) / sqrt(x^2 - r^2) dx
// For sheet data s the cosine transform of t g gives way to -pi int t^2 s(t) Y0(kt) dt. That is the cosine transform of
// u(t) = 2 int_0^t r^2 s(r) / sqrt(t^2 - r^2) dr, so u takes the place of the weighted cylindrical wave.

namespace itk::pat
{
namespace
{
constexpr Offset SplineReach = 7;

/** Turns samples of an even function into the quadratic B-spline coefficients that interpolate them. */
TraceStage
SplinePrefilter(const Span & knots, const Span & radii)
{
  std::vector<double> taps{ std::sqrt(2.0) };
  while (taps.size() <= SplineReach)
  {
    taps.push_back(taps.back() * (std::sqrt(8.0) - 3.0));
  }
  const auto tap = [&taps](Offset lag) { return std::abs(lag) <= SplineReach ? taps[std::abs(lag)] : 0.0; };
  return { BandMatrix(
    knots,
    radii,
    [](Offset i) {
      return Span{ i - SplineReach, i + SplineReach + 1 };
    },
    [&](Offset i, Offset j) { return tap(i - j) + tap(i + j + 1); }) };
}

class FilterBuilder
{
public:
  FilterBuilder(const RadialFilterSpec & spec, const Span & knots, bool splines)
    : m_Spec(spec)
    , m_Splines(splines)
    , m_Cutoff(std::min({ Pi / spec.time.step, 2.0 * Pi / spec.step, spec.source.cutoff }))
    , m_Reach(spec.source.support +
              1.2 * SincReach * Pi / m_Cutoff) // a derivative of the sinc fades later than it does
    , m_Knots(knots)
    , m_Radii(splines ? Span{ std::max<Offset>(knots.begin - SplineReach, 0), knots.end + SplineReach } : knots)
  {}

  TraceFilter
  Build()
  {
    if (m_Spec.wave == WaveModel::Spherical)
    {
      Spherical();
    }
    else if (m_Spec.wave == WaveModel::Cylindrical)
    {
      Cylindrical();
    }
    else if (m_Spec.weight == TimeWeight::None)
    {
      SheetTranspose();
    }
    else
    {
      SheetAsCylindrical();
    }
    if (m_Splines)
    {
      m_Stages.push_back(SplinePrefilter(m_Knots, m_Radii));
    }
    return TraceFilter(std::move(m_Stages), std::move(m_LateTail));
  }

private:
  [[nodiscard]] double
  Radius(Offset index) const
  {
    return Staggered(index) * m_Spec.step;
  }

  /** The weight of time t in the integral; 1 / t is rounded off within a few samples of the pulse. */
  [[nodiscard]] double
  Density(double t) const
  {
    return m_Spec.weight == TimeWeight::Isometric ? t : t / (t * t + Square(m_Spec.time.step));
  }

  [[nodiscard]] std::vector<double>
  SampleWeights(const SampleTimes & time) const
  {
    std::vector<double> weights(time.count);
    for (std::size_t j = 0; j < time.count; ++j)
    {
      const double t = time.At(static_cast<double>(j));
      if (t > -1e-6 * time.step) // nothing is heard before the pulse
      {
        weights[j] = m_Spec.weight == TimeWeight::None ? 1.0 : Density(t) * time.step;
      }
    }
    return weights;
  }

  /** Wavenumbers with the source's band-limited spectrum in their weights, for kernels that vanish beyond `reach`. */
  [[nodiscard]] Quadrature
  Wavenumbers(double reach) const
  {
    const double top = StopBand * m_Cutoff;
    Quadrature   rule = GaussLegendre(16, 0.0, top, Ceil(top * reach / 24.0) + 1);
    for (auto & [k, weight] : rule)
    {
      weight *= m_Spec.source.spectrum(k) * LowPass(k / m_Cutoff);
    }
    return rule;
  }

  /** int k^power spectrum(k) sin(kx) dk for power 1, and the same with the cosine for power 0. */
  [[nodiscard]] SampledFunction
  Kernel(int power) const
  {
    const Quadrature rule = Wavenumbers(m_Reach);
    return { m_Reach, Pi / m_Cutoff / 24.0, [&](double x) {
              double sum = 0.0;
              for (const auto & [k, weight] : rule)
              {
                sum += weight * (power == 1 ? k * std::sin(k * x) : std::cos(k * x));
              }
              return sum;
            } };
  }

  static Span
  SamplesNear(const SampleTimes & time, double t, double reach)
  {
    return { Ceil((t - reach - time.start) / time.step), Floor((t + reach - time.start) / time.step) + 1 };
  }

  /** Adds the stage sum_j weights_j g_j D(x, t_j) scale(x), for x at the staggered `rows`. */
  template <typename TScale>
  void
  Differentiate(const Span & rows, const SampleTimes & time, const std::vector<double> & weights, const TScale & scale)
  {
    const SampledFunction kernel = Kernel(1);
    m_Stages.push_back({ BandMatrix(
      rows,
      { 0, static_cast<Offset>(time.count) },
      [&](Offset i) { return SamplesNear(time, Radius(i), m_Reach); },
      [&](Offset i, Offset j) {
        const double x = Radius(i);
        const double t = time.At(static_cast<double>(j));
        return scale(x) * weights[j] * ((x < t ? -kernel(t - x) : kernel(x - t)) + kernel(x + std::abs(t)));
      }) });
  }

  void
  Spherical()
  {
    Differentiate(
      m_Radii, m_Spec.time, SampleWeights(m_Spec.time), [](double r) { return 1.0 / (r * std::sqrt(2.0 * Pi)); });
  }

  void
  FromCylindricalSamples(const SampleTimes & time, const std::vector<double> & weights)
  {
    const Span between{ std::max<Offset>(m_Radii.begin - SincReach, 0), Ceil((time.End() + m_Reach) / m_Spec.step) };
    Differentiate(between, time, weights, [](double) { return 1.0 / Pi; });
    m_Stages.push_back(AbelIntegral(m_Radii, between));
  }

  /** The tail is sampled until it is smooth and well past every radius, and integrated from there on. */
  [[nodiscard]] double
  LastRoughTime() const
  {
    return std::max(m_Spec.time.End(), Radius(m_Radii.end));
  }

  [[nodiscard]] TailSplit
  Split() const
  {
    const double margin = 1.5 * std::max(m_Reach, SincReach * m_Spec.step);
    return { LastRoughTime() + margin, LastRoughTime() + 2.0 * margin };
  }

  /** Samples of the wave reach to the end of the split; tail(t) gives the weighted wave later, as weights on the data.
   */
  template <typename TTail>
  void
  WithTail(const SampleTimes & time, std::vector<double> weights, const TTail & tail)
  {
    const TailSplit split = Split();
    for (std::size_t j = 0; j < time.count; ++j)
    {
      weights[j] *= split.Early(time.At(static_cast<double>(j)));
    }
    FromCylindricalSamples(time, weights);

    // Long after it has passed, the wave of a small source is that of a point: -spectrum(0) t / (t^2 - r^2)^(3/2).
    // The curvature of the spectrum at 0 adds a multiple of that wave's second derivative.
    const Quadrature                 late = split.Late(LastRoughTime());
    std::vector<std::vector<double>> values;
    for (const QuadratureNode & node : late)
    {
      values.push_back(tail(node.x));
    }
    const double mass = m_Spec.source.spectrum(0.0);
    const double spread = (mass - m_Spec.source.spectrum(0.1 / m_Reach)) / Square(0.1 / m_Reach);
    const Span   nodes{ 0, static_cast<Offset>(late.size()) };
    const Span   samples{ 0, static_cast<Offset>(m_Spec.time.count) };
    m_LateTail.gather = BandMatrix(
      nodes, samples, [&](Offset) { return samples; }, [&](Offset n, Offset j) { return values[n][j]; });
    m_LateTail.scatter = BandMatrix(
      m_Knots,
      nodes,
      [&](Offset) { return nodes; },
      [&](Offset i, Offset n) {
        const auto [t, weight] = late[n];
        const double gap = t * t - Square(Radius(i));
        return -weight * t / (gap * std::sqrt(gap)) * (mass + spread * (15.0 * t * t - 9.0 * gap) / Square(gap));
      });
  }

  void
  Cylindrical()
  {
    SampleTimes time = m_Spec.time;
    if (!m_Spec.completeTail)
    {
      FromCylindricalSamples(time, SampleWeights(time));
      return;
    }
    time.count = Ceil((Split().end - time.start) / time.step) + 1;
    m_Stages.push_back(ContinueCylindrical(m_Spec.time, static_cast<Offset>(time.count)));
    WithTail(time, SampleWeights(time), [this](double t) {
      std::vector<double> weights = TailOfCylindrical(m_Spec.time, t);
      std::transform(
        weights.begin(), weights.end(), weights.begin(), [density = Density(t)](double w) { return density * w; });
      return weights;
    });
  }

  void
  SheetAsCylindrical()
  {
    // The Abel integral works on the staggered grid, so the data are resampled first, without aliasing.
    const SampleTimes & recorded = m_Spec.time;
    const double        step = m_Spec.step;
    std::vector<double> weights = SampleWeights(recorded);
    for (std::size_t j = 0; j < recorded.count; ++j)
    {
      weights[j] *= 2.0 * recorded.At(static_cast<double>(j));
    }
    const double width = std::max(recorded.step, step);
    const double reach = SincReach * width;
    const Span   heard{ std::max<Offset>(Floor((recorded.start - reach) / step), 0),
                      Ceil((recorded.End() + reach) / step) };
    m_Stages.push_back({ BandMatrix(
      heard,
      { 0, static_cast<Offset>(recorded.count) },
      [&](Offset i) { return SamplesNear(recorded, Radius(i), reach); },
      [&, &sinc = SincTable()](Offset i, Offset j) {
        const double t = recorded.At(static_cast<double>(j));
        return weights[j] / width * (sinc(std::abs(Radius(i) - t) / width) + sinc((Radius(i) + std::abs(t)) / width));
      }) });

    // The integral over earlier radii is the transpose of the one over later times.
    const Span times{ std::max<Offset>(m_Radii.begin - SincReach - Ceil(m_Reach / step), 0), Ceil(Split().end / step) };
    m_Stages.push_back(Transpose(AbelIntegral(heard, times)));

    const SampleTimes time{ Radius(times.begin), step, static_cast<std::size_t>(times.Size()) };
    WithTail(time, std::vector<double>(time.count, step), [&](double t) {
      std::vector<double> row = weights;
      for (std::size_t j = 0; j < recorded.count; ++j)
      {
        row[j] /= std::sqrt(t * t - Square(std::max(recorded.At(static_cast<double>(j)), 0.0)));
      }
      return row;
    });
  }

  /** P(r, t) = -(1/2) int spectrum(k) J0(kr) J1(kt) k^2 dk. Far from the detector the Bessel functions are cosines. */
  void
  SheetTranspose()
  {
    const SampleTimes &              time = m_Spec.time;
    const double                     nearField = 1.5 * m_Reach;
    const Quadrature                 rule = Wavenumbers(2.0 * nearField + m_Reach);
    const Span                       nearRadii = m_Radii.Within({ 0, Ceil(nearField / m_Spec.step) });
    const Span                       samples{ 0, static_cast<Offset>(time.count) };
    std::vector<std::vector<double>> ofRadius(nearRadii.Size());
    const Offset                     nearSamples = SamplesNear(time, Radius(nearRadii.end), m_Reach).end;
    std::vector<std::vector<double>> ofTime(nearRadii.Size() > 0 ? samples.Within({ 0, nearSamples }).Size() : 0);
    for (const auto & [k, weight] : rule)
    {
      for (Offset i = nearRadii.begin; i < nearRadii.end; ++i)
      {
        ofRadius[i - nearRadii.begin].push_back(-0.5 * weight * k * k * BesselJ0(k * Radius(i)));
      }
      for (std::size_t j = 0; j < ofTime.size(); ++j)
      {
        ofTime[j].push_back(BesselJ1(k * std::max(time.At(static_cast<double>(j)), 0.0)));
      }
    }
    const SampledFunction odd = Kernel(1);
    const SampledFunction even = Kernel(0);
    m_Stages.push_back({ BandMatrix(
      m_Radii,
      samples,
      [&](Offset i) { return SamplesNear(time, Radius(i), m_Reach); },
      [&](Offset i, Offset j) {
        if (i < nearRadii.end)
        {
          return std::inner_product(ofTime[j].begin(), ofTime[j].end(), ofRadius[i - nearRadii.begin].begin(), 0.0);
        }
        const double r = Radius(i);
        const double t = time.At(static_cast<double>(j));
        return ((r < t ? -odd(t - r) : odd(r - t)) - even(std::abs(r - t)) / (2.0 * t)) / (2.0 * Pi * std::sqrt(r * t));
      }) });
  }

  const RadialFilterSpec & m_Spec;
  bool                     m_Splines;
  double                   m_Cutoff;
  double                   m_Reach; /**< K vanishes beyond this. */
  Span                     m_Knots;
  Span                     m_Radii; /**< Where q is needed. */
  std::vector<TraceStage>  m_Stages;
  FarField                 m_LateTail;
};
} // namespace

TraceFilter
MakeRadialFilter(const RadialFilterSpec & spec, const Span & knots)
{
  return FilterBuilder(spec, knots, true).Build();
}

TraceFilter
MakeRadialSamples(const RadialFilterSpec & spec, const Span & radii)
{
  return FilterBuilder(spec, radii, false).Build();
}
} // namespace itk::pat
