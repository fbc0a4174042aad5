#include "method/Damping.h"

#include "acquisition/TraceFacts.h"
#include "trace/BandMatrix.h"

#include <algorithm>
#include <array>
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

/** The most power that sources can have sent at each frequency, judged by what they sent within the band.
 *
 * A stated band is least true on its flanks, where a wrong gain is divided by. Sources with edges have a spectrum that
 * falls as a known power of the frequency, and none rises faster than a point's. Soft edges lose more than that law
 * within the band; they show as a steeper fall there, and are allowed for. */
class SourceBound
{
public:
  SourceBound(WaveModel wave, const Powers & gain, const Powers & power, const Powers & noise)
    : m_Fall(wave == WaveModel::Sheet ? 1.0 : 2.0)
  {
    constexpr double WithinBand = 0.25; // of the power: half the amplitude
    constexpr double Leakage = 1e-6;    // of the spectrum's peak, into other frequencies
    constexpr double Margin = 3.0;      // for a spectrum's ripple

    std::vector<std::size_t> band;
    for (std::size_t k = 1; k < gain.size(); ++k)
    {
      if (gain[k] >= WithinBand)
      {
        band.push_back(k);
      }
    }
    // The mean frequency and the mean power of the sources, in the band's lower half and in its upper half.
    const double          leaked = Leakage * *std::max_element(power.begin(), power.end());
    const std::size_t     half = band.size() / 2;
    std::array<double, 2> frequency{};
    std::array<double, 2> sent{};
    std::array<double, 2> doubt{};
    for (std::size_t n = 0; n < 2 * half; ++n)
    {
      const std::size_t k = band[n];
      frequency[n / half] += static_cast<double>(k) / static_cast<double>(half);
      sent[n / half] += (power[k] - noise[k]) / gain[k] / static_cast<double>(half);
      doubt[n / half] += (noise[k] + leaked) / gain[k] / static_cast<double>(half);
    }
    if (!(sent[0] > doubt[0] && sent[1] > doubt[1]))
    {
      return; // the sources may be as smooth as they like
    }
    // A Gaussian blur that steepens the fall by s has taken a factor exp(s / 2) of the power.
    const double fall = std::log(sent[0] / sent[1]) / std::log(frequency[1] / frequency[0]);
    m_Frequency = frequency[0];
    m_Power = Margin * sent[0] * std::exp(0.5 * std::max(fall - m_Fall, 0.0));
  }

  [[nodiscard]] double
  At(std::size_t k) const
  {
    const double ratio = std::max(static_cast<double>(k), 0.5) / m_Frequency;
    return m_Power * (ratio < 1.0 ? std::pow(ratio, -m_Fall) : Square(ratio));
  }

private:
  double m_Fall;
  double m_Frequency = 1.0;
  double m_Power = HUGE_VAL;
};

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
  Powers                      noise(power.size());
  for (std::size_t k = 0; k < noise.size(); ++k)
  {
    noise[k] = Interpolate(quiet, static_cast<double>(k) / static_cast<double>(power.size() - 1));
  }
  const SourceBound bound(acquisition.wave, gain, power, noise);
  RaiseToDeafLevel(gain, power, { 0, peak }, noise);
  RaiseToDeafLevel(gain, power, { peak, shown }, noise);

  // Of each frequency the filter restores the share T = gain / (gain + damping). Where the signal exceeds what sources
  // can have sent, only the share c of its amplitude is credible. The image's squared error is then
  // (signal (c - T)^2 + noise T^2) / gain, of which the part that does not depend on T is left out.
  Powers signal(shown);
  Powers credible(shown);
  double share = 1.0; // of the signal's power that is within the bound
  for (Offset k = shown - 1; k >= 0; --k)
  {
    signal[k] = std::max(power[k] - (1.0 + Doubt * (1.0 - std::sqrt(gain[k]))) * noise[k], 0.0);
    const double most = gain[k] * bound.At(k) + noise[k];
    const double own = signal[k] > most ? most / signal[k] : 1.0;
    // The bound is loosest at the lowest frequencies, but a flank that is wrong does not come right further out.
    share = k + 1 < peak ? std::min(share, own) : own;
    // It is generous too, so a signal beyond it is put as far below it. But sources sent at least what was heard.
    credible[k] = std::max(share, std::sqrt(gain[k]));
  }
  const auto error = [&](double damping) {
    double sum = 0.0;
    for (Offset k = 0; k < shown; ++k)
    {
      const auto [weight, noiseShare] = frequencies[k];
      const double perGain = 1.0 / (gain[k] + damping * shape[k]);
      const double restored = gain[k] * perGain;
      sum += weight * perGain * (signal[k] * (restored - 2.0 * credible[k]) + noiseShare * noise[k] * restored);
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
