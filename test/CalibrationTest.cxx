// Finding speeds, delays, rings, phases and bodies in exact traces, and saying when they cannot be found.
#include "Calibrating.h"

namespace
{
using namespace test;
using Parameter = itk::CalibrationEstimate::Parameter;

/** Random numbers from -1 to 1 that lay out the sources. The bounds were measured on this layout. */
constexpr std::array Draws{ 0.274,  -0.460, -0.918, -0.967, 0.627,  0.826, 0.213,  0.459,  0.087,  0.870,  0.632,
                            -0.995, 0.715,  -0.933, 0.459,  -0.649, 0.726, 0.083,  -0.401, -0.155, -0.943, -0.751,
                            0.341,  0.294,  0.231,  -0.233, 0.994,  0.962, 0.371,  0.301,  0.377,  -0.222, -0.730,
                            0.443,  0.051,  -0.380, -0.028, 0.779,  0.868, -0.284, 0.143,  -0.356 };

/** Up to 14 small sources within a box. */
exact::Sources
ScatteredSpots(std::size_t count, double halfWidth, double halfDepth, double depth)
{
  exact::Sources sources;
  for (std::size_t n = 0; n < 3 * count; n += 3)
  {
    sources.push_back({ { halfWidth * Draws[n], depth + halfDepth * Draws[n + 1] }, 0.14 + 0.06 * Draws[n + 2] });
  }
  return sources;
}

Recording
AroundSpots(const exact::Places & detectors, double speed = Water, double start = 0.0, double noise = 0.1)
{
  return Recording{ detectors, Wave::Sheet, 25.0, speed, {}, start }
    .Hearing(ScatteredSpots(12, 3, 3, 0), 350)
    .Noisy(noise);
}

Recording
BeforeSpots(double speed = Water, double start = 0.0)
{
  const Recording line{ exact::Raster(96, 0.2), Wave::Sheet, 25.0, speed, {}, start };
  return line.Hearing(ScatteredSpots(14, 5, 6, 10), 420).Noisy(0.1);
}

/** The same traces, said to come from a ring of this radius. */
Recording
OnARingOf(double radius, Recording recording)
{
  recording.detectors = exact::Ring(recording.detectors.size(), radius);
  return recording;
}

Recording
StatedAs(double speed, double start, Recording recording)
{
  recording.speed = speed;
  recording.start = start;
  return recording;
}

Image<2>::Pointer
GridInRing()
{
  return Blank<2>(100, 0.08);
}

Image<2>::Pointer
GridBeforeLine()
{
  return GridAbout<2>({ 120, 150 }, { 0.1 }, { 0, 10 });
}

/** A stated speed that is far from any true one here. */
constexpr double Unknown = 1650.0;

TEST(Calibration, TheDelayOfARing)
{
  const auto filter = Calibrate(StatedAs(Water, 0.0, AroundSpots(exact::Ring(128, 12.0), Water, 0.83)), GridInRing());
  filter->FindStartTimeOn();
  ExpectConfidence(filter);
  EXPECT_NEAR(filter->GetStartTime(), 0.83, 5e-3);
}

TEST(Calibration, TheRadiusOfARing)
{
  const Recording ring = AroundSpots(exact::Ring(128, 12.0));
  for (const double stated : { 12.9, Calibrate(OnARingOf(30.0, ring), GridInRing())->EstimateRadius() })
  {
    const auto filter = Calibrate(OnARingOf(stated, ring), GridInRing());
    filter->FindRadiusOn();
    ExpectConfidence(filter);
    EXPECT_NEAR(filter->GetRadius(), 12.0, 8e-3) << stated;
  }
}

TEST(Calibration, TheSpeedOnAnArc)
{
  for (const auto & [degrees, bound] : { std::pair{ 270.0, 1.0 }, { 150.0, 3.0 } })
  {
    const Recording arc = AroundSpots(exact::Ring(96, 12.0, degrees), 1437.0);
    const auto      filter = Calibrate(StatedAs(Unknown, 0.0, arc), GridInRing());
    filter->FindSoundSpeedOn();
    ExpectConfidence(filter);
    EXPECT_NEAR(filter->GetSoundSpeed(), 1437.0, bound) << degrees;
  }
}

TEST(Calibration, ANarrowBandWithAPhaseDoesNotMisleadTheSpeed)
{
  // Butterworth's band from 2 to 4 MHz, of order 2, forwards and backwards.
  const auto gain = [](double cycles) {
    const double f = 25.0 * cycles;
    return std::polar(std::pow(2.0 * f, 4) / (std::pow(2.0 * f, 4) + std::pow(f * f - 8.0, 4)), 2.0);
  };
  const Recording wide = AroundSpots(exact::Ring(128, 12.0), 1533.0, 0.0, 0.0);
  const Recording narrow = wide.With(exact::Filtered(wide.traces, 1024, gain)).Noisy(0.3);
  const auto      filter = Calibrate(StatedAs(Unknown, 0.0, narrow), Image<2>::Pointer());
  filter->FindSoundSpeedOn();
  ExpectConfidence(filter);
  EXPECT_NEAR(filter->GetSoundSpeed(), 1533.0, 1.0);
}

TEST(Calibration, TheSpeedAndTheDelayOnALine)
{
  const Recording line = BeforeSpots(1555.0, 0.4);
  const auto      speed = Calibrate(StatedAs(Unknown, 0.4, line), GridBeforeLine());
  speed->FindSoundSpeedOn();
  ExpectConfidence(speed);
  EXPECT_NEAR(speed->GetSoundSpeed(), 1555.0, 5.0);

  const auto delay = Calibrate(StatedAs(1555.0, 0.0, line), GridBeforeLine());
  delay->FindStartTimeOn();
  ExpectConfidence(delay);
  EXPECT_NEAR(delay->GetStartTime(), 0.4, 4e-3);

  const auto both = Calibrate(StatedAs(Unknown, 0.0, line), GridBeforeLine());
  both->FindSoundSpeedOn();
  both->FindStartTimeOn();
  both->Update();
  EXPECT_NEAR(both->GetSoundSpeed(), 1555.0, 15.0);
  EXPECT_NEAR(both->GetStartTime(), 0.4, 0.2);
}

TEST(Calibration, TheTissuesSpeedBehindALayerOnALine)
{
  const auto beyondTheLayer = [](const exact::Place & detector, const exact::Place & source) {
    return exact::Distance(detector, source) * (source[1] - 3.0) / source[1];
  };
  Recording line{ exact::Raster(96, 0.2), Wave::Sheet, 25.0, Water };
  line.traces = exact::WavesThroughTissue(ScatteredSpots(14, 5, 5, 11),
                                          line.detectors,
                                          line.Paths(420),
                                          exact::Spread::Sheet,
                                          Water / 1580 - 1,
                                          beyondTheLayer);
  const auto medium = itk::AcousticMedium::New();
  medium->SetBodyBeyond(3.0);
  const auto filter = Calibrate(line, GridBeforeLine());
  filter->SetMedium(medium);
  filter->FindTissueSpeedOn();
  ExpectConfidence(filter);
  EXPECT_NEAR(filter->GetCalibratedMedium()->GetTissueSpeed(), 1580.0, 10.0);
}

/** A ball of tissue in water. */
struct Ball
{
  static constexpr double Radius = 2.4;
  static constexpr double Speed = 1590.0;
  exact::Place            center;

