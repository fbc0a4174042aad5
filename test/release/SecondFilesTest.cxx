// What the second release added to the readers, the writers and PhotoacousticCommand, through every public member.
#include "Files.h"
#include "itkOverlayPictureWriter.h"
#include "itkPictureWriter.h"
#include "itkSaturationPictureWriter.h"
#include "itkWaveDataStackFileReader.h"

#include <complex>

#define PHOTOACOUSTIC_SECOND PHOTOACOUSTIC_STORED "second/"

namespace release
{
namespace
{
TEST(SecondStructs, KeepTheOrderOfTheirFields)
{
  EXPECT_TRUE((Command::Description{ "", "", {}, "", true }).repeatsInput);
  const auto speeds = Volume::New();
  // clang-format off
  const itk::WaveDataInformation file{
    "", {}, {}, 0, 0, 0, 0, false, {}, 0, 0, 0, 0, {}, {}, {}, {}, {}, // the first release's
    speeds.GetPointer(), 1.0, { 2, 3 }, true, 4, 5, { 6.0 }, "a", { 7.0 }, { 8.0 }, 9.0, 10.0, { "b" }, { "c" }, { "d" }
  };
  // clang-format on
  EXPECT_EQ(file.speedMap.GetPointer(), speeds.GetPointer());
  EXPECT_TRUE(file.timeAxisIsAssumed);
  EXPECT_EQ(Sizes({ file.rasterSize[0], file.rasterSize[1], file.numberOfPoses, file.upsampling }),
            Sizes({ 2, 3, 4, 5 }));
  EXPECT_EQ(Numbers({ file.waterSpeed,
                      file.impulseResponse[0],
                      file.pulseEnergies[0],
                      file.slicePositions[0],
                      file.temperature,
                      file.pureWaterSpeed }),
            Numbers({ 1, 6, 7, 8, 9, 10 }));
  EXPECT_EQ(file.impulseResponseFault + file.applied[0] + file.notApplied[0] + file.companionFiles[0], "abcd");
}

Numbers
Sinogram(Reader & reader, itk::SizeValueType wavelength)
{
  const itk::WaveDataInformation & file = reader.ReadInformation();
  std::vector<float>               traces(file.numberOfDetectors * file.numberOfSamples);
  reader.ReadSinogram(0, wavelength, traces.data());
  return { traces.begin(), traces.end() };
}

TEST(SecondStored, ScansAndGeometriesOpen)
{
  const auto reader = Open(PHOTOACOUSTIC_SECOND "blood.hdf5");
  reader->SetJoinPoses(true);
  reader->SetUndoGains(true);
  EXPECT_EQ(reader->ReadWavelengths(), Numbers({ 700, 800, 850 }));
  EXPECT_EQ(reader->ReadPulseEnergies(), Numbers({ 10, 14, 12 }));
  EXPECT_EQ(reader->ReadSlicePositions(), Numbers());
  EXPECT_EQ(reader->ReadFieldsNotApplied(), Strings{ itk::WaveDataInformation::PulseEnergiesField });
  EXPECT_EQ(reader->ReadTransducer(), nullptr);
  const Numbers recorded = Sinogram(*reader, 1);
  EXPECT_EQ(Sinogram(*Open(PHOTOACOUSTIC_SECOND "blood.nrrd"), 1), recorded);
  reader->SetDivideByPulseEnergy(true);
  EXPECT_LT(Distance(Sinogram(*reader, 1), recorded, 1.0 / 14), 2e-7);
  reader->SetPulseEnergies({ 2, 4, 8 });
  EXPECT_EQ(Distance(Sinogram(*reader, 1), recorded, 0.25), 0.0);
  EXPECT_EQ(IO::ReadGeometry(PHOTOACOUSTIC_SECOND "convex.geom")->GetFacing(), Enums::Facing::Outward);
}

TEST(SecondStored, StacksOpen)
{
  using Stack = itk::WaveDataStackFileReader<>;
  using List = Stack::IndexListType;
  static_assert(Stack::ImageDimension == 3 && std::is_same_v<List, std::vector<itk::SizeValueType>>);
  const auto stack = Stack::New();
  ExpectClass<itk::ImageSource<Volume>>(stack, "WaveDataStackFileReader");
  stack->SetFileName(PHOTOACOUSTIC_SECOND "blood.hdf5");
  EXPECT_PROPERTY(stack, Frames, List(), List{ 0 });
  EXPECT_PROPERTY(stack, Wavelengths, List(), List{ 2 });
  Reader * frames = stack->GetFrameReader();
  EXPECT_EQ(Result(stack), Sinogram(*frames, 2));
  frames->Modified();
  EXPECT_GE(stack->GetMTime(), frames->GetMTime());

  const auto whole = itk::WaveDataStackFileReader<itk::Image<float, 4>>::New();
  whole->SetFileName(PHOTOACOUSTIC_SECOND "blood.mha");
  whole->Update();
  EXPECT_EQ(whole->GetOutput()->GetBufferedRegion().GetSize(), (itk::Size<4>{ { 80, 8, 3, 1 } }));
}

TEST(SecondReader, TakesRastersAndIqData)
{
  const std::vector<std::complex<float>> iq(3 * 4 * 32, 1.0F);
  const auto                             reader = Reader::New();
  reader->SetArray({ iq.data(), "complex64", { 3, 4, 32 } });
  reader->SetSamplingRate(10.0);
  reader->SetDemodulationFrequency(5.0);
  reader->SetRaster(true);
  EXPECT_GT(reader->ReadInformation().upsampling, 1U);
  EXPECT_EQ(reader->ReadInformation().rasterSize[0], 4U);
  reader->SetNumberOfDetectorsPerRow(3);
  EXPECT_PROPERTY(reader, NumberOfDetectors, 0U, 12U);
  EXPECT_EQ(reader->ReadInformation().rasterSize[0], 3U);
}

TEST_F(Files, OfSpectraAreRead)
{
  std::ofstream(Path("dye.csv")) << "nm,dye\n700,10\n800,30\n";
  EXPECT_EQ(IO::ReadSpectra(Path("dye.csv"))->GetExtinction("dye", 750.0), 20.0);
}

/** Sets a writer up through its base class. */
template <typename TWriter, typename TBase>
typename TWriter::Pointer
Painter(const char * name, const std::string & fileName)
{
  auto writer = TWriter::New();
  ExpectClass<TBase>(writer, name);
  const itk::PictureWriter<Image>::Pointer base = writer.GetPointer();
  const auto                               truth = Truth();
  EXPECT_PROPERTY(base, Input, nullptr, truth.GetPointer());
  EXPECT_PROPERTY(base, FileName, std::string(), fileName);
  return writer;
}

TEST_F(Files, OfPicturesAreWritten)
{
  using Grey = itk::PictureWriter<Image>;
  const auto grey = Painter<Grey, itk::ProcessObject>("PictureWriter", Path("a.png"));
  const auto ring = Ring();
  const auto truth = Truth();
  grey->Write();
  EXPECT_PROPERTY(grey, DynamicRange, 0.0, 40.0);
  EXPECT_PROPERTY(grey, Geometry, nullptr, ring.GetPointer());
  EXPECT_FLAG(grey, DepthDown, false);
  grey->SetFileName(Path("b.png").c_str());
  grey->Update();
  EXPECT_NE(Pixels(Path("a.png")), Pixels(Path("b.png")));

  const auto overlay = Painter<itk::OverlayPictureWriter<Image, Image>, Grey>("OverlayPictureWriter", Path("c.png"));
  EXPECT_PROPERTY(overlay, Map, nullptr, truth.GetPointer());
  EXPECT_PROPERTY(overlay, OutlineMask, nullptr, truth.GetPointer());
  EXPECT_PROPERTY(overlay, ColorMask, nullptr, truth.GetPointer());
  EXPECT_PROPERTY(overlay, Label, std::string(), std::string("Pa"));
  EXPECT_PROPERTY(overlay, Opacity, 0.5, 0.7);
  overlay->SetRange(0.25, 2.0);
  EXPECT_EQ(Numbers({ overlay->GetMinimum(), overlay->GetMaximum() }), Numbers({ 0.25, 2.0 }));
  overlay->UpdateLargestPossibleRegion();

  using Oxygen = itk::SaturationPictureWriter<Image>;
  static_assert(Oxygen::AutomaticThreshold == -1.0);
  const auto oxygen = Painter<Oxygen, Grey>("SaturationPictureWriter", Path("d.png"));
  EXPECT_PROPERTY(oxygen, Saturation, nullptr, truth.GetPointer());
  EXPECT_PROPERTY(oxygen, Total, nullptr, truth.GetPointer());
  EXPECT_PROPERTY(oxygen, Threshold, -1.0, 0.3);
  oxygen->Write();
  EXPECT_EQ(Text("c.png").substr(1, 3) + Text("d.png").substr(1, 3), "PNGPNG");
}

Strings
Parts(const std::string & text, char separator)
{
  Strings            parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);)
  {
    parts.push_back(part);
  }
  std::sort(parts.begin(), parts.end());
  return parts;
}

