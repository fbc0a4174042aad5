// A trace is cut into blocks, whose means keep its slow part. A robust line through them starts from the two ends, and
// comes to rest on the blocks that no wave has moved. Slow waves tilt that line too, so a slope counts as drift only if
// the channels, taken together, also show it *within* the quiet stretch before the waves, or the one after them.
#include "acquisition/TraceFacts.h"

#include "core/Quantile.h"

#include <array>

namespace itk::pat
{
namespace
{
/** Enough for a few blocks before the waves of an object that nearly fills a ring. */
constexpr std::size_t MostBlocks = 40;

/** The fit starts from this many blocks at each end. Their median passes over one, such as the laser's spike. */
constexpr std::size_t EndBlocks = 3;

/** A block is quiet within this many standard deviations of the line. */
constexpr double QuietReach = 3.0;

using BlockValues = std::array<double, MostBlocks>;

/** Weighted least squares. */
class Regression
{
public:
  void
  Add(double x, double y, double weight = 1.0)
  {
    m_Weight += weight;
    m_X += weight * x;
    m_Y += weight * y;
    m_XX += weight * x * x;
    m_XY += weight * x * y;
  }

  /** The variance of the slope is that of a point of weight 1, over this. */
  [[nodiscard]] double
  Leverage() const
  {
    return m_Weight > 0.0 ? std::max(m_XX - m_X * m_X / m_Weight, 0.0) : 0.0;
  }

  [[nodiscard]] Line
  Fit() const
  {
    const double slope = Leverage() > 1e-9 * m_XX ? (m_XY - m_X * m_Y / m_Weight) / Leverage() : 0.0;
    return { m_Weight > 0.0 ? (m_Y - slope * m_X) / m_Weight : 0.0, slope };
  }

private:
  double m_Weight = 0.0;
  double m_X = 0.0;
  double m_Y = 0.0;
  double m_XX = 0.0;
  double m_XY = 0.0;
};

/** One trace's blocks, and the line through the quiet ones. */
class QuietFit
{
public:
  QuietFit(const JudgedTraces & traces, std::size_t detector)
    : m_Samples(traces.weights.size())
    , m_Blocks(std::min(MostBlocks, m_Samples))
  {
    const float * trace = traces.Trace(detector);
    for (std::size_t k = 0; k < m_Blocks; ++k)
    {
      m_Times[k] = 0.5 * static_cast<double>(Begin(k) + Begin(k + 1) - 1);
      m_Means[k] = MeanOf(trace + Begin(k), Begin(k + 1) - Begin(k));
    }
    StartFromTheEnds();
    Settle();
    early = QuietRun(false);
    late = QuietRun(true);
    if (traces.tails && early.Leverage() > 0.0 && late.Leverage() > 0.0)
    {
      AvoidTail(trace, traces.weights);
    }
  }

  /** The standard deviation of a block's mean, if the steps from sample to sample are white noise. */
  [[nodiscard]] double
  BlockNoise(const float * trace) const
  {
    BlockValues variances{};
    for (std::size_t k = 0; k < m_Blocks; ++k)
    {
      const auto length = static_cast<double>(Begin(k + 1) - Begin(k));
      for (std::size_t j = std::max<std::size_t>(Begin(k), 1); j < Begin(k + 1); ++j)
      {
        variances[k] += Square(trace[j] - trace[j - 1] - line.slope) / (2.0 * Square(length));
      }
    }
    return std::sqrt(Median(variances.data(), variances.data() + m_Blocks));
  }

  Line       line;
  double     scatter = 0.0;  /**< The standard deviation of the quiet blocks about the line. */
  double     leverage = 0.0; /**< Of all that the line rests on. */
  Regression early;          /**< The quiet blocks with which the trace begins; perhaps none. */
  Regression late;

private:
  [[nodiscard]] std::size_t
  Begin(std::size_t block) const
  {
    return block * m_Samples / m_Blocks;
  }

  [[nodiscard]] double
  Distance(std::size_t block) const
  {
    return std::abs(m_Means[block] - line.At(m_Times[block]));
  }

  [[nodiscard]] bool
  IsQuiet(std::size_t block) const
  {
    return Distance(block) <= QuietReach * scatter;
  }

  void
  StartFromTheEnds()
  {
    const std::size_t count = std::min(EndBlocks, m_Blocks);
    Regression        ends;
    for (const std::size_t first : { std::size_t{ 0 }, m_Blocks - count })
    {
      BlockValues means = m_Means;
      ends.Add(m_Times[first + count / 2], Median(&means[first], &means[first] + count));
    }
    line = ends.Fit();
  }

  /** By the blocks at the ends, or by all if those lie closer: the waves may fill the middle, or reach an end. */
  void
  MeasureScatter()
  {
    constexpr double SigmaPerMedian = 1.48; // of the size of normal deviates
    constexpr double FloatRounding = 1e-7;
    BlockValues      all{};
    BlockValues      outer{};
    std::size_t      outers = 0;
    double           largest = 0.0;
    for (std::size_t k = 0; k < m_Blocks; ++k)
    {
      all[k] = Distance(k);
      largest = std::max(largest, std::abs(m_Means[k]));
      if (k <= EndBlocks || k + EndBlocks + 1 >= m_Blocks)
      {
        outer[outers++] = all[k];
      }
    }
    const double median =
      std::min(Median(all.data(), all.data() + m_Blocks), Median(outer.data(), outer.data() + outers));
    scatter = std::max(SigmaPerMedian * median, FloatRounding * largest);
  }

