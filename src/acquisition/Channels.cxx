// Which channels are dead, saturated or noisy.
#include "acquisition/TraceFacts.h"

#include "core/Math.h"
#include "core/Quantile.h"
#include "surface/Neighbours.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace itk::pat
{
namespace
{
struct Health
{
  double swing = 0.0; /**< From the least sample to the greatest. */
  bool   clipped = false;
  double leastSwing = 0.0; /**< That of the quietest of its stretches. */
};

/** A trace is cut into so many stretches of time, in the hope that no wave arrives in one of them. */
constexpr std::size_t QuietParts = 8;

/** The least that measure(first sample, count) gives for any of a trace's stretches. */
template <typename TMeasure>
double
LeastOverStretches(const float * trace, std::size_t count, const TMeasure & measure)
{
  const std::size_t length = DivideUp(count, QuietParts);
  double            least = HUGE_VAL;
  for (std::size_t part = 0; part < QuietParts; ++part)
  {
    least = std::min(least, measure(trace + part * (count - length) / (QuietParts - 1), length));
  }
  return least;
}

double
DeviationOf(const float * samples, std::size_t count)
{
  const double mean = MeanOf(samples, count);
  const auto   square = [mean](double sample) { return Square(sample - mean); };
  const double sum = std::transform_reduce(samples, samples + count, 0.0, std::plus<>(), square);
  return std::sqrt(sum / static_cast<double>(count));
}

/** In independent lanes, which the compiler turns into vectors. */
std::pair<float, float>
LeastAndGreatest(const float * trace, std::size_t count)
{
  constexpr std::size_t    Lanes = 32;
  std::array<float, Lanes> low{};
  low.fill(trace[0]);
  std::array<float, Lanes> high = low;
  for (std::size_t first = 0; first < count; first += Lanes)
  {
    for (std::size_t lane = 0, lanes = std::min(Lanes, count - first); lane < lanes; ++lane)
    {
      const float value = trace[first + lane];
      low[lane] = value < low[lane] ? value : low[lane];
      high[lane] = value > high[lane] ? value : high[lane];
    }
  }
  return { *std::min_element(low.begin(), low.end()), *std::max_element(high.begin(), high.end()) };
}

/** True if the trace stays at `rail` for three samples, and meets it at a corner. A smooth peak also stays at one value
 * if it is coarsely quantised, but leaves it by few of the trace's least steps. */
bool
HasFlatTop(const float * trace, std::size_t count, float rail)
{
  const float * end = trace + count;
  float         leastStep = HUGE_VALF;
  for (std::size_t j = 1; j < count; ++j)
  {
    const float step = std::abs(trace[j] - trace[j - 1]);
    leastStep = step > 0.0F ? std::min(leastStep, step) : leastStep;
  }
  for (const float * top = std::search_n(trace, end, 3, rail); top != end;)
  {
    const float * after = std::find_if(top, end, [rail](float value) { return value != rail; });
    if (std::max(std::abs(*(top == trace ? top : top - 1) - rail), std::abs(*std::min(after, end - 1) - rail)) >
        4.5F * leastStep)
    {
      return true;
    }
    top = std::search_n(after, end, 3, rail);
  }
  return false;
}

/** A channel is clipped if it rests at a value that is far out and that it never exceeds. */
Health
Examine(const float * trace, std::size_t count)
{
  const auto [low, high] = LeastAndGreatest(trace, count);
  Health health{ static_cast<double>(high) - low, false };
  health.leastSwing = LeastOverStretches(trace, count, [](const float * stretch, std::size_t length) {
    const auto [least, greatest] = LeastAndGreatest(stretch, length);
    return static_cast<double>(greatest) - least;
  });
  for (const float rail : { low, high })
  {
    const std::size_t resting = std::accumulate(
      trace, trace + count, 0U, [rail](unsigned sum, float value) { return sum + (value == rail ? 1 : 0); });
    if (resting >= 4 && rail != 0.0F && 2 * resting < count)
    {
      const double mean = MeanOf(trace, count);
      health.clipped = health.clipped || (std::abs(rail - mean) > 0.2 * health.swing && HasFlatTop(trace, count, rail));
    }
  }
  return health;
}

/** True if nearly all of a trace's swing comes at its very end: for its neighbours, the wave may come too late. */
bool
EndsInItsWave(const float * trace, std::size_t count, double swing)
{
  constexpr double Quiet = 0.25;
  const auto [low, high] = LeastAndGreatest(trace, count - count / 10);
  return static_cast<double>(high) - low < Quiet * swing;
}

/** A channel is weak if it swings by less than a twentieth of the median. */
std::vector<bool>
WeakChannels(const std::vector<Health> & health)
{
  std::vector<double> swings(health.size());
  std::transform(health.begin(), health.end(), swings.begin(), [](const Health & h) { return h.swing; });
  const double      median = Median(swings);
  std::vector<bool> weak(health.size());
  std::transform(swings.begin(), swings.end(), weak.begin(), [=](double swing) { return swing <= 0.05 * median; });
  return weak;
}

/** Sound fades gradually along an array, while a fault drops at once. So, outwards from the strong channels, a weak one
 * is cleared if it is not much weaker than a live neighbour, or if that neighbour's wave is cut off by the recording's
 * end. */
void
ClearFadingChannels(const Sinogram &            sinogram,
                    const std::vector<Health> & health,
                    const std::vector<Vec3> &   places,
                    std::vector<bool> &         dead)
{
  constexpr std::size_t Neighbours = 9; // with itself: a raster's next ones, or enough of a row to pass some dead ones
  constexpr double      Gradual = 0.3;
  const NeighbourSearch search(places);

  std::vector<std::vector<std::size_t>> weakNeighbours(dead.size());
  for (std::size_t i = 0; i < dead.size(); ++i)
  {
    for (const std::size_t other : dead[i] ? search.Nearest(places[i], Neighbours) : std::vector<std::size_t>())
    {
      weakNeighbours[other].push_back(i);
    }
  }
  std::vector<std::size_t> live;
  std::vector<bool>        cutOff(dead.size());
  for (std::size_t i = 0; i < dead.size(); ++i)
  {
    if (!dead[i] && !weakNeighbours[i].empty())
    {
      live.push_back(i);
      cutOff[i] = EndsInItsWave(sinogram.Trace(i), sinogram.time.count, health[i].swing);
    }
  }
  while (!live.empty())
  {
    const std::size_t from = live.back();
    live.pop_back();
    for (const std::size_t to : weakNeighbours[from])
    {
      if (dead[to] && (cutOff[from] || health[to].swing > Gradual * health[from].swing))
      {
        dead[to] = false;
        cutOff[to] = cutOff[from];
        live.push_back(to);
      }
    }
  }
}

/** A channel is noisy if it is never nearly as quiet as the others, if much of it is that noise, and if the noise
 * exceeds all that a typical channel holds. With less noise than that, the image would lose by going without it. */
std::vector<bool>
NoisyChannels(const Sinogram & sinogram, const std::vector<Health> & health, const std::vector<bool> & dead)
{
  constexpr double      OverOthers = 4.0; // the channels of measured scans differ by up to about 2
  constexpr double      OfItself = 0.5;
  constexpr std::size_t MostTypical = 32;

  std::vector<std::size_t> live;
  std::vector<double>      swings;
  for (std::size_t i = 0; i < health.size(); ++i)
  {
    if (!dead[i])
    {
      live.push_back(i);
      swings.push_back(health[i].leastSwing);
    }
  }
  std::vector<bool> noisy(health.size());
  const double      bound = live.empty() ? 0.0 : OverOthers * Median(swings);
  if (std::none_of(swings.begin(), swings.end(), [bound](double swing) { return swing > bound; }))
  {
    return noisy;
  }
  const std::size_t   samples = sinogram.time.count;
  std::vector<double> deviations(std::min(live.size(), MostTypical));
  for (std::size_t n = 0; n < deviations.size(); ++n)
  {
    deviations[n] = DeviationOf(sinogram.Trace(live[n * live.size() / deviations.size()]), samples);
  }
  const double typical = Median(deviations);
  for (const std::size_t i : live)
  {
    if (health[i].leastSwing > bound)
    {
      const double noise = LeastOverStretches(sinogram.Trace(i), samples, DeviationOf);
      noisy[i] = noise > std::max(typical, OfItself * DeviationOf(sinogram.Trace(i), samples));
    }
  }
  return noisy;
}
} // namespace

ChannelReport
JudgeChannels(const Sinogram &                 sinogram,
              const std::vector<std::size_t> & kept,
              const std::vector<Vec3> *        positions,
              const Workers &                  workers)
{
  std::vector<Health> health(sinogram.channels);
  workers.For(health.size(),
              [&](std::size_t i, unsigned) { health[i] = Examine(sinogram.Trace(i), sinogram.time.count); });

  std::vector<bool> dead = WeakChannels(health);
  if (std::find(dead.begin(), dead.end(), true) != dead.end())
  {
    std::vector<Vec3> places(kept.size());
    std::transform(kept.begin(), kept.end(), places.begin(), [positions](std::size_t row) {
      return positions != nullptr ? (*positions)[row] : Vec3(static_cast<double>(row));
    });
    ClearFadingChannels(sinogram, health, places, dead);
  }
  const std::vector<bool> noisy = NoisyChannels(sinogram, health, dead);
  ChannelReport           report;
  for (std::size_t i = 0; i < health.size(); ++i)
  {
    if (dead[i])
    {
      report.dead.push_back(kept[i]);
    }
    else if (health[i].clipped)
    {
      report.saturated.push_back(kept[i]);
    }
    else if (noisy[i])
    {
      report.noisy.push_back(kept[i]);
    }
  }
  return report;
}
} // namespace itk::pat
