// Offsets, drifts, a constant phase, and dead and saturated channels, against closed forms.
#include "Recording.h"

namespace
{
using namespace test;
using Baseline = itk::PhotoacousticEnums::Baseline;
using Channels = Preparation::DetectorListType;

const exact::Trace Times = exact::Steps(360, 1.0 / 125.0);

Recording
Surrounding(Wave wave, const exact::Sources & sources = {})
{
  const bool      volume = wave == Wave::Spherical;
  const Recording scanner{ volume ? exact::Sphere(400, 1.0) : exact::Ring(96, 1.0), wave, 125.0, 1000.0 };
  const auto &    usual = volume ? BlobsInSpace : Blobs;
  return scanner.Hearing(sources.empty() ? usual : sources, Times.size());
}

Pixels
ImageAfter(Preparation * preparation)
{
  if (preparation->GetWaveModel() == Wave::Spherical)
  {
    return Result(Reconstruct(preparation, Blank<3>(24, 0.06)));
  }
  return Result(Reconstruct(preparation, Blank<2>(64, 0.025)));
}

Pixels
ImageWith(Baseline baseline, const Recording & recording)
{
  const auto preparation = recording.Prepare();
  preparation->SetBaseline(baseline);
  return ImageAfter(preparation);
}

bool
RemovesADrift(const Recording & recording)
{
  const auto preparation = recording.Prepare();
  preparation->Update();
  return Dot(preparation->GetSlopes(), preparation->GetSlopes()) > 0.0;
}

/** Adds extra(detector, sample) to each sample. */
Recording
Plus(Recording recording, const std::function<double(std::size_t, std::size_t)> & extra)
{
  for (std::size_t d = 0; d < recording.traces.size(); ++d)
  {
    for (std::size_t n = 0; n < recording.traces[d].size(); ++n)
    {
      recording.traces[d][n] += extra(d, n);
    }
  }
  return recording;
}

enum class Drift
{
  SharedFromZero,
  EitherWayWithOffsets,
  Falling,
  OneChannel
};

/** `size` is in units of the traces' peak. */
Recording
Drifting(const Recording & recording, Drift drift, double size = 1.0)
{
  const exact::Sinogram each = exact::WhiteNoise(recording.traces.size(), 2, 4);
  const double          peak = exact::Peak(recording.traces);
  return Plus(recording, [&](std::size_t d, std::size_t n) {
    const double     ramp = Times[n] / Times.back();
    const std::array lines{
      ramp, each[d][0] * ramp + 20.0 * each[d][1], (1.0 + 0.3 * each[d][0]) * (0.5 - ramp), d == 37 ? 10.0 * ramp : 0.0
    };
    return size * peak * lines[static_cast<std::size_t>(drift)];
  });
}

class Baselines : public testing::TestWithParam<Wave>
{};
INSTANTIATE_TEST_SUITE_P(Preparation, Baselines, testing::Values(Wave::Cylindrical, Wave::Sheet, Wave::Spherical));

TEST_P(Baselines, ADriftIsRemoved)
{
  for (const auto & [noise, bound] : { std::pair{ 0.0, 2e-3 }, { 0.1, 0.02 } })
  {
    const Recording steady = Surrounding(GetParam()).Noisy(noise);
    const Pixels    expected = ImageWith(Baseline::Keep, steady);
    for (const Drift drift : { Drift::SharedFromZero, Drift::EitherWayWithOffsets, Drift::Falling, Drift::OneChannel })
    {
      SCOPED_TRACE(testing::Message() << "noise " << noise << ", drift " << static_cast<int>(drift));
      const Recording raw = Drifting(steady, drift);
      EXPECT_LT(RelativeError(ImageWith(Baseline::Automatic, raw), expected), bound);
      EXPECT_TRUE(RemovesADrift(raw));
    }
  }
}

TEST_P(Baselines, SlowWavesAreNoDrift)
{
  for (const double sigma : { 0.1, 0.25, 0.5 })
  {
    const Recording whole = Surrounding(GetParam(), { { { 0.1 }, sigma } });
    for (const std::size_t samples : { 360, 260, 180 })
    {
      for (const double noise : { 0.0, 0.3 })
      {
        EXPECT_FALSE(RemovesADrift(whole.Part(0, samples).Noisy(noise))) << sigma << ", " << samples << ", " << noise;
      }
    }
  }
}

TEST_P(Baselines, LinearRemovesALineTooFaintToStandClearAndLeavesTheWaves)
{
  const Recording steady = Surrounding(GetParam());
  const Pixels    expected = ImageWith(Baseline::Keep, steady);
  EXPECT_EQ(ImageWith(Baseline::Automatic, steady), expected);
  const Recording raw = Drifting(steady, Drift::Falling, 5e-4);
  EXPECT_LT(RelativeError(ImageWith(Baseline::Linear, raw), expected),
            0.5 * RelativeError(ImageWith(Baseline::Keep, raw), expected));
}

TEST(Preparation, RemovesOffsetsAndNothingElse)
{
  const exact::Sinogram each = exact::WhiteNoise(96, 1, 2);
  for (const Wave wave : { Wave::Cylindrical, Wave::Sheet })
  {
    for (const auto & [noise, bound] : { std::pair{ 0.0, 6e-6 }, { 0.3, 0.02 } })
    {
      SCOPED_TRACE(testing::Message() << wave << ", noise " << noise);
      const Recording whole = Surrounding(wave).Part(0, 300).Noisy(noise);
      const Pixels    untouched = ImageWith(Baseline::Keep, whole);
      EXPECT_EQ(ImageWith(Baseline::Automatic, whole), untouched);
      EXPECT_EQ(ImageWith(Baseline::Automatic, whole.Part(0, 140)), ImageWith(Baseline::Keep, whole.Part(0, 140)));
      for (const double size : { 0.5, 100.0 })
      {
        const double    scale = size * exact::Deviation(whole.traces);
        const Recording shifted = Plus(whole, [&](std::size_t d, std::size_t) { return scale * (1.0 + each[d][0]); });
        EXPECT_LT(RelativeError(ImageWith(Baseline::Automatic, shifted), untouched), bound) << size;
      }
    }
  }
}

TEST(Preparation, FindsADriftPastASpikeAndInALateRecording)
{
  for (const Wave wave : { Wave::Cylindrical, Wave::Sheet })
  {
    SCOPED_TRACE(wave);
    const Pixels steady = ImageWith(Baseline::Automatic, Surrounding(wave));
    Recording    raw = Drifting(Surrounding(wave), Drift::Falling);
    EXPECT_LT(RelativeError(ImageWith(Baseline::Automatic, raw.Part(10, 360)), steady), 2e-3);
    for (exact::Trace & trace : raw.traces)
    {
      std::fill_n(trace.begin() + 1, 4, 30.0);
    }
    const auto muted = raw.Prepare();
    muted->SetMuteBefore(0.04);
    EXPECT_LT(RelativeError(ImageAfter(muted), steady), 2e-3);
    EXPECT_TRUE(RemovesADrift(raw));
  }
}

TEST(Preparation, RemovesMostOfADriftThatBends)
{
  const Recording       clean = Surrounding(Wave::Sheet);
  const exact::Sinogram each = exact::WhiteNoise(96, 1, 5);
  const double          peak = exact::Peak(clean.traces);
  const Recording       raw = Plus(clean.Noisy(0.05), [&](std::size_t d, std::size_t n) {
    return peak * (2.0 + 0.5 * each[d][0]) * std::exp(-Times[n] / 4.0);
  });
  const Pixels          steady = ImageWith(Baseline::Automatic, clean);
  EXPECT_LT(RelativeError(ImageWith(Baseline::Automatic, raw), steady),
            0.25 * RelativeError(ImageWith(Baseline::Mean, raw), steady));
}

TEST(Preparation, TheRampOfALargeBallIsNoDrift)
{
  const Recording silent = Surrounding(Wave::Spherical).Hearing({}, 252);
  for (const double radius : { 0.6, 0.9, 0.96 })
  {
    const Recording ball = Plus(silent, [radius](std::size_t, std::size_t n) {
      return std::abs(1.0 - Times[n]) < radius ? 0.5 * (1.0 - Times[n]) : 0.0;
    });
    for (const double noise : { 0.0, 0.3 })
    {
      const Pixels image = ImageWith(Baseline::Automatic, ball.Noisy(noise));
      double       middle = 0.0;
      for (std::size_t n = 0; n < 64; ++n)
      {
        middle += image[(10 + n % 4) + 24 * (10 + n / 4 % 4) + 24 * 24 * (10 + n / 16)] / 64.0;
      }
      EXPECT_NEAR(middle, 1.0, 0.05) << radius << ", " << noise;
    }
  }
}

TEST(Preparation, LinearTakesTheShortestTraces)
{
  for (const std::size_t samples : { 2, 3, 7, 41 })
  {
    const Recording silent = Recording{ exact::Ring(8, 1.0), Wave::Cylindrical, 1.0, 1000.0 }.Hearing({}, samples);
    const auto      preparation =
      Plus(silent, [](std::size_t d, std::size_t n) { return static_cast<double>((d + 1) * (n + 3)); }).Prepare();
    preparation->SetBaseline(Baseline::Linear);
    EXPECT_LT(exact::Peak({ Result(Reconstruct(preparation, Blank<2>(8, 0.1))) }), 1e-4) << samples;
  }
}

TEST(Preparation, AddsAPhase)
{
  const Recording silent = Surrounding(Wave::Cylindrical).Hearing({}, 360);
  const auto      pulses = [&](double degrees) {
    return Plus(silent, [degrees](std::size_t d, std::size_t n) {
      const double envelope = std::exp(-std::pow((Times[n] - 0.7 - 0.6 * static_cast<double>(d) / 95.0) / 0.12, 2));
      return envelope * std::cos(2.0 * Pi * 12.0 * Times[n] + degrees * Pi / 180.0);
    });
  };
  for (const double degrees : { 45.0, -90.0, 180.0, 400.0 })
  {
    const auto turned = pulses(0.0).Prepare();
    turned->SetPhase(degrees);
    EXPECT_LT(RelativeError(ImageAfter(turned), ImageAfter(pulses(degrees).Prepare())), 1e-5) << degrees;
  }
}

TEST(Preparation, ThePhaseDoesNotWrapRound)
{
  const Recording noise = Surrounding(Wave::Cylindrical).With(exact::WhiteNoise(96, 360, 1));
  const Recording expected =
    noise.With(exact::Filtered(noise.traces, 1 << 16, [](double) { return std::complex(0.0, 1.0); }));
  const auto turned = noise.Prepare();
  turned->SetBaseline(Baseline::Keep);
  turned->SetPhase(90.0);
  EXPECT_LT(RelativeError(ImageAfter(turned), ImageWith(Baseline::Keep, expected)), 1e-4);
}

void
ExpectChannels(const Recording & recording, const Channels & dead, const Channels & saturated)
{
  const auto preparation = recording.Prepare();
  preparation->Update();
  EXPECT_EQ(preparation->GetDeadDetectors(), dead);
  EXPECT_EQ(preparation->GetSaturatedDetectors(), saturated);
}

void
Amplify(exact::Trace & trace, double gain)
{
  for (double & value : trace)
  {
    value *= gain;
  }
}

TEST(Preparation, ASpikeIsNoSignOfLifeOrOfSaturation)
{
  Recording    raw = Recording{ exact::Ring(96, 14.0), Wave::Sheet, 20.0, 1500.0 }.Hearing({ { { 2, -1 }, 0.5 } }, 500);
  const double peak = exact::Peak(raw.traces);
  raw.traces = exact::Sum(raw.traces, exact::WhiteNoise(96, 500, 7), 0.002 * peak);
  const Channels dead{ 4, 60, 61 };
  for (const std::size_t d : dead)
  {
    Amplify(raw.traces[d], 0.01);
  }
  for (double & value : raw.traces[20])
  {
    value = std::clamp(value, -0.4 * peak, 0.4 * peak);
  }

  for (const int delay : { 0, 30 })
  {
    SCOPED_TRACE(testing::Message() << "flat from sample " << delay);
    Recording flat = raw;
    for (exact::Trace & trace : flat.traces)
    {
      std::fill_n(trace.begin() + delay, 6, -30.0 * peak);
    }
    ExpectChannels(flat, dead, { 20 });
  }

  const exact::Trace                                                 each = exact::Uniform(96, 7);
  const std::vector<std::pair<const char *, double (*)(double age)>> shapes{
    { "ringing", [](double age) { return 30.0 * std::cos(age) * std::exp(-age / 8.0); } },
    { "decaying", [](double age) { return 30.0 * std::exp(-age / 10.0); } },
    { "weak", [](double age) { return age < 2.0 ? 0.3 : 0.0; } }
  };
  for (const auto & shape : shapes)
  {
    SCOPED_TRACE(shape.first);
    const auto spike = [&](std::size_t d, std::size_t n) {
      return n < 3 ? 0.0 : peak * (1.0 + 0.5 * each[d]) * shape.second(static_cast<double>(n - 3));
    };
    ExpectChannels(Plus(raw, spike), dead, { 20 });
  }
}

TEST(Preparation, WeakEdgesAreNotDead)
{
  const exact::Gaussian source{ { -9.0, 4.0 }, 0.3 };
  Recording             line = Recording{ exact::Raster(128, 0.3), Wave::Sheet, 20.0, 1500.0 }.Hearing({ source }, 500);
  std::vector<double>   peaks;
  for (std::size_t d = 0; d < 128; ++d)
  {
    Amplify(line.traces[d], std::pow(source.center[1] / exact::Distance(line.detectors[d], source.center), 4));
    peaks.push_back(exact::Peak({ line.traces[d] }));
  }
  std::sort(peaks.begin(), peaks.end());
  ASSERT_LT(exact::Peak({ line.traces.back() }), 0.05 * peaks[64]);
  const Channels dead{ 0, 1, 40, 120 };
  for (const std::size_t d : dead)
  {
    Amplify(line.traces[d], 0.0);
  }
  ExpectChannels(line, dead, {});

  // Neighbours are those in space, whatever the order of the rows.
  Recording shuffled = line;
  for (std::size_t d = 0; d < 128; ++d)
  {
    shuffled.detectors[37 * d % 128] = line.detectors[d];
    shuffled.traces[37 * d % 128] = line.traces[d];
  }
  ExpectChannels(shuffled, { 0, 37, 37 * 40 % 128, 37 * 120 % 128 }, {});
}

TEST(Preparation, EdgesThatTheWaveReachesTooLateAreNotDead)
{
  Recording line = Recording{ exact::Raster(128, 0.3), Wave::Sheet, 20.0, 1500.0 }.Hearing({ { { 0, 6 }, 0.1 } }, 220);
  Amplify(line.traces[64], 0.0);
  ExpectChannels(line, { 64 }, {});
}
} // namespace
