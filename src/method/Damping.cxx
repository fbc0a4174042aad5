#include "method/Damping.h"

#include "acquisition/TraceFacts.h"
#include "trace/BandMatrix.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
/** The dampings that are tried. The least lets the gain reach about a thousand, which floats bear. */
constexpr double LeastDamping = 1e-6;
constexpr int    Decades = 7;
constexpr int    StepsPerDecade = 5;

/** Where the response's power is below this, whatever the traces hold is noise, or shows that the response is wrong. */
constexpr double DeafPower = 1e-7;

/** Where the response is weak, signal must exceed the noise's power by this share of it: both are estimates, and the
 * filter would amplify their difference. */
constexpr double Doubt = 1.0;

/** Raises the noise on one side of the band's peak to the power that the traces have there where the transducer is
 * deaf. */
void
RaiseToDeafLevel(const std::vector<double> & gain,
                 const std::vector<double> & power,
                 Span                        side,
                 std::vector<double> &       noise)
{
  double sum = 0.0;
  double count = 0.0;
  for (Offset k = side.begin; k < side.end; ++k)
  {
    sum += gain[k] < DeafPower ? power[k] : 0.0;
    count += gain[k] < DeafPower ? 1.0 : 0.0;
  }
  for (Offset k = side.begin; k < side.end && count > 0.0; ++k)
  {
    noise[k] = std::max(noise[k], gain[k] < DeafPower ? std::max(power[k], sum / count) : sum / count);
  }
}

/** A frequency that the grid shows. */
struct Shown
{
  double weight;     /**< How much it counts in the image. */
  double noiseShare; /**< The share of its noise that does. */
};

std::vector<Shown>
ShownFrequencies(const Acquisition & acquisition, const Grid & grid, const Deconvolution & deconvolution)
{
  // The image takes all of the signal. Of the noise it takes as many degrees of freedom as it has, over the traces'.
  // A small grid is taken for a part of a larger object.
  constexpr double  CornerReach = 1.2; // a grid shows waves somewhat beyond the Nyquist limit of its axes
  const SampleTimes path = acquisition.Path();
  const double      duration = path.step * static_cast<double>(path.count);
  double            side = 0.25 * duration;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    side = std::max(side, static_cast<double>(grid.size[axis]) * grid.spacing[axis]);
  }
  const double       lowest = 2.0 * Pi / (path.step * static_cast<double>(deconvolution.Length()));
  std::vector<Shown> shown;
  for (std::size_t n = 0; n < deconvolution.Power().size(); ++n)
  {
    const double k = lowest * std::max(static_cast<double>(n), 0.5);
    if (n > 0 && k > CornerReach * Pi / SpacingRange(grid).low)
    {
      break;
    }
    const double ofImage = grid.dimension == 2 ? 0.5 * k * Square(side) : Square(k * side) * side / (2.0 * Pi);
    const double ofTraces = static_cast<double>(acquisition.surface.positions.size()) * duration;
    const double weight =
      acquisition.wave == WaveModel::Sheet ? 1.0 / k : 1.0; // sheet data are half a derivative ahead
    shown.push_back({ weight, std::min(ofImage / ofTraces, 1.0) });
  }
  return shown;
}
} // namespace

double
ChooseDamping(const Acquisition &   acquisition,
              const Grid &          grid,
              const Deconvolution & deconvolution,
              const float *         traces)
{
  const std::vector<double> & gain = deconvolution.Power();
  const std::vector<double> & shape = deconvolution.DampingShape();
  const std::vector<Shown>    frequencies = ShownFrequencies(acquisition, grid, deconvolution);
  const Powers                power = TracePower(SinogramOf(acquisition, traces), deconvolution.Length());
  const Powers                quiet = NoisePower(acquisition, grid, traces);
  const auto                  shown = static_cast<Offset>(frequencies.size());
  const Offset                peak = std::min(std::max_element(gain.begin(), gain.end()) - gain.begin(), shown);
  Powers                      noise(shown);
  for (Offset k = 0; k < shown; ++k)
  {
    noise[k] = Interpolate(quiet, static_cast<double>(k) / static_cast<double>(power.size() - 1));
  }
  RaiseToDeafLevel(gain, power, { 0, peak }, noise);
  RaiseToDeafLevel(gain, power, { peak, shown }, noise);

  // Of each frequency the filter restores the share T = gain / (gain + damping). The image's squared error is then
  // (signal (1 - T)^2 + noise T^2) / gain, of which the part that does not depend on T is left out.
  const auto error = [&](double damping) {
    double sum = 0.0;
    for (Offset k = 0; k < shown; ++k)
    {
      const auto [weight, noiseShare] = frequencies[k];
      const double signal = std::max(power[k] - (1.0 + Doubt * (1.0 - std::sqrt(gain[k]))) * noise[k], 0.0);
      const double perGain = 1.0 / (gain[k] + damping * shape[k]);
      const double restored = gain[k] * perGain;
      sum += weight * perGain * (signal * (restored - 2.0) + noiseShare * noise[k] * restored);
    }
    return sum;
  };
  double best = LeastDamping;
  double least = HUGE_VAL;
  for (int step = 0; step <= Decades * StepsPerDecade; ++step)
  {
    const double damping = LeastDamping * std::pow(10.0, static_cast<double>(step) / StepsPerDecade);
    if (const double value = error(damping); value < least)
    {
      best = damping;
      least = value;
    }
  }
  return best;
}
} // namespace itk::pat