  /** Reweighted least squares with Tukey's biweight, whose reach shrinks with the scatter. */
  void
  Settle()
  {
    constexpr int    Rounds = 8;
    constexpr double Reach = 4.685; // in standard deviations: 95 % efficient on normal noise
    MeasureScatter();
    for (int round = 0; round < Rounds && scatter > 0.0; ++round)
    {
      Regression quiet;
      for (std::size_t k = 0; k < m_Blocks; ++k)
      {
        quiet.Add(m_Times[k], m_Means[k], Square(std::max(1.0 - Square(Distance(k) / (Reach * scatter)), 0.0)));
      }
      line = quiet.Fit();
      leverage = quiet.Leverage();
      MeasureScatter();
    }
  }

  /** Quiet blocks in a row, from one end. The outermost two may be loud. */
  [[nodiscard]] Regression
  QuietRun(bool backwards) const
  {
    const auto  block = [&](std::size_t n) { return backwards ? m_Blocks - 1 - n : n; };
    std::size_t n = 0;
    while (n + 1 < std::min(EndBlocks, m_Blocks) && !IsQuiet(block(n)))
    {
      ++n;
    }
    Regression run;
    for (; n < m_Blocks / 2 && IsQuiet(block(n)); ++n)
    {
      run.Add(m_Times[block(n)], m_Means[block(n)]);
    }
    return run;
  }

  /** The late blocks of a 2D wave hold its tail. The weighted mean takes their place: the wave adds nothing to it. */
  void
  AvoidTail(const float * trace, const std::vector<double> & weights)
  {
    std::size_t first = 0;
    while (!IsQuiet(first))
    {
      ++first;
    }
    double total = 0.0;
    double time = 0.0;
    double mean = 0.0;
    for (std::size_t j = Begin(first); j < m_Samples; ++j)
    {
      total += weights[j];
      time += weights[j] * static_cast<double>(j);
      mean += weights[j] * trace[j];
    }
    if (total > 0.0)
    {
      // The weights crowd at the end, so that mean is as noisy as one over about half the blocks.
      Regression both = early;
      both.Add(time / total, mean / total, 0.5 * static_cast<double>(m_Blocks));
      line = both.Fit();
      leverage = both.Leverage();
    }
  }

  std::size_t m_Samples;
  std::size_t m_Blocks;
  BlockValues m_Times{};
  BlockValues m_Means{};
};

/** Over many channels: the share of the lines' slopes that a stretch shows by itself. It is 1 for a drift. */
class Agreement
{
public:
  void
  Add(const QuietFit & fit, const Regression & stretch)
  {
    const double weight = stretch.Leverage() * Square(fit.line.slope);
    m_Shown += stretch.Leverage() * fit.line.slope * stretch.Fit().slope;
    m_Expected += weight;
    m_Variance += weight * Square(fit.scatter);
  }

  /** Each is true only beyond doubt, so neither is for a stretch that is short or noisy. */
  [[nodiscard]] bool
  IsAbove(double share) const
  {
    return m_Shown - Doubt() > share * m_Expected;
  }
  [[nodiscard]] bool
  IsBelow(double share) const
  {
    return m_Shown + Doubt() < share * m_Expected;
  }

  [[nodiscard]] bool
  IsWhole() const
  {
    return IsAbove(1.0 / Slack) && IsBelow(Slack);
  }
  [[nodiscard]] bool
  MayBeWhole() const
  {
    return !IsBelow(1.0 / Slack) && !IsAbove(Slack);
  }

private:
  /** For a drift that bends a little. */
  static constexpr double Slack = 1.5;

  [[nodiscard]] double
  Doubt() const
  {
    return 3.0 * std::sqrt(m_Variance);
  }

