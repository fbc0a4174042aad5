// Finding bodies and maps of speeds in the scans of fullwave.py, whose solver knows nothing of rays.
// Needs IO: Python, which runs that solver, comes with the command's tests.
#include "Calibrating.h"

#include <fstream>

namespace
{
using namespace test;

/** As fullwave.py stores it. */
struct FullWaveScan
{
  explicit FullWaveScan(const std::string & name)
  {
    std::ifstream file(PHOTOACOUSTIC_FULL_WAVE_DIR "/" + name + ".txt");
    file.exceptions(std::ios::failbit);
    std::size_t detectors = 0;
    std::size_t samples = 0;
    std::size_t side = 0;
    double      spacing = 0.0;
    file >> detectors >> samples >> recording.rate >> side >> spacing;
    const auto take = [&file](std::size_t count) {
      std::vector<double> values(count);
      std::for_each(values.begin(), values.end(), [&file](double & value) { file >> value; });
      return values;
    };
    for (std::size_t d = 0; d < detectors; ++d)
    {
      const std::vector<double> place = take(2);
      recording.detectors.push_back({ place[0], place[1], 0.0 });
      recording.traces.push_back(take(samples));
    }
    truth = take(side * side);
    speeds = Blank<2>(side, spacing);
    std::copy_n(take(side * side).begin(), side * side, speeds->GetBufferPointer());
  }

  Recording         recording{ {}, Wave::Cylindrical, 0.0, Water };
  Pixels            truth;
  Image<2>::Pointer speeds; /**< It is also the grid. */
};

TEST(FullWave, ABodyAndItsSpeedAreFound)
{
  const FullWaveScan scan("two_speeds");
  const auto         filter = Calibrate(scan.recording, scan.speeds);
  filter->FindBodyOn();
  ExpectConfidence(filter);
  const itk::AcousticMedium * found = filter->GetCalibratedMedium();
  EXPECT_NEAR(found->GetTissueSpeed(), 1565.0, 5.0);
  EXPECT_LT(RelativeError(ImageThrough(found, scan.recording, scan.speeds), scan.truth), 0.1);

  const auto body = GridAbout(scan.speeds->GetBufferedRegion().GetSize(), { scan.speeds->GetSpacing()[0] });
  found->DrawBody(filter->GetGeometry(), body);
  std::size_t misjudged = 0;
  for (std::size_t n = 0; n < scan.truth.size(); ++n)
  {
    misjudged += (body->GetBufferPointer()[n] > 0.0F) != (scan.speeds->GetBufferPointer()[n] != Water) ? 1 : 0;
  }
  EXPECT_LT(static_cast<double>(misjudged), 0.08 * static_cast<double>(scan.truth.size()));
}

TEST(FullWave, AMapThatIsFoundDoesAboutAsWellAsTheTrueOne)
{
  const FullWaveScan scan("organs");
  const auto         medium = itk::AcousticMedium::New();
  medium->SetSpeedMap(scan.speeds);
  for (const double noise : { 0.0, 0.3 })
  {
    SCOPED_TRACE(noise);
    const Recording noisy = scan.recording.Noisy(noise);
    const auto      filter = Calibrate(noisy, scan.speeds);
    filter->FindSpeedMapOn();
    ExpectConfidence(filter);
    EXPECT_LT(RelativeError(ImageThrough(filter->GetCalibratedMedium(), noisy, scan.speeds), scan.truth),
              1.2 * RelativeError(ImageThrough(medium, noisy, scan.speeds), scan.truth));
  }
}

TEST(FullWave, AUniformMediumIsFoundUniform)
{
  const FullWaveScan scan("uniform");
  for (const double noise : { 0.0, 1.0 })
  {
    SCOPED_TRACE(noise);
    const Recording noisy = scan.recording.Noisy(noise);
    const Pixels    plain = ImageThrough(nullptr, noisy, scan.speeds);
    const auto      map = Calibrate(noisy, scan.speeds);
    map->FindSpeedMapOn();
    map->Update();
    EXPECT_EQ(EstimateOf(map, itk::CalibrationEstimate::Parameter::SpeedMap).value, 0.0);
    EXPECT_EQ(ImageThrough(map->GetCalibratedMedium(), noisy, scan.speeds), plain);

    const auto tissue = Calibrate(noisy, scan.speeds);
    tissue->FindTissueSpeedOn();
    tissue->Update();
    EXPECT_EQ(EstimateOf(tissue, itk::CalibrationEstimate::Parameter::TissueSpeed).value, Water);
    EXPECT_EQ(ImageThrough(tissue->GetCalibratedMedium(), noisy, scan.speeds), plain);
  }
}
} // namespace
