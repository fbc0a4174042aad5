// The first release's readers, writers and PhotoacousticCommand, through every public member.
#include "Files.h"
#include "itkPhotoacousticArray.h"
#include "itkVTKXMLImageFileWriter.h"

#include <map>
#include <numeric>

namespace release
{
namespace
{
void
Describe(Command & command)
{
  command.SetOption("ring", "1");
  command.SetOption("sampling-rate", "75");
  command.SetOption("sound-speed", "1500");
  command.SetOption("size", "32");
  command.SetOption("spacing", "0.04");
}

TEST(Structs, KeepTheOrderOfTheirFields)
{
  const float                       value = 0.0F;
  const itk::PhotoacousticArrayView view{ &value, "int16", { 1 }, { 2 }, { 3.0 }, { 4.0 } };
  EXPECT_EQ(std::tie(view.data, view.type, view.shape[0], view.strides[0], view.spacing[0], view.origin[0]),
            std::make_tuple(&value, "int16", 1U, 2, 3.0, 4.0));
  EXPECT_EQ(itk::PhotoacousticArrayView().type, "float32");
  const itk::PhotoacousticArray array{ { itk::PhotoacousticArray::Axis{ "x", "mm", { 1.0 } } }, { 2.0F } };
  EXPECT_EQ(std::tie(array.axes[0].name, array.axes[0].unit, array.axes[0].coordinates[0], array.values[0]),
            std::make_tuple("x", "mm", 1.0, 2.0F));
  const Command::Description about{ "a", "b", { "c" }, "d" };
  EXPECT_EQ(about.name + about.help + about.inputs[0] + about.outputs, "abcd");
  const Command::Option option{ "a", Command::Option::Kind::File, "b", "c", "d", "e" };
  EXPECT_EQ(option.name + option.value + option.group + option.help + option.unit, "abcde");
  const Command::Finding finding{ "a", "b", "c" };
  EXPECT_EQ(finding.key + finding.text + finding.json, "abc");

  const itk::WaveDataInformation file{ "a",
                                       { 1 },
                                       { "b" },
                                       2,
                                       3,
                                       4,
                                       5,
                                       true,
                                       Enums::TimeAxis::First,
                                       6.0,
                                       7.0,
                                       8.0,
                                       9.0,
                                       Enums::WaveModel::Sheet,
                                       { 10.0 },
                                       { At(11, 0) },
                                       { 12.0 },
                                       { "c" } };
  EXPECT_EQ(file.format + file.storedAxes[0] + file.warnings[0], "abc");
  EXPECT_EQ(Sizes({ file.storedShape[0],
                    file.numberOfDetectors,
                    file.numberOfSamples,
                    file.numberOfFrames,
                    file.numberOfWavelengths }),
            Sizes({ 1, 2, 3, 4, 5 }));
  EXPECT_EQ(Numbers({ file.samplingRate,
                      file.startTime,
                      file.startSample,
                      file.soundSpeed,
                      file.wavelengths[0],
                      file.positions[0][0],
                      file.fieldOfView[0] }),
            Numbers({ 6, 7, 8, 9, 10, 11, 12 }));
  EXPECT_EQ(std::tie(file.hasFrameAxis, file.timeAxis, file.waveModel),
            std::make_tuple(true, Enums::TimeAxis::First, Enums::WaveModel::Sheet));
  EXPECT_EQ(file.StartTimeAt(4.0), 2.0);
}

TEST(Stored, ScansAndGeometriesOpen)
{
  const auto                       reader = Open(PHOTOACOUSTIC_STORED "sheet.hdf5");
  const itk::WaveDataInformation & file = reader->ReadInformation();
  EXPECT_EQ(file.format, "IPASC");
  EXPECT_EQ(file.storedShape, Sizes({ 24, 96, 1, 1 }));
  EXPECT_EQ(file.storedAxes, Strings({ "detector", "time", "wavelength", "frame" }));
  EXPECT_EQ(file.positions.size(), 24U);
  EXPECT_EQ(file.fieldOfView.size(), 6U);
  EXPECT_DOUBLE_EQ(file.samplingRate, 60.0);
  EXPECT_DOUBLE_EQ(file.StartTimeAt(60.0), 0.1);
  EXPECT_EQ(reader->ReadWaveModel(), Enums::WaveModel::Sheet);
  EXPECT_EQ(reader->ReadWarnings(), Strings());
  EXPECT_EQ(reader->ReadGeometry()->GetDimension(), 2U);
  EXPECT_EQ(reader->ReadGeometry(3)->GetDimension(), 3U);
  EXPECT_EQ(reader->ReadGeometry()->GetSoundSpeed(), 1500.0);
  EXPECT_EQ(Result(reader), Result(Open(PHOTOACOUSTIC_STORED "sheet.nrrd")));
  EXPECT_EQ(Result(reader), Result(Open(PHOTOACOUSTIC_STORED "sheet.mha")));

  const auto own = IO::ReadGeometry(PHOTOACOUSTIC_STORED "own.geom");
  ASSERT_EQ(own->GetNumberOfDetectors(), 48U);
  EXPECT_EQ(own->GetSoundSpeed(), 1500.0);
  for (itk::SizeValueType n = 0; n < 48; ++n)
  {
    EXPECT_DOUBLE_EQ(own->GetWeight(n), 0.1 + 0.01 * static_cast<double>(n % 7));
    EXPECT_FLOAT_EQ(own->GetNormal(n) * own->GetPosition(n).GetVectorFromOrigin(), -std::cos(0.2));
  }
}

TEST_F(Files, ReaderTakesArraysAndBareNumbers)
{
  std::vector<std::int16_t> numbers(1200);
  std::iota(numbers.begin(), numbers.end(), 0);
  const auto reader = Reader::New();
  ExpectClass<itk::ImageSource<Image>>(reader, "WaveDataFileReader");
  reader->SetArray({ numbers.data(), "int16", { 3, 2, 5, 40 } });
  reader->SetNumberOfDetectors(5);
  EXPECT_EQ(reader->ReadNumberOfFrames(), 3U);
  EXPECT_EQ(reader->ReadNumberOfWavelengths(), 2U);
  EXPECT_PROPERTY(reader, Frame, 0U, 2U);
  EXPECT_PROPERTY(reader, Wavelength, 0U, 1U);
  EXPECT_PROPERTY(reader, SamplingRate, 0.0, 20.0);
  reader->SetStartTime(3.0);
  EXPECT_EQ(Result(reader), Numbers(numbers.begin() + 1000, numbers.end()));
  EXPECT_EQ(reader->GetOutput()->GetOrigin()[0], 3.0);
  EXPECT_EQ(reader->GetOutput()->GetSpacing()[0], 0.05);

  std::ofstream(Path("bare.bin"), std::ios::binary).write(reinterpret_cast<const char *>(numbers.data()), 2400);
  const auto bare = Open(Path("bare.bin"));
  bare->SetSamplingRate(20.0);
  bare->SetTimeAxis(Enums::TimeAxis::First);
  bare->SetRawLayout("int16", { 60, 20 });
  EXPECT_EQ(Result(bare)[1], 20.0);
  bare->SetRawLayout("int16", { 50, 20 }, 400);
  EXPECT_EQ(Result(bare)[1], 220.0);
}

TEST_F(Files, AreWrittenAndReadBack)
{
  IO::WriteIpasc(Traces(), Ring(), Path("plain.hdf5"));
  IO::WriteIpasc(Traces(), Ring(), Path("sheet.hdf5"), Enums::WaveModel::Sheet);
  EXPECT_EQ(Open(Path("sheet.hdf5"))->ReadWaveModel(), Enums::WaveModel::Sheet);
  const auto reader = Open(Path("plain.hdf5"));
  reader->SetDataset("binary_time_series_data");
  EXPECT_EQ(Result(reader), Values(Traces()));
  reader->SetDataset("absent");
  EXPECT_THROW(reader->Update(), Error);
  EXPECT_EQ(IO::ReadGeometry(Path("plain.hdf5"), 3)->GetDimension(), 3U);

  IO::WriteGeometry(Ring(), Path("ring.geom"));
  EXPECT_EQ(IO::ReadGeometry(Path("ring.geom"))->GetPosition(5), Ring()->GetPosition(5));
  std::ofstream(Path("phantom.csv")) << "x,y,sigma,amplitude\n0.1,-0.05,0.12,1\n";
  EXPECT_EQ(IO::ReadPhantom(Path("phantom.csv"))->Evaluate(At(0, 0)), Phantom()->Evaluate(At(0, 0)));
  IO::WriteImage(Truth().GetPointer(), Path("image.nrrd"));
  IO::WriteImage<itk::Image<double, 2>>(Truth<itk::Image<double, 2>>(), Path("image.npy"));
  EXPECT_EQ(Pixels(Path("image.nrrd")), Values(Truth()));
  EXPECT_EQ(Pixels(Path("image.npy")), Values(Truth()));
}

TEST_F(Files, VtkWriter)
{
  const auto writer = itk::VTKXMLImageFileWriter<Image>::New();
  const auto image = Truth();
  const auto ring = Ring();
  ExpectClass<itk::ProcessObject>(writer, "VTKXMLImageFileWriter");
  EXPECT_PROPERTY(writer, Input, nullptr, image.GetPointer());
  EXPECT_PROPERTY(writer, Geometry, nullptr, ring.GetPointer());
  EXPECT_PROPERTY(writer, FileName, std::string(), Path("a.vti"));
  writer->Write();
  writer->SetFileName(Path("b.vti").c_str());
  writer->Update();
  writer->SetFileName(Path("c.vti"));
  writer->UpdateLargestPossibleRegion();
  for (const char * name : { "a.vti", "b.vti", "c.vti" })
  {
    EXPECT_EQ(Pixels(Path(name)), Values(image));
  }
  EXPECT_NE(Text("a.vtp").find("NumberOfPoints=\"64\""), std::string::npos);
}

TEST(Command, DescribesItself)
{
  EXPECT_EQ(Command::GetVersion().find_first_of("0123456789"), 0U);
  std::map<std::string, std::size_t> inputs;
  for (const Command::Description & description : Command::GetCommands())
  {
    inputs[description.name] = description.inputs.size();
  }
  const std::map<std::string, std::size_t> released{ { "reconstruct", 1 }, { "simulate", 1 }, { "info", 1 },
                                                     { "compare", 2 },     { "basis", 0 },    { "focus", 1 } };
  EXPECT_TRUE(std::includes(inputs.begin(), inputs.end(), released.begin(), released.end()));

  using Kind = Command::Option::Kind;
  std::map<std::string, Command::Option> options;
  for (const Command::Option & option : Command::GetOptions("reconstruct"))
  {
    options.emplace(option.name, option);
  }
  int number = 0;
  for (const auto & [name, kind] : { std::pair{ "invert", Kind::Flag },
                                     { "ring", Kind::Number },
                                     { "threads", Kind::Integer },
                                     { "wave", Kind::Choice },
                                     { "detectors", Kind::File },
                                     { "size", Kind::Text } })
  {
    EXPECT_EQ(options.at(name).kind, kind);
    EXPECT_EQ(static_cast<int>(kind), number++);
  }
  EXPECT_EQ(options.at("ring").unit, "mm");
  EXPECT_NE(options.at("wave").value.find("|sheet|"), std::string::npos);
  EXPECT_THROW(Command::GetOptions("absent"), Error);
}

TEST_F(Files, CommandRunsFromAnArray)
{
  const auto traces = Traces();
  Command    command("reconstruct");
  Describe(command);
  command.AddInput(itk::PhotoacousticArrayView{ traces->GetBufferPointer(), "float32", { 64, 160 } });
  command.AddOutput(Path("image.nrrd"));
  command.SetKeepResult(true);
  command.SetWriteVolumes(true);
  command.SetOption("invert", "false");
  command.SetOption("antialias", "on"); // it is of no use to this method, which draws a warning
  command.Plan();
  const itk::PhotoacousticArray planned = command.TakeResult();
  EXPECT_EQ(planned.axes.size(), 3U);
  EXPECT_TRUE(planned.values.empty());
  command.SetProgressCallback([](double) { return false; });
  EXPECT_THROW(command.Run(), itk::ProcessAborted);
  EXPECT_FALSE(std::filesystem::exists(Path("image.nrrd")));

  std::map<Command::Severity, int> messages;
  double                           done = 0.0;
  command.SetMessageCallback([&](Command::Severity severity, const std::string &) { ++messages[severity]; });
  command.SetProgressCallback([&](double fraction) { return (done = fraction) <= 1.0; });
  command.Run();
  EXPECT_EQ(done, 1.0);
  EXPECT_GT(messages[Command::Severity::Note], 0);
  EXPECT_GT(messages[Command::Severity::Warning], 0);
  const itk::PhotoacousticArray image = command.TakeResult();
  EXPECT_LT(Distance(Numbers(image.values.begin(), image.values.end()), Values(Truth())), 2e-4);
  EXPECT_EQ(image.axes.back().name + image.axes.back().unit, "xmm");
  EXPECT_DOUBLE_EQ(image.axes.back().coordinates.front(), -0.62);
  EXPECT_NE(Text("image.nrrd").find("sizes: 32 32 1\n"), std::string::npos);
  std::map<std::string, std::string> findings;
  for (const Command::Finding & finding : command.GetFindings())
  {
    findings[finding.key] = finding.json;
    EXPECT_NE(command.GetJson().find('"' + finding.key + '"'), std::string::npos);
  }
  EXPECT_EQ(findings["method"], "\"galerkin\"");
}

TEST(Command, ReadsAFile)
{
  Command command("read");
  command.AddInput(PHOTOACOUSTIC_STORED "sheet.nrrd");
  command.SetKeepResult(true);
  command.Run();
  const itk::PhotoacousticArray traces = command.TakeResult();
  EXPECT_EQ(Numbers(traces.values.begin(), traces.values.end()), Result(Open(PHOTOACOUSTIC_STORED "sheet.hdf5")));
  EXPECT_EQ(command.GetIndices("frame", 9), Sizes());
  command.SetOption("frame", "1,4-6");
  EXPECT_EQ(command.GetIndices("frame", 9), Sizes({ 1, 4, 5, 6 }));
  EXPECT_THROW(command.SetOption("absent", "1"), Error);
}

/** A user's own operator, which wraps the module's. */
class Negated : public Command::Operator
{
public:
  explicit Negated(std::unique_ptr<Command::Operator> inner)
    : m_Inner(std::move(inner))
  {
    imageAxes = m_Inner->imageAxes;
    traceAxes = m_Inner->traceAxes;
  }
  void
  Forward(const float * image, float * traces, const Command::ProgressCallback & progress) override
  {
    m_Inner->Forward(image, traces, progress);
    Negate(traces, traceAxes);
  }
  void
  Adjoint(const float * traces, float * image, const Command::ProgressCallback & progress) override
  {
    m_Inner->Adjoint(traces, image, progress);
    Negate(image, imageAxes);
  }

private:
  static void
  Negate(float * values, const std::vector<itk::PhotoacousticArray::Axis> & axes)
  {
    std::transform(values, values + axes[0].coordinates.size() * axes[1].coordinates.size(), values, std::negate());
  }

