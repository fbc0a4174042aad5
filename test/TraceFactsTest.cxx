// What is measured of traces, against sums written out and against what was put into them.
#include "acquisition/TraceFacts.h"
#include "core/Quantile.h"
#include "phantom/Noise.h"

#include <gtest/gtest.h>

#include <complex>
#include <utility>

namespace
{
using namespace itk::pat;

/** 64 traces of 2048 samples, a microsecond and a millimetre apart. They begin as white noise of variance 1. */
class TraceFacts : public testing::Test
{
protected:
  static constexpr std::size_t Channels = 64;
  static constexpr std::size_t Samples = 2048;

  TraceFacts()
  {
    m_Scan.surface.positions.resize(Channels);
    m_Scan.time = { 0.0, 1.0, Samples };
    m_Scan.soundSpeed = 1000.0;
    std::fill(m_Values.begin(), m_Values.end(), 1.0F);
    AddNoise(m_Values.data(), m_Values.size(), 1.0, 1);
    Change([](double value, std::size_t, double) { return value - 1.0; });
  }

  /** Sets each sample to change(its value, channel, sample). */
  void
  Change(const std::function<double(double, std::size_t, double)> & change)
  {
    for (std::size_t n = 0; n < m_Values.size(); ++n)
    {
      m_Values[n] = static_cast<float>(change(m_Values[n], n / Samples, static_cast<double>(n % Samples)));
    }
  }

  /** The wave of a small ball, which reaches each channel a sample later. It peaks at 0.43. */
  static double
  Pulse(std::size_t channel, double sample, double arrival = 1000.0)
  {
    const double x = (sample - arrival - static_cast<double>(channel)) / 8.0;
    return -x * std::exp(-x * x);
  }