  [[nodiscard]] itk::AcousticMedium::Pointer
  Medium(double speed = Speed) const
  {
    auto medium = itk::AcousticMedium::New();
    medium->SetBodyEllipsoid(At(center[0], center[1], center[2]), Radius, Radius, Radius);
    medium->SetTissueSpeed(speed);
    return medium;
  }

  [[nodiscard]] Recording
  Scan(const exact::Sources & sources, const exact::Places & detectors, std::size_t samples) const
  {
    const Recording sphere{ detectors, Wave::Spherical, 25.0, Water };
    const auto      chord = [this](const exact::Place & detector, const exact::Place & source) {
      return exact::Chord(detector, source, center, Radius);
    };
    return sphere.With(exact::WavesThroughTissue(
      sources, detectors, sphere.Paths(samples), exact::Spread::Spherical, Water / Speed - 1.0, chord));
  }
};

TEST(Calibration, TheTissuesSpeedAndTheDelayIn3D)
{
  const Ball      ball{ { 0.3, -0.2, 0.1 } };
  const Recording scan =
    ball.Scan({ { { 0.8, 0.5, -0.6 }, 0.2 }, { { -0.7, -0.6, 0.7 }, 0.25, 0.7 } }, exact::Sphere(400, 6.0), 170);
  const auto tissue = Calibrate(scan, Blank<3>(40, 0.1));
  tissue->SetMedium(ball.Medium(0.0));
  tissue->FindTissueSpeedOn();
  ExpectConfidence(tissue);
  EXPECT_NEAR(tissue->GetCalibratedMedium()->GetTissueSpeed(), Ball::Speed, 5.0);

  const auto delay = Calibrate(StatedAs(Water, 0.3, scan), Blank<3>(40, 0.1));
  delay->SetMedium(ball.Medium());
  delay->FindStartTimeOn();
  ExpectConfidence(delay);
  EXPECT_NEAR(delay->GetStartTime(), 0.0, 0.03);
}

TEST(Calibration, AnOutlineAndAMapIn3D)
{
  // A shell of small sources just within the ball, and some inside it.
  constexpr double Skin = 2.25;
  const Ball       ball{ { 0.2, -0.1, 0.1 } };
  exact::Sources   sources;
  for (const auto & [x, y, z] : exact::Sphere(500, Skin))
  {
    sources.push_back({ { ball.center[0] + x, ball.center[1] + y, ball.center[2] + z }, 0.2, 0.15 });
  }
  for (std::size_t n = 0; n < 40; ++n)
  {
    sources.push_back({ exact::Sphere(40, 1.05 + 0.85 * Draws[n])[n], 0.15 });
  }
  const Recording scan = ball.Scan(sources, exact::Sphere(300, 14.0), 310);
  const auto      grid = Blank<3>(40, 0.16);
  const Pixels    best = ImageThrough(ball.Medium(), scan, grid);
  EXPECT_GT(RelativeError(ImageThrough(nullptr, scan, grid), best), 0.3);

  const auto body = Calibrate(scan, grid);
  body->FindBodyOn();
  body->Update();
  EXPECT_LT(RelativeError(ImageThrough(body->GetCalibratedMedium(), scan, grid), best), 0.1);
  EXPECT_NEAR(EstimateOf(body, Parameter::Body).value / (4.0 / 3.0 * Pi * std::pow(Skin, 3)), 1.0, 0.15);

  const auto map = Calibrate(scan, grid);
  map->FindSpeedMapOn();
  map->Update();
  EXPECT_LT(RelativeError(ImageThrough(map->GetCalibratedMedium(), scan, grid), best), 0.22);
}

TEST(Calibration, AnOvalRing)
{
  exact::Places oval = exact::Ring(128, 1.0);
  for (exact::Place & place : oval)
  {
    const double radius = 12.0 + 0.12 * std::cos(2.0 * (std::atan2(place[1], place[0]) - 35.0 * Pi / 180.0));
    place = { radius * place[0], radius * place[1], 0.0 };
  }
  const Recording truth = AroundSpots(oval);
  const auto      filter = Calibrate(OnARingOf(12.0, truth), GridInRing());
  filter->FindShapeOn();
  ExpectConfidence(filter);
  EXPECT_NEAR(EstimateOf(filter, Parameter::Shape).value, 0.12, 5e-3);
  EXPECT_NEAR(filter->GetOvalAngle(), 35.0, 1.0);

  const auto   image = Reconstruct(truth.Prepare(), GridInRing());
  const Pixels best = Result(image);
  image->SetGeometry(filter->GetCalibratedGeometry());
  EXPECT_LT(RelativeError(Result(image), best), 0.02);
}

TEST(Calibration, ThePhase)
{
  for (const auto & [scan, grid, bound] : { std::tuple{ AroundSpots(exact::Ring(128, 12.0)), GridInRing(), 1.0 },
                                            std::tuple{ BeforeSpots(), GridBeforeLine(), 8.0 } })
  {
    for (const double degrees : { 40.0, -125.0 })
    {
      const auto lag = [degrees](double) { return std::polar(1.0, -degrees * Pi / 180.0); };
      const auto filter = Calibrate(scan.With(exact::Filtered(scan.traces, scan.traces[0].size(), lag)), grid);
      filter->FindPhaseOn();
      filter->Update();
      EXPECT_NEAR(filter->GetPhase(), degrees, bound);
      EXPECT_GT(filter->GetConfidence(), 0.5) << degrees << ", " << bound;
    }
  }
}

/** Updates the filter. */
bool
Warns(const Calibration<2>::Pointer & filter, const char * words)
{
  filter->Update();
  const std::vector<std::string> warnings = filter->GetWarnings();
  return std::any_of(warnings.begin(), warnings.end(), [words](const std::string & warning) {
    return warning.find(words) != std::string::npos;
  });
}

TEST(Calibration, NoiseAloneGivesNoConfidentNumber)
{
  const Recording  ring{ exact::Ring(64, 12.0), Wave::Cylindrical, 25.0, Water, exact::WhiteNoise(64, 300, 2) };
  const Recording  line{ exact::Raster(64, 0.2), Wave::Cylindrical, 25.0, Water, ring.traces };
  const auto       grid = Blank<2>(60, 0.1);
  const std::array filters{ Calibrate(ring, grid),
                            Calibrate(line, GridAbout<2>({ 60, 60 }, { 0.1 }, { 0, 6 })),
                            Calibrate(ring, grid),
                            Calibrate(ring, grid) };
  filters[0]->FindSoundSpeedOn();
  filters[1]->FindSoundSpeedOn();
  filters[2]->FindStartTimeOn();
  filters[2]->FindPhaseOn();
  filters[3]->FindSpeedMapOn();
  for (const auto & filter : filters)
  {
    EXPECT_TRUE(Warns(filter, "no better than noise"));
    EXPECT_EQ(filter->GetConfidence(), 0.0);
    EXPECT_EQ(filter->GetStartTime(), 0.0);
    EXPECT_EQ(filter->GetPhase(), 0.0);
  }
  EXPECT_EQ(EstimateOf(filters[3], Parameter::SpeedMap).value, 0.0);
}

TEST(Calibration, TheEndOfTheRangeAndATradeOffAreSaid)
{
  const Recording ring = AroundSpots(exact::Ring(64, 12.0));
  const auto      above = Calibrate(ring, GridInRing());
  above->FindSoundSpeedOn();
  above->SetMinimumSoundSpeed(1500.0);
  above->SetMaximumSoundSpeed(1600.0);
  EXPECT_TRUE(Warns(above, "end of the range"));
  EXPECT_LT(above->GetConfidence(), 0.2);

  const auto both = Calibrate(OnARingOf(12.2, ring), GridInRing());
  both->FindSoundSpeedOn();
  both->FindRadiusOn();
  EXPECT_TRUE(Warns(both, "trade off"));
  EXPECT_LT(both->GetConfidence(), 0.5);
  EXPECT_NEAR(both->GetSoundSpeed(), Water, EstimateOf(both, Parameter::SoundSpeed).uncertainty);
  EXPECT_NEAR(both->GetRadius(), 12.0, EstimateOf(both, Parameter::Radius).uncertainty);
}
} // namespace
