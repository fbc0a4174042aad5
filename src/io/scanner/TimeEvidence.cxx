#include "io/scanner/TimeEvidence.h"

#include "core/Math.h"
#include "core/Quantile.h"

#include <numeric>
#include <utility>

namespace itk::pat
{
namespace
{
/** A stretch is long beside a pulse, and short beside a recording. */
constexpr std::size_t MostStretches = 16;
constexpr std::size_t FewestStretches = 4;
constexpr std::size_t LeastPerStretch = 5;

/** The variance of the stretches' powers counts from this many times that of noise. White noise hardly ever passes 3,
 * and the margin is for noise whose neighbouring values are alike. */
constexpr double SignificantVariance = 6.0;

/** Sums over squares of these sides lift a smooth signal out of white noise. */
constexpr std::size_t SmoothingSides[] = { 1, 2, 4 };

/** A matrix as lines along one of its axes. */
struct Lines
{
  float *     values;
  std::size_t count;
  std::size_t length;
  std::size_t lineStride;
  std::size_t stride;

  [[nodiscard]] float &
  At(std::size_t line, std::size_t n) const
  {
    return values[line * lineStride + n * stride];
  }

  [[nodiscard]] Lines
  Across() const
  {
    return { values, length, count, stride, lineStride };
  }
};

/** The mean square by which a few values of the lines differ from that at `first`, which they follow. */
double
LeadingPower(const Lines & lines, std::size_t first = 0)
{
  const std::size_t end = std::min<std::size_t>(lines.length, first + 4);
  double            power = 0.0;
  for (std::size_t line = 0; line < lines.count; ++line)
  {
    for (std::size_t n = first + 1; n < end; ++n)
    {
      power += Square<double>(lines.At(line, n) - lines.At(line, first));
    }
  }
  return power / static_cast<double>(lines.count * (end - first));
}

bool
StartsSilent(const Lines & lines)
{
  // Dead channels are silent too, but then the first line is rough: noise, not a trace.
  double rough = 0.0;
  double whole = 0.0;
  for (std::size_t n = 2; n < lines.length; ++n)
  {
    rough += Square<double>(lines.At(0, n) - lines.At(0, n - 1));
    whole += Square<double>(lines.At(0, n) - lines.At(0, 0));
  }
  constexpr double Silent = 1e-2;
  double           later = 0.0; // beside a laser's spike, the first detectors would seem silent too
  for (std::size_t stretch = 1; stretch < MostStretches; ++stretch)
  {
    later = std::max(later, LeadingPower(lines, stretch * lines.length / MostStretches));
  }
  return LeadingPower(lines) < Silent * std::min(LeadingPower(lines.Across()), later) && rough < 0.5 * whole;
}

void
RemoveMedians(const Lines & lines)
{
  std::vector<float> sorted(lines.length);
  for (std::size_t line = 0; line < lines.count; ++line)
  {
    for (std::size_t n = 0; n < lines.length; ++n)
    {
      sorted[n] = lines.At(line, n);
    }
    const float median = Median(sorted.begin(), sorted.end());
    for (std::size_t n = 0; n < lines.length; ++n)
    {
      lines.At(line, n) -= median;
    }
  }
}

/** The squares of the sums over boxes of `across` lines by `along` values: their total at each place along the lines.
 */
std::vector<double>
BoxPowers(const Lines & lines, std::size_t across, std::size_t along)
{
  std::vector<double> powers(lines.length / along);
  for (std::size_t first = 0; first + across <= lines.count; first += across)
  {
    for (std::size_t place = 0; place < powers.size(); ++place)
    {
      double sum = 0.0;
      for (std::size_t line = first; line < first + across; ++line)
      {
        for (std::size_t n = place * along; n < (place + 1) * along; ++n)
        {
          sum += lines.At(line, n);
        }
      }
      powers[place] += sum * sum;
    }
  }
  return powers;
}

double
Total(const std::vector<double> & values)
{
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/** The modulation after smoothing, and its variance over that which noise would give. A stretch counts by its median,
 * which a few loud channels leave alone. */
std::pair<double, double>
Modulation(const Lines & lines, std::size_t side)
{
  std::vector<double> powers = BoxPowers(lines, side, side);
  if (powers.size() < LeastPerStretch * FewestStretches)
  {
    return { 0.0, 0.0 };
  }
  std::vector<double> levels(std::min(MostStretches, powers.size() / LeastPerStretch));
  for (std::size_t stretch = 0; stretch < levels.size(); ++stretch)
  {
    const auto from = powers.begin() + static_cast<Offset>(stretch * powers.size() / levels.size());
    const auto to = powers.begin() + static_cast<Offset>((stretch + 1) * powers.size() / levels.size());
    levels[stretch] = Median(from, to);
  }
  const auto   stretches = static_cast<double>(levels.size());
  const double mean = Total(levels) / stretches;
  double       variance = 0.0;
  for (const double level : levels)
  {
    variance += mean > 0.0 ? Square(level / mean - 1.0) / stretches : 0.0;
  }
  const std::size_t boxes = powers.size() * (lines.count / side);
  const double ofNoise = Pi * stretches / static_cast<double>(boxes); // a median varies pi / 2 times as much as a mean
  return { std::sqrt(variance), variance / ofNoise };
}

/** A line that is far louder than nine in ten is a faulty channel, and is left out. */
double
Persistence(const Lines & lines, std::size_t run)
{
  constexpr double FarLouder = 10.0;
  const auto line = [&lines](std::size_t n) { return Lines{ &lines.At(n, 0), 1, lines.length, 0, lines.stride }; };
  const auto powers = BoxPowers(lines.Across(), 1, 1);
  std::vector<double> ranked = powers;
  const double        loud = OfRank(ranked.begin(), ranked.end(), 9 * ranked.size() / 10);
  double              power = 0.0;
  double              ofRuns = 0.0;
  for (std::size_t n = 0; n < lines.count; ++n)
  {
    if (powers[n] <= FarLouder * loud)
    {
      power += powers[n];
      ofRuns += Total(BoxPowers(line(n), 1, run));
    }
  }
  return power > 0.0 ? ofRuns / power : 1.0;
}
} // namespace

MatrixEvidence
WeighAxes(std::vector<float> values, std::size_t rows, std::size_t columns)
{
  std::replace_if(
    values.begin(), values.end(), [](float value) { return !std::isfinite(value); }, 0.0F);
  const Lines    alongRows{ values.data(), rows, columns, columns, 1 };
  const Lines    alongColumns = alongRows.Across();
  MatrixEvidence evidence;
  evidence.alongRows.startsSilent = StartsSilent(alongRows);
  evidence.alongColumns.startsSilent = StartsSilent(alongColumns);

  // The channels' offsets, and what all channels pick up at once, would each speak for the wrong axis.
  RemoveMedians(alongRows);
  RemoveMedians(alongColumns);
  double strongest = SignificantVariance;
  for (const std::size_t side : SmoothingSides)
  {
    const auto [ofRows, rowSignificance] = Modulation(alongRows, side);
    const auto [ofColumns, columnSignificance] = Modulation(alongColumns, side);
    if (std::max(rowSignificance, columnSignificance) > strongest)
    {
      strongest = std::max(rowSignificance, columnSignificance);
      evidence.alongRows.modulation = rowSignificance > SignificantVariance ? ofRows : 0.0;
      evidence.alongColumns.modulation = columnSignificance > SignificantVariance ? ofColumns : 0.0;
    }
  }
  // A run is a quarter of its line, which is longer than most pulses.
  evidence.alongRows.persistence = Persistence(alongRows, DivideUp(columns, 4));
  evidence.alongColumns.persistence = Persistence(alongColumns, DivideUp(rows, 4));
  return evidence;
}
} // namespace itk::pat
