// Labelled stacks through the public classes: from a scan's file, through the stack filter and the unmixing, to files.
// Needs IO.
#include "InFolder.h"
#include "Support.h"
#include "itkArrayFileReader.h"
#include "itkChartWriter.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkPhotoacousticIO.h"
#include "itkScanPictureWriter.h"
#include "itkSpectralUnmixingImageFilter.h"
#include "itkStackFileReader.h"
#include "itkStackFileWriter.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkWaveDataStackFileReader.h"

namespace
{
using namespace test;
using Shape = std::vector<std::size_t>;

const std::vector<double> Nanometres{ 700.0, 800.0, 850.0 };
constexpr std::size_t     BloodFrames = 7;
constexpr std::size_t     BloodGrid = 21;

double
SaturationIn(std::size_t frame)
{
  return 0.2 + 0.1 * static_cast<double>(frame);
}

class StackFile : public InFolder
{
protected:
  /** An IPASC file of one vessel, whose saturation rises from frame to frame, under pulses that all differ. */
  [[nodiscard]] std::string
  WriteBloodScan() const
  {
    const auto scan = itk::PhotoacousticScan::New();
    scan->SetGeometry(Surround(2, 48));
    scan->SetWaveModel(Wave::Sheet);
    std::vector<double> energies(BloodFrames * Nanometres.size());
    std::iota(energies.begin(), energies.end(), 10.0);
    scan->SetPulseEnergies(energies);
    itk::StackLabels labels{ Nanometres };
    labels.shape = { BloodFrames, Nanometres.size() };

    const auto writer = itk::IncrementalStackWriter::New();
    writer->SetFileName(Path("scan.hdf5"));
    writer->SetScan(scan);
    writer->Begin(labels);
    const auto blood = itk::ChromophoreSpectra::New();
    blood->AddBlood();
    for (std::size_t n = 0; n < energies.size(); ++n)
    {
      const double nm = Nanometres[n % Nanometres.size()];
      const double so2 = SaturationIn(n / Nanometres.size());
      const double absorption = so2 * blood->GetAbsorption("hbo2", nm) + (1.0 - so2) * blood->GetAbsorption("hb", nm);
      const auto   vessel = itk::AnalyticPhantom::New();
      vessel->AddGaussian(At(0, 0), 0.15, energies[n] * absorption);
      writer->Append(vessel->ComputeWaveData(scan->GetGeometry(), 40.0, 90, Wave::Sheet));
    }
    writer->Finish();
    return Path("scan.hdf5");
  }

  /** The images of that file, with the wavelengths and frames along one axis or two. */
  template <unsigned int VDimension>
  auto
  Reconstruction(bool divide = true)
  {
    const auto reader = itk::WaveDataStackFileReader<Image<VDimension>>::New();
    reader->SetFileName(WriteBloodScan());
    reader->GetFrameReader()->SetDivideByPulseEnergy(divide);
    m_Source = reader;
    const auto galerkin = itk::GalerkinReconstructionImageFilter<Traces>::New();
    galerkin->SetSize({ { BloodGrid, BloodGrid } });
    galerkin->SetOutputSpacing(0.05);
    auto stack = itk::StackReconstructionImageFilter<Image<VDimension>>::New();
    stack->SetInput(reader->GetOutput());
    stack->SetScan(reader->ReadScan());
    stack->SetReconstruction(galerkin);
    return stack;
  }

  template <typename TImage>
  void
  Write(const TImage * stack, const char * name) const
  {
    const auto writer = itk::StackFileWriter<TImage>::New();
    writer->SetInput(stack);
    writer->SetFileName(Path(name));
    writer->Update();
  }

  [[nodiscard]] itk::PlacedArray
  ReadBack(const char * name) const
  {
    const auto reader = itk::ArrayFileReader::New();
    reader->SetFileName(Path(name));
    return reader->ReadArray();
  }