/** The command line's flags and the package's keywords are both made from these. */
TEST(SecondCommand, KeepsEveryOptionAndChoice)
{
  std::ifstream table(PHOTOACOUSTIC_SECOND "options.txt");
  ASSERT_TRUE(table);
  for (std::string name, commands, value; table >> name >> commands >> value;)
  {
    for (const std::string & command : Parts(commands, ','))
    {
      const std::vector<Command::Option> options = Command::GetOptions(command);
      const auto found = std::find_if(options.begin(), options.end(), [&](const auto & o) { return o.name == name; });
      ASSERT_NE(found, options.end()) << command << " --" << name;
      EXPECT_EQ(found->kind == Command::Option::Kind::Flag, value == "-") << name;
      const Strings now = Parts(found->value, '|');
      const Strings then = Parts(value, '|');
      const bool    keepsWords = std::includes(now.begin(), now.end(), then.begin(), then.end());
      EXPECT_TRUE(found->kind != Command::Option::Kind::Choice || keepsWords) << name;
    }
  }
  const std::vector<Command::Description> commands = Command::GetCommands();
  EXPECT_TRUE(std::any_of(
    commands.begin(), commands.end(), [](const auto & about) { return about.name == "unmix" && about.repeatsInput; }));
}

TEST_F(Files, CommandWritesTheSpeedsThatItFound)
{
  Command command("reconstruct");
  command.AddInput(PHOTOACOUSTIC_STORED "sheet.hdf5");
  command.SetOption("size", "16");
  command.SetOption("body", "ellipse:0,0,0.5,0.5");
  command.SetOption("find", "tissue");
  command.SetSpeedOutput(Path("speeds.nrrd"));
  command.SetKeepResult(true);
  command.Run();
  EXPECT_EQ(Pixels(Path("speeds.nrrd")).front(), 1500.0);
}

TEST(SecondCommand, UnmixesSeveralInputs)
{
  Command command("unmix");
  command.AddInput(PHOTOACOUSTIC_SECOND "volume-700.nrrd");
  command.AddInput(PHOTOACOUSTIC_SECOND "volume-850.nrrd");
  command.SetKeepResult(true);
  command.Run();
  const itk::PhotoacousticArray maps = command.TakeResult();
  EXPECT_EQ(maps.axes.at(0).name + maps.axes.at(1).name, "mapz");
  EXPECT_EQ(maps.values.size(), 4U * 4 * 3 * 3);
}
} // namespace
} // namespace release