  double m_Shown = 0.0;
  double m_Expected = 0.0;
  double m_Variance = 0.0;
};

/** The mean of each trace's first block, or of its last. */
std::vector<double>
EndLevels(const JudgedTraces & traces, bool last)
{
  const std::size_t   length = traces.weights.size() / MostBlocks;
  std::vector<double> levels;
  levels.reserve(traces.channels);
  for (std::size_t i = 0; i < traces.channels; ++i)
  {
    levels.push_back(MeanOf(traces.Trace(i) + (last ? traces.weights.size() - length : 0), length));
  }
  return levels;
}

/** The channels that decide for all, which keeps a scan without drift cheap: of each run of channels, the one whose
 * ends differ most. */
std::vector<std::size_t>
Jury(const std::vector<double> & starts, const std::vector<double> & ends)
{
  constexpr std::size_t    Seats = 64;
  const std::size_t        seats = std::min(Seats, starts.size());
  std::vector<std::size_t> jury;
  for (std::size_t i = 0; i < starts.size(); ++i)
  {
    if (i * seats / starts.size() == jury.size())
    {
      jury.push_back(i);
    }
    else if (std::abs(ends[i] - starts[i]) > std::abs(ends[jury.back()] - starts[jury.back()]))
    {
      jury.back() = i;
    }
  }
  return jury;
}

/** The squares of how far the jury's levels stand out from their neighbours'. Neighbours in space may lie some channels
 * apart, as on a Fibonacci sphere, so this takes the stride at which the levels are smoothest. */
double
SumOfJumps(const std::vector<double> & levels, const std::vector<std::size_t> & jury)
{
  constexpr std::size_t MostStride = 256;
  double                least = 0.0;
  for (std::size_t stride = 1; stride <= std::min(MostStride, levels.size() / 4); ++stride)
  {
    double sum = 0.0;
    for (const std::size_t member : jury)
    {
      const std::size_t i = std::clamp(member, stride, levels.size() - 1 - stride);
      sum += Square(levels[i - stride] - 2.0 * levels[i] + levels[i + stride]) / 6.0; // 6 = 1 + 2^2 + 1
    }
    least = stride == 1 ? sum : std::min(least, sum);
  }
  return least;
}

/** What the jury's traces show. The numbers are sums of squares, or of products. */
struct Evidence
{
  explicit Evidence(const JudgedTraces & traces)
  {
    const std::vector<double>      starts = EndLevels(traces, false);
    const std::vector<std::size_t> jury = Jury(starts, EndLevels(traces, true));
    jumps = SumOfJumps(starts, jury);
    for (const std::size_t detector : jury)
    {
      const QuietFit fit(traces, detector);
      const auto     length = static_cast<double>(traces.weights.size());
      early.Add(fit, fit.early);
      late.Add(fit, fit.late);
      rise += Square(fit.line.slope * length);
      riseError += fit.leverage > 0.0 ? Square(fit.scatter * length) / fit.leverage : 0.0;
      scatter += Square(fit.scatter);
      noise += Square(fit.BlockNoise(traces.Trace(detector)));
      AddSamples(traces.Trace(detector), traces.weights, fit.line);
    }
  }

  Agreement early;
  Agreement late;
  double    rise = 0.0; /**< Of the lines, over the whole recording. */
  double    riseError = 0.0;
  double    scatter = 0.0;
  double    noise = 0.0;
  double    waves = 0.0;         /**< What is left without the lines. */
  double    jumps = 0.0;         /**< Of the first block, from channel to channel. */
  double    startExpected = 0.0; /**< How far a line begins from the trace's mean. */
  double    startShown = 0.0;    /**< That times how far the trace does. */

private:
  void
  AddSamples(const float * trace, const std::vector<double> & weights, const Line & line)
  {
    constexpr std::size_t FirstSamples = 4;
    double                mean = 0.0;
    double                expected = 0.0;
    for (std::size_t j = 0; j < weights.size(); ++j)
    {
      const auto time = static_cast<double>(j);
      mean += weights[j] * trace[j];
      expected -= weights[j] * line.slope * time;
      waves += weights[j] * Square(trace[j] - line.At(time));
    }
    startShown += expected * (MeanOf(trace, FirstSamples) - mean);
    startExpected += Square(expected);
  }
};
} // namespace

std::vector<Line>
FitQuietLines(const JudgedTraces & traces, const Workers & workers)
{
  std::vector<Line> lines(traces.channels);
  workers.For(lines.size(), [&](std::size_t i, unsigned) { lines[i] = QuietFit(traces, i).line; });
  return lines;
}

// The thresholds are empirical. They part drifts from the waves of broad sources, with and without noise, on rings and
// lines, and in recordings that end early.
bool
DriftIsClear(const JudgedTraces & traces)
{
  if (traces.weights.size() < MostBlocks)
  {
    return false;
  }
  const Evidence seen(traces);
  const bool     aboveNoise = seen.rise > Square(5.0) * seen.riseError;
  const bool     matters = seen.rise > Square(0.02) * seen.waves;
  // The wave of a large, even source is itself a ramp. But it starts at its own mean, which a drifting trace does not.
  const bool startsAtMean = std::abs(seen.startShown) < 0.4 * seen.startExpected;
  if (!aboveNoise || !matters || startsAtMean)
  {
    return false;
  }

  constexpr double Confirming = 0.4;
  const bool       confirmed = seen.early.IsAbove(Confirming) || seen.late.IsAbove(Confirming);
  const bool       fitsToNoise = seen.scatter < Square(2.0) * seen.noise || seen.rise > Square(50.0) * seen.riseError;
  const bool       straight = fitsToNoise && seen.early.MayBeWhole() && seen.late.MayBeWhole();

  // Real drifts bend, and so do slow waves. But only a channel's own electronics set it apart from its neighbours.
  const bool electronic = seen.jumps > Square(0.03) * seen.rise && seen.jumps > Square(3.0) * seen.noise;
  const bool steady = !seen.early.IsBelow(Confirming) && !seen.late.IsBelow(0.0);
  return confirmed && (straight || (electronic && (steady || seen.early.IsWhole() || seen.late.IsWhole())));
}
} // namespace itk::pat