  Acquisition        m_Scan;
  std::vector<float> m_Values = std::vector<float>(Channels * Samples);
  Sinogram           m_Sinogram{ m_Values.data(), Channels, { 0.0, 1.0, Samples } };
};

TEST(Quantiles, AreThoseOfSortedValues)
{
  const std::vector<int> odd{ 40, 0, 30, 10, 20 };
  const std::vector<int> even{ 30, 0, 20, 10 };
  EXPECT_EQ(Median(odd), 20);
  EXPECT_EQ(Median(even), 20);
  EXPECT_EQ(Quantile(even, 0.5), 10);
  EXPECT_EQ(Quantile(odd, 0.0), 0);
  EXPECT_EQ(Quantile(odd, 0.99), 30);
  EXPECT_EQ(Quantile(odd, 1.0), 40);
  EXPECT_EQ(Median(std::vector{ 7 }), 7);
}

TEST_F(TraceFacts, MeanPowerIsThatOfThePlainSum)
{
  constexpr std::size_t            Stretch = 45;
  constexpr std::size_t            Length = 60;
  const std::vector<const float *> stretches = m_Sinogram.From(3).Probes(3); // the last has no partner
  const Powers                     power = MeanPower(stretches, Stretch, HannTaper, Length);
  ASSERT_EQ(power.size(), Length / 2 + 1);
  for (std::size_t k = 0; k < power.size(); ++k)
  {
    double expected = 0.0;
    for (const std::size_t channel : { 10, 32, 53 })
    {
      std::complex<double> sum;
      for (std::size_t j = 0; j < Stretch; ++j)
      {
        const double hann = 0.5 - 0.5 * std::cos(2.0 * Pi * (static_cast<double>(j) + 0.5) / Stretch);
        sum +=
          hann * m_Values[channel * Samples + 3 + j] * std::polar(1.0, 2.0 * Pi * static_cast<double>(j * k) / Length);
      }
      expected += std::norm(sum) / (3.0 / 8.0 * Stretch) / 3.0; // the window's mean square is 3 / 8
    }
    EXPECT_NEAR(power[k], expected, 2e-6);
  }
}

TEST_F(TraceFacts, WhiteNoiseGivesItsVariance)
{
  const Powers power = TracePower(m_Sinogram, 2560);
  const double mean = MeanOf(power.data(), power.size());
  const double scatter = std::sqrt(Dot(power, power) / static_cast<double>(power.size()) - Square(mean));
  EXPECT_NEAR(mean, 1.0, 0.01);
  EXPECT_NEAR(scatter, 0.125, 0.02);
  EXPECT_NEAR(NoiseFloor(power, 1), 1.0, 0.06);
}

TEST_F(TraceFacts, TheFloorPassesOverABandAtTheTop)
{
  const Powers power{ 1, 1, 9, 9, 4, 2, 8, 8, 8, 8, 8, 8, 8, 8, 5, 7 };
  EXPECT_EQ(NoiseFloor(power, 1), 6.0);
  EXPECT_EQ(NoiseFloor(power, 6), 3.0);
}

TEST_F(TraceFacts, NoiseKeepsItsColourBesideWavesAndMuting)
{
  // x[j] + x[j - 1] / 2 has the power 5 / 4 + cos(frequency). Loud waves fill the later two thirds.
  double before = 0.0;
  Change([&](double value, std::size_t, double sample) {
    const double coloured = value + 0.5 * std::exchange(before, value);
    return sample < 200.0 ? 0.0 : coloured * (sample > 800.0 ? 30.0 : 1.0);
  });
  const Powers power = NoisePower(m_Scan, Grid(), m_Values.data());
  ASSERT_EQ(power.size(), 17U);
  for (std::size_t k = 2; k + 1 < power.size(); ++k) // the lowest lose what a trend takes
  {
    EXPECT_NEAR(power[k] / (1.25 + std::cos(Pi * static_cast<double>(k) / 16.0)), 1.0, 0.45) << k;
  }
  EXPECT_NEAR(MeanOf(power.data(), power.size()), 1.25, 0.2);
}

TEST_F(TraceFacts, TheBandEndsAtItsTone)
{
  // A wave of 8 mm, with four times the noise's energy. A lattice needs 4 mm for it, and takes 0.85 of that.
  Change(
    [](double value, std::size_t, double sample) { return value + std::sqrt(8.0) * std::sin(0.25 * Pi * sample); });
  const SignalBand band(m_Scan, m_Values.data());
  EXPECT_NEAR(band.NoiseShare(), 0.2, 0.005);
  EXPECT_NEAR(band.SpacingThatHolds(0.5), 0.85 * 4.0, 0.3);
  EXPECT_NEAR(band.ResolvingSpacing(), 0.85 * 4.0, 0.55);
}

TEST_F(TraceFacts, AFilterTakesTheLowFrequencies)
{
  const auto judged = [&] { return JudgeLowFrequencies(m_Values.data(), Channels, Samples); };
  EXPECT_EQ(judged(), LowFrequencies::Unknown);
  Change([](double, std::size_t i, double sample) { return Pulse(i, sample); });
  EXPECT_EQ(judged(), LowFrequencies::Present);
  Change([](double value, std::size_t i, double sample) { return value - Pulse(i, sample + 1.0); });
  EXPECT_EQ(judged(), LowFrequencies::Missing);
}

TEST_F(TraceFacts, TheSpikeEndsAndTheWavesArriveWhereTheyWerePut)
{
  Change([](double value, std::size_t i, double sample) { return 500.0 + 0.001 * value + Pulse(i, sample); });
  EXPECT_EQ(EndOfSpike(m_Sinogram), 0U);
  Change([](double value, std::size_t, double sample) { return value + (sample > 1.0 && sample < 12.0 ? 0.5 : 0.0); });
  EXPECT_EQ(EndOfSpike(m_Sinogram), 12U);
  EXPECT_EQ(EndOfSpike(m_Sinogram, 20), 20U);
  EXPECT_NEAR(MedianPath(m_Scan, m_Values.data()), 1031.5, 20.0);
}

TEST_F(TraceFacts, DeadAndClippedChannelsAreNamedByTheirNumbers)
{
  Change([](double value, std::size_t i, double sample) {
    const double trace = 0.001 * value + (i == 7 ? 0.0 : Pulse(i, sample));
    return i == 40 ? std::min(trace, 0.2) : trace;
  });
  std::vector<std::size_t> kept(Channels);
  std::iota(kept.begin(), kept.end(), 100);
  const ChannelReport report = JudgeChannels(m_Sinogram, kept, nullptr, {});
  EXPECT_EQ(report.dead, std::vector<std::size_t>{ 107 });
  EXPECT_EQ(report.saturated, std::vector<std::size_t>{ 140 });
}

TEST_F(TraceFacts, QuietLinesPassUnderTheWaves)
{
  const JudgedTraces judged{ m_Sinogram, std::vector(Samples, 1.0 / Samples) };
  Change([](double value, std::size_t, double sample) { return 0.01 * value + (std::abs(sample - 1200.0) < 200.0); });
  EXPECT_FALSE(DriftIsClear(judged));
  const auto drift = [](std::size_t i) {
    return Line{ static_cast<double>(i % 5), 1e-4 * static_cast<double>(i % 7) };
  };
  Change([&](double value, std::size_t i, double sample) { return value + drift(i).At(sample); });
  EXPECT_TRUE(DriftIsClear(judged));
  const std::vector<Line> lines = FitQuietLines(judged, {});
  for (std::size_t i = 0; i < Channels; ++i)
  {
    EXPECT_NEAR(lines[i].start, drift(i).start, 3e-3);
    EXPECT_NEAR(lines[i].slope, drift(i).slope, 3e-6);
  }
}
} // namespace