  template <unsigned int VDimension>
  void
  ExpectStreamedSaturations()
  {
    const auto stack = Reconstruction<VDimension>();
    const auto unmixing = itk::SpectralUnmixingImageFilter<Image<VDimension>>::New();
    unmixing->SetInput(stack->GetOutput());
    unmixing->SetMaps({ "total", "so2" });
    std::size_t mostPixels = 0;
    std::size_t images = 0;
    stack->AddObserver(itk::IterationEvent(), [&](const itk::EventObject &) {
      mostPixels = std::max<std::size_t>(mostPixels, stack->GetOutput()->GetBufferedRegion().GetNumberOfPixels());
      ++images;
    });
    Write(unmixing->GetOutput(), "maps.npy");
    EXPECT_EQ(images, BloodFrames * Nanometres.size());
    EXPECT_EQ(mostPixels, Nanometres.size() * BloodGrid * BloodGrid); // images this small are not taken together

    const itk::PlacedArray maps = ReadBack("maps.npy");
    ASSERT_EQ(maps.shape, (Shape{ BloodFrames, 2, BloodGrid, BloodGrid }));
    for (std::size_t frame = 0; frame < BloodFrames; ++frame)
    {
      const std::size_t middle = BloodGrid * BloodGrid / 2;
      EXPECT_NEAR(maps.values[2 * frame * BloodGrid * BloodGrid + middle], 1.0, 3e-4);
      EXPECT_NEAR(maps.values[(2 * frame + 1) * BloodGrid * BloodGrid + middle], SaturationIn(frame), 3e-5);
    }
  }

private:
  itk::ProcessObject::Pointer m_Source;
};

TEST_F(StackFile, LabelsLeadFromAScanToStreamedSaturations)
{
  ExpectStreamedSaturations<3>();
  ExpectStreamedSaturations<4>();
}

TEST_F(StackFile, TheWriterAsksForAsManyWholeFramesAsTheSourceIsFastestWith)
{
  const auto images = Image<4>::New();
  images->SetRegions(itk::Size<4>{ { 2, 2, 3, 7 } });
  images->Allocate(true);
  itk::StackLabels labels{ Nanometres };
  labels.dimension = 2;
  labels.imagesAtOnce = 8;
  labels.StoreIn(images->GetMetaDataDictionary());
  const auto unmixing = itk::SpectralUnmixingImageFilter<Image<4>>::New();
  unmixing->SetInput(images);
  Shape frames;
  unmixing->AddObserver(itk::EndEvent(), [&](const itk::EventObject &) {
    frames.push_back(unmixing->GetOutput()->GetBufferedRegion().GetSize(3));
  });
  Write(unmixing->GetOutput(), "maps.nrrd");
  EXPECT_EQ(frames, (Shape{ 2, 2, 2, 1 }));
  EXPECT_NE(Content("maps.nrrd").find("photoacoustic_maps:=hb,hbo2,total,so2\n"), std::string::npos);
}

TEST_F(StackFile, TheScanDescribesTheChosenSinograms)
{
  const auto reader = itk::WaveDataStackFileReader<>::New();
  reader->SetFileName(WriteBloodScan());
  reader->SetFrames({ 4, 1 });
  reader->SetWavelengths({ 2 });
  const auto scan = reader->ReadScan();
  EXPECT_EQ(scan->GetWaveModel(), Wave::Sheet);
  EXPECT_EQ(scan->GetSamplingRate(), 40.0);
  EXPECT_EQ(scan->GetWavelengths(), std::vector{ 850.0 });
  EXPECT_LT(RelativeError(scan->GetPulseEnergies(), { 24.0, 15.0 }), 1e-15);
  EXPECT_FALSE(scan->GetDividedByPulseEnergy()); // for IPASC, that must be asked for
  EXPECT_TRUE(reader->ReadLabels().unequalPulses);
  EXPECT_EQ(reader->ReadLabels().shape, Shape{ 2 });
}

TEST_F(StackFile, DividedTracesAreWrittenWithoutTheirEnergies)
{
  const auto reader = itk::WaveDataStackFileReader<Image<4>>::New();
  reader->SetFileName(WriteBloodScan());
  reader->GetFrameReader()->SetDivideByPulseEnergy(true);
  const auto writer = itk::StackFileWriter<Image<4>>::New();
  writer->SetInput(reader->GetOutput());
  writer->SetScan(reader->ReadScan());
  writer->SetFileName(Path("divided.hdf5"));
  writer->Update();

  const auto again = itk::WaveDataStackFileReader<Image<4>>::New();
  again->SetFileName(Path("divided.hdf5"));
  again->GetFrameReader()->SetDivideByPulseEnergy(true);
  EXPECT_EQ(Result(again), Result(reader));
}

TEST_F(StackFile, LabelsAndGridSurviveEachFormat)
{
  const auto                stack = Reconstruction<3>(false);
  const std::vector<double> all = Result(stack);
  const auto                unmixing = itk::SpectralUnmixingImageFilter<Image<3>>::New();
  unmixing->SetInput(stack->GetOutput());
  unmixing->UpdateOutputInformation();
  EXPECT_NE(unmixing->GetWarning().find("pulse energies"), std::string::npos);
  for (const char * name : { "images.nrrd", "images.mha", "images.nii.gz", "whole.nrrd" })
  {
    if (name[0] == 'w')
    {
      itk::PhotoacousticIO::WriteImage(stack->GetOutput(), Path(name));
    }
    else
    {
      Write(stack->GetOutput(), name);
    }
    const auto reader = itk::StackFileReader<Image<4>>::New();
    reader->SetFileName(Path(name));
    EXPECT_EQ(Result(reader), all) << name;
    EXPECT_NEAR(reader->GetOutput()->GetOrigin()[1], -0.5, 1e-7) << name;
    reader->SetFrames({ 6 });
    reader->SetWavelengths({ 2 });
    EXPECT_EQ(Result(reader), std::vector(all.end() - BloodGrid * BloodGrid, all.end())) << name;
    const auto labels = itk::StackLabels::Of(reader->GetOutput()->GetMetaDataDictionary());
    EXPECT_EQ(labels.wavelengths, std::vector{ 850.0 }) << name;
    EXPECT_TRUE(labels.unequalPulses) << name;
    reader->SetFrames({ 7 });
    EXPECT_REFUSED(reader->Update(), "only 7 frame");
  }
}

TEST_F(StackFile, AStackWithoutLabelsKeepsItsShape)
{
  const auto volumes = Image<4>::New();
  volumes->SetRegions(itk::Size<4>{ { 2, 3, 4, 5 } });
  volumes->Allocate();
  Randomize(*volumes, 3);
  Write(volumes.GetPointer(), "volumes.npy");
  const auto reader = itk::StackFileReader<Image<4>>::New();
  reader->SetFileName(Path("volumes.npy"));
  EXPECT_EQ(Result(reader), Values(volumes.GetPointer()));
  EXPECT_EQ(reader->GetOutput()->GetLargestPossibleRegion(), volumes->GetLargestPossibleRegion());
  EXPECT_EQ(reader->ReadInformation().numberOfFrames, 5U);
  reader->SetSpaceDimension(2);
  EXPECT_EQ(reader->ReadInformation().imagesPerFrame, 4U);
}

TEST_F(StackFile, AStackThatFailsLeavesOldFilesWhole)
{
  std::ofstream(Path("old.nrrd")) << "old";
  const auto stack = Reconstruction<3>();
  const auto writer = itk::StackFileWriter<Image<3>>::New();
  writer->SetInput(stack->GetOutput());
  writer->SetFileName(Path("old.nrrd"));
  writer->AddFileName(Path("new.npy"));
  writer->AddObserver(itk::ProgressEvent(),
                      [&](const itk::EventObject &) { writer->SetAbortGenerateData(writer->GetProgress() > 0.0F); });
  EXPECT_THROW(writer->Update(), itk::ProcessAborted);
  EXPECT_EQ(CountFiles(), 2); // with the scan

  writer->Begin(2);
  writer->Append(Blank<2>(4, 1.0));
  EXPECT_REFUSED(writer->Append(Blank<2>(4, 2.0)), "differs from the first");
  EXPECT_REFUSED(writer->Finish(), "has only 1");
  EXPECT_EQ(Content("old.nrrd"), "old");
  writer->Append(Blank<2>(4, 1.0));
  EXPECT_REFUSED(writer->Append(Blank<2>(4, 1.0)), "has them all");
  writer->Finish();
  EXPECT_EQ(ReadBack("old.nrrd").shape, (Shape{ 2, 4, 4 }));
  EXPECT_REFUSED(writer->Finish(), "Begin()");
}

TEST_F(StackFile, AReaderSwapsAxesThatNoDetectorCouldHear)
{
  // Silence does not show which axis is time. As 300 detectors of 40 samples, the recording would end after 3 mm.
  const std::vector<float> silence(300 * 40);
  const auto               reader = itk::WaveDataFileReader::New();
  reader->SetArray({ silence.data(), "float32", { 300, 40 } });
  reader->SetSamplingRate(20.0);
  const auto assembler = itk::ScanAssembler::New();
  assembler->SetSoundSpeed(1500.0);
  assembler->SetPlacement([](auto & geometry, const auto & file) { geometry.SetRing(15.0, file.numberOfDetectors); });
  const auto scan = reader->ReadScan(assembler);
  EXPECT_EQ(scan->GetGeometry()->GetNumberOfDetectors(), 40U);
  EXPECT_EQ(scan->GetNumberOfSamples(), 300U);
  EXPECT_TRUE(scan->HasRemark(itk::PhotoacousticEnums::Concern::UnstatedTimeAxis));

  reader->SetArray({ silence.data(), "float32", { 40, 300 } }); // what was found does not stick
  EXPECT_EQ(reader->ReadInformation().numberOfDetectors, 40U);

  const auto picture = itk::ScanPictureWriter::New();
  picture->SetFileName(Path("scan.png"));
  EXPECT_REFUSED(picture->Write(), "needs detectors or wave data");
  picture->SetScan(scan);
  picture->Write();
  EXPECT_EQ(Content("scan.png").substr(1, 3), "PNG");
}

TEST_F(StackFile, ChartsOfUnequalLengthShareATable)
{
  const auto writer = itk::ChartWriter::New();
  writer->AddChart("a b", "x", { 1.0, 2.0 });
  EXPECT_REFUSED(writer->AddCurve("", { 1.0 }), "as many values");
  writer->AddCurve("", { 0.5, 0.25 });
  writer->AddChart("c", "t", { 3.0 });
  writer->AddCurve("d", { 4.0 });
  writer->SetFileName(Path("curves.csv"));
  writer->Write();
  EXPECT_EQ(Content("curves.csv"), "x,a_b,t,c_d\n1,0.5,3,4\n2,0.25,,\n");
}
} // namespace