  std::unique_ptr<Command::Operator> m_Inner;
};

TEST(Command, MakesAnOperator)
{
  const Numbers response{ 0.0, 2.0, 0.0, 0.0, 0.0 };
  Command       command("operator");
  Describe(command);
  command.SetOption("detector-count", "64");
  command.SetOption("samples", "160");
  command.SetOption("impulse-response", itk::PhotoacousticArrayView{ response.data(), "float64", { 5 } });
  Negated model(command.MakeOperator());
  EXPECT_EQ(model.imageAxes[0].name + model.imageAxes[1].name, "yx");
  EXPECT_EQ(model.traceAxes[0].name + model.traceAxes[1].name, "detectortime");
  const auto traces = Traces();
  const auto image = Truth();
  model.Forward(image->GetBufferPointer(), traces->GetBufferPointer(), {});
  const Numbers heard = Values(traces);
  EXPECT_LT(Distance(heard, Values(Traces()), -2.0), 3e-4);
  model.Adjoint(traces->GetBufferPointer(), image->GetBufferPointer(), [](double) { return true; });
  const Numbers truth = Values(Truth());
  EXPECT_FLOAT_EQ(std::inner_product(truth.begin(), truth.end(), image->GetBufferPointer(), 0.0),
                  std::inner_product(heard.begin(), heard.end(), heard.begin(), 0.0));
}
} // namespace
} // namespace release
