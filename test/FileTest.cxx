// The public readers and writers. The command line's tests cover the formats, with files from other programs.
// Needs IO.
#include "InFolder.h"
#include "Support.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkPhotoacousticCommand.h"
#include "itkVTKXMLImageFileWriter.h"
#include "itkWaveDataFileReader.h"
#include "itkWaveDataStackFileReader.h"

#include <filesystem>
#include <fstream>

namespace
{
using namespace test;
using IO = itk::PhotoacousticIO;

using File = InFolder;

TEST_F(File, GeometrySurvivesARoundTripExactly)
{
  std::mt19937 random(8);
  for (const unsigned int dimension : { 2, 3 })
  {
    std::vector<double> coordinates(40 * dimension);
    std::generate(
      coordinates.begin(), coordinates.end(), [&] { return std::normal_distribution<double>(1e3, 7.0)(random); });
    const auto geometry = itk::DetectorGeometry::New();
    geometry->SetCoordinates(coordinates, dimension);
    geometry->SetSoundSpeed(1481.0 + 1.0 / 3.0);
    IO::WriteGeometry(geometry, Path("a.geom"));
    const auto read = IO::ReadGeometry(Path("a.geom"));
    EXPECT_EQ(read->GetSoundSpeed(), geometry->GetSoundSpeed());
    EXPECT_EQ(read->GetCenter(), geometry->GetCenter());
    for (itk::SizeValueType i = 0; i < 40; ++i)
    {
      EXPECT_TRUE(read->GetPosition(i) == geometry->GetPosition(i) && read->GetNormal(i) == geometry->GetNormal(i) &&
                  read->GetWeight(i) == geometry->GetWeight(i))
        << i;
    }
  }
}

TEST_F(File, GeometryOfVersion1Opens)
{
  const auto geometry = IO::ReadGeometry(PHOTOACOUSTIC_TEST_DIR "/fuzz/seeds/geometry/version1.geom");
  EXPECT_EQ(geometry->GetSoundSpeed(), 1500.0);
  EXPECT_EQ(geometry->GetPosition(1), At(0, 2));
  EXPECT_EQ(geometry->GetNormal(2)[0], 1.0);
  EXPECT_EQ(geometry->GetWeight(0), 3.25);
}

TEST_F(File, WaveDataSurviveARoundTrip)
{
  const auto geometry = Surround(2, 12);
  const auto traces = Gaussians(2)->ComputeWaveData(geometry, { 40.0, 77, 0.25 });
  IO::WriteIpasc(traces, geometry, Path("scan.hdf5"), Wave::Sheet);
  const auto reader = itk::WaveDataFileReader::New();
  for (const char * name : { "scan.nrrd", "scan.nii.gz", "scan.mhd", "scan.hdf5" })
  {
    if (std::string(name) != "scan.hdf5")
    {
      IO::WriteImage(traces.GetPointer(), Path(name));
    }
    reader->SetFileName(Path(name));
    EXPECT_EQ(Result(reader), Values(traces.GetPointer())) << name;
    EXPECT_NEAR(reader->GetOutput()->GetSpacing()[0], 0.025, 2e-9) << name; // NIfTI holds it as a float
    EXPECT_EQ(reader->GetOutput()->GetOrigin()[0], 0.25) << name;
  }
  EXPECT_EQ(reader->ReadWaveModel(), Wave::Sheet);
  EXPECT_EQ(reader->ReadNumberOfWavelengths(), 1U);
  EXPECT_TRUE(reader->ReadWarnings().empty());
  EXPECT_NEAR(reader->ReadGeometry()->GetPosition(3).EuclideanDistanceTo(At(0, 1)), 0.0, 1e-15);
  reader->SetFrame(1);
  EXPECT_REFUSED(reader->Update(), "no frame 1");
}

TEST_F(File, CommandsWorkOnArrays)
{
  const auto traces = Gaussians(2)->ComputeWaveData(Surround(2, 96), { 50.0, 130 });
  const auto image = Blank<2>(64, 0.025);
  Gaussians(2)->Draw(*image);
  const auto configure = [&](itk::PhotoacousticCommand & command) {
    const std::map<std::string, std::string> options{ { "ring", "1" },           { "detector-count", "96" },
                                                      { "sampling-rate", "50" }, { "sound-speed", "1000" },
                                                      { "size", "64" },          { "spacing", "25um" } };
    for (const auto & [name, value] : options)
    {
      command.SetOption(name, value);
    }
  };
  itk::PhotoacousticCommand reconstruct("reconstruct");
  configure(reconstruct);
  reconstruct.AddInput({ traces->GetBufferPointer(), "float32", { 96, 130 } });
  reconstruct.AddOutput(Path("slice.nrrd"));
  reconstruct.SetWriteVolumes(true);
  reconstruct.SetKeepResult(true);
  reconstruct.Run();
  const itk::PhotoacousticArray result = reconstruct.TakeResult();
  EXPECT_LT(RelativeError({ result.values.begin(), result.values.end() }, Values(image.GetPointer())), 1e-3);
  const auto galerkin = itk::GalerkinReconstructionImageFilter<itk::Image<float, 2>>::New();
  galerkin->SetInput(traces);
  galerkin->SetGeometry(Surround(2, 96));
  galerkin->SetReferenceImage(image);
  galerkin->Update();
  EXPECT_EQ(std::vector<double>(result.values.begin(), result.values.end()), Values(galerkin->GetOutput()));
  EXPECT_DOUBLE_EQ(result.axes.back().coordinates[0], image->GetOrigin()[0]);
  EXPECT_NE(Content("slice.nrrd").find("sizes: 64 64 1"), std::string::npos);

  itk::PhotoacousticCommand read("read");
  read.AddInput(Path("slice.nrrd"));
  read.Run();
  EXPECT_EQ(read.TakeResult().values, result.values);

  itk::PhotoacousticCommand plan("operator");
  configure(plan);
  plan.SetOption("samples", "130");
  const auto         model = plan.MakeOperator();
  std::vector<float> simulated(96 * 130);
  std::vector<float> back(64 * 64);
  model->Forward(image->GetBufferPointer(), simulated.data(), {});
  model->Adjoint(simulated.data(), back.data(), {});
  const std::vector<double> waves(simulated.begin(), simulated.end());
  EXPECT_LT(RelativeError(waves, Values(traces.GetPointer())), 2.5e-4);
  EXPECT_NEAR(Dot({ back.begin(), back.end() }, Values(image.GetPointer())) / Dot(waves, waves), 1.0, 2e-7);
}

TEST_F(File, VtkWriterKeepsSpacingOriginAndDirection)
{
  const auto image = itk::Image<double, 2>::New();
  image->SetRegions({ { { 2, 0 } }, { { 3, 2 } } });
  image->Allocate(true);
  image->SetSpacing(std::array{ 0.5, 0.25 }.data());
  image->SetOrigin(std::array{ 1.0, -2.0 }.data());
  auto direction = image->GetDirection();
  direction(0, 0) = direction(1, 1) = 0.6;
  direction(0, 1) = -(direction(1, 0) = 0.8);
  image->SetDirection(direction);
  const auto writer = itk::VTKXMLImageFileWriter<itk::Image<double, 2>>::New();
  writer->SetInput(image);
  writer->SetGeometry(Surround(2, 7));
  writer->SetFileName(Path("image.vti"));
  writer->Update();
  for (const char * part : { R"(WholeExtent="0 2 0 1 0 0")",
                             R"(Origin="1.6 -1.2 0")",
                             R"(Spacing="0.5 0.25 1")",
                             R"(Direction="0.6 -0.8 0 0.8 0.6 0 0 0 1")",
                             "Float64" })
  {
    EXPECT_NE(Content("image.vti").find(part), std::string::npos) << part;
  }
  EXPECT_NE(Content("image.vtp").find(R"(NumberOfPoints="7")"), std::string::npos);
  writer->SetFileName(Path("image.nrrd"));
  EXPECT_REFUSED(writer->Update(), ".vti");
}

TEST_F(File, AChangedFileIsReadAnew)
{
  const auto write = [&](std::size_t samples, float value) {
    const std::vector<float> values(3 * samples, value);
    std::ofstream(Path("scan.bin"), std::ios::binary)
      .write(reinterpret_cast<const char *>(values.data()), static_cast<std::streamsize>(sizeof value * values.size()));
  };
  const auto reader = itk::WaveDataFileReader::New();
  reader->SetFileName(Path("scan.bin"));
  reader->SetRawLayout("float32", { 20, 3 });
  reader->SetTimeAxis(itk::PhotoacousticEnums::TimeAxis::First);
  reader->SetSamplingRate(10.0);
  write(20, 1.0F);
  EXPECT_EQ(Result(reader), std::vector(60, 1.0));
  const auto date = std::filesystem::last_write_time(Path("scan.bin"));
  write(20, 2.0F);
  std::filesystem::last_write_time(Path("scan.bin"), date);
  reader->Modified();
  EXPECT_EQ(Result(reader), std::vector(60, 2.0));

  // The header too, and an array in memory.
  const auto ring = Surround(2, 8);
  const auto ipasc = itk::WaveDataFileReader::New();
  ipasc->SetFileName(Path("scan.hdf5"));
  for (const itk::SizeValueType samples : { 100, 120 })
  {
    const auto traces = Gaussians(2)->ComputeWaveData(ring, { 50.0, samples });
    IO::WriteIpasc(traces, ring, Path("scan.hdf5"));
    ipasc->Modified();
    EXPECT_EQ(Result(ipasc), Values(traces.GetPointer()));
  }
  std::vector<std::int16_t> memory(60, 3);
  reader->SetArray({ memory.data(), "int16", { 20, 3 } });
  EXPECT_EQ(Result(reader), std::vector(60, 3.0));
  std::fill(memory.begin(), memory.end(), 4);
  reader->Modified();
  EXPECT_EQ(Result(reader), std::vector(60, 4.0));
}

TEST_F(File, AStackIsReadAsFarAsItIsAskedFor)
{
  // [frame, wavelength, detector, time], each sinogram filled with its own number
  std::vector<float> values;
  for (int n = 0; n < 6; ++n)
  {
    values.insert(values.end(), 80, static_cast<float>(n));
  }
  const auto reader = itk::WaveDataStackFileReader<itk::Image<float, 4>>::New();
  reader->GetFrameReader()->SetArray({ values.data(), "float32", { 3, 2, 4, 20 } });
  reader->GetFrameReader()->SetSamplingRate(10.0);
  EXPECT_EQ(Result(reader), std::vector<double>(values.begin(), values.end()));
  EXPECT_EQ(reader->GetOutput()->GetSpacing()[0], 0.1);

  reader->SetFrames({ 2, 0 });
  reader->UpdateOutputInformation();
  reader->GetOutput()->SetRequestedRegion({ { { 3, 1, 1, 0 } }, { { 1, 1, 1, 1 } } });
  reader->Update();
  EXPECT_EQ(Values(reader->GetOutput()), std::vector(80, 5.0));
  reader->SetFrames({ 3 });
  EXPECT_REFUSED(reader->UpdateLargestPossibleRegion(), "no frame 3");
}

TEST_F(File, ARasterIsAVolumeToTheReadersAsToTheCommand)
{
  std::vector<Point> positions(36);
  for (int n = 0; n < 36; ++n)
  {
    positions[n] = At(0.1 * (n % 6), 0.1 * std::floor(n / 6.0), -1.0);
  }
  const auto raster = itk::DetectorGeometry::New();
  raster->SetPositions(positions, 3);
  raster->SetSoundSpeed(1000.0);
  raster->SetFieldOfView({ 0.0, 0.5, 0.0, 0.5, -0.5, 0.5 });
  IO::WriteIpasc(Gaussians(3)->ComputeWaveData(raster, { 20.0, 50 }), raster, Path("raster.hdf5"));
  EXPECT_EQ(IO::ReadGeometry(Path("raster.hdf5"))->GetDimension(), 3U);

  const auto reader = itk::WaveDataFileReader::New();
  reader->SetFileName(Path("raster.hdf5"));
  const auto filter = itk::GalerkinReconstructionImageFilter<Traces, Image<3>>::New();
  filter->SetInput(reader->GetOutput());
  filter->SetGeometry(reader->ReadGeometry());

  itk::PhotoacousticCommand command("reconstruct");
  command.AddInput(Path("raster.hdf5"));
  command.SetOption("baseline", "none");
  command.SetKeepResult(true);
  command.Run();
  const std::vector<float> image = command.TakeResult().values;
  EXPECT_EQ(Result(filter), std::vector<double>(image.begin(), image.end()));
}
} // namespace
