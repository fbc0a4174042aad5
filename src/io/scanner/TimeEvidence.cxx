#include "io/scanner/TimeEvidence.h"

#include "core/Math.h"

#include <numeric>
#include <utility>

namespace itk::pat
{
namespace
{
/** Each is long beside a pulse, and short beside a recording. */
constexpr std::size_t Stretches = 16;

/** The variance of the stretches' powers counts from this many times that of noise. White noise passes 3 in one of
 * 10,000 draws, and the margin is for noise whose neighbouring values are alike. */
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

/** The mean square by which the first few values of the lines differ from their very first. */
double
LeadingPower(const Lines & lines)
{
  const std::size_t leading = std::min<std::size_t>(lines.length, 4);
  double            power = 0.0;
  for (std::size_t line = 0; line < lines.count; ++line)
  {
    for (std::size_t n = 1; n < leading; ++n)
    {
      power += Square<double>(lines.At(line, n) - lines.At(line, 0));
    }
  }
  return power / static_cast<double>(lines.count * leading);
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
  return LeadingPower(lines) < Silent * LeadingPower(lines.Across()) && rough < 0.5 * whole;
}

void
RemoveMeans(const Lines & lines)
{
  for (std::size_t line = 0; line < lines.count; ++line)
  {
    double sum = 0.0;
    for (std::size_t n = 0; n < lines.length; ++n)
    {
      sum += lines.At(line, n);
    }
    const auto mean = static_cast<float>(sum / static_cast<double>(lines.length));
    for (std::size_t n = 0; n < lines.length; ++n)
    {
      lines.At(line, n) -= mean;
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

/** The modulation after smoothing, and its variance over that which noise would give. */
std::pair<double, double>
Modulation(const Lines & lines, std::size_t side)
{
  const std::vector<double> powers = BoxPowers(lines, side, side);
  const double              mean = Total(powers) / static_cast<double>(powers.size());
  const std::size_t         boxesAcross = lines.count / side;
  if (powers.size() < Stretches || !(mean > 0.0))
  {
    return { 0.0, 0.0 };
  }
  double variance = 0.0;
  for (std::size_t stretch = 0; stretch < Stretches; ++stretch)
  {
    const auto   from = static_cast<Offset>(stretch * powers.size() / Stretches);
    const auto   to = static_cast<Offset>((stretch + 1) * powers.size() / Stretches);
    const double power =
      std::accumulate(powers.begin() + from, powers.begin() + to, 0.0) / static_cast<double>(to - from);
    variance += Square(power / mean - 1.0) / Stretches;
  }
  const double ofNoise = 2.0 * Stretches / static_cast<double>(powers.size() * boxesAcross);
  return { std::sqrt(variance), variance / ofNoise };
}

double
Persistence(const Lines & lines, std::size_t run)
{
  const double power = Total(BoxPowers(lines, 1, 1));
  return power > 0.0 ? Total(BoxPowers(lines, 1, run)) / power : 1.0;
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
  RemoveMeans(alongRows);
  RemoveMeans(alongColumns);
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
