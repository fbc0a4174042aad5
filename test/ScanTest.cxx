// The scan as one value: every filter takes it, and what is set on a filter overrules it.
#include "Support.h"
#include "itkCalibrationImageFilter.h"
#include "itkDefaultGridCalculator.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkPhantomWaveDataSource.h"
#include "itkScanAdvisor.h"
#include "itkScanAssembler.h"
#include "itkWaveDataAdjointImageFilter.h"
#include "itkWaveDataPreparationImageFilter.h"
#include "itkWaveDataSimulationImageFilter.h"

namespace
{
using namespace test;
using Concern = itk::PhotoacousticEnums::Concern;
using GalerkinOfScan = itk::GalerkinReconstructionImageFilter<Traces>;

itk::PhotoacousticScan::Pointer
SheetScan()
{
  auto scan = itk::PhotoacousticScan::New();
  scan->SetGeometry(Surround(2, 128));
  scan->SetWaveModel(Wave::Sheet);
  scan->SetSamplingRate(100.0);
  scan->SetNumberOfSamples(220);
  return scan;
}

itk::TransducerModel::Pointer
InvertingResponse()
{
  auto transducer = itk::TransducerModel::New();
  transducer->SetImpulseResponse({ 0.0, -2.0, 0.0 });
  return transducer;
}

/** The closed form, set up without a scan. */
Traces::Pointer
SheetWaves(double startTime = 0.0, const itk::TransducerModel * transducer = nullptr)
{
  return Gaussians(2)->ComputeWaveData(Surround(2, 128), { 100.0, 220, startTime, Wave::Sheet }, transducer);
}

template <typename TFilter>
typename TFilter::Pointer
OnScan(const Traces * traces, const itk::PhotoacousticScan * scan)
{
  auto filter = Make<TFilter>(traces, nullptr, 41, 0.03);
  filter->SetScan(scan);
  return filter;
}

double
ErrorOfImage(const GalerkinOfScan::Pointer & filter)
{
  const std::vector<double> image = Result(filter);
  return RelativeError(image, Truth(Gaussians(2).GetPointer(), filter->GetOutput()));
}

TEST(Scan, GivesAReconstructionItsDetectorsWavesResponseAndDelay)
{
  const auto scan = SheetScan();
  scan->SetTransducer(InvertingResponse());
  scan->SetDelay(0.07);
  const auto traces = SheetWaves(0.07, InvertingResponse());
  traces->SetOrigin(Traces::PointType(0.0)); // the recorder did not know of the delay
  EXPECT_LT(ErrorOfImage(OnScan<GalerkinOfScan>(traces, scan)), 5e-5);
}

TEST(Scan, IsOverruledByWhatIsSetOnAFilter)
{
  const auto wrong = SheetScan();
  wrong->SetSoundSpeed(1300.0);
  wrong->SetWaveModel(Wave::Cylindrical);
  wrong->SetTransducer(InvertingResponse());
  const auto medium = itk::AcousticMedium::New();
  medium->SetAttenuationCoefficient(3.0);
  wrong->SetMedium(medium);

  const auto filter = OnScan<GalerkinOfScan>(SheetWaves(), wrong);
  filter->SetGeometry(Surround(2, 128));
  filter->SetWaveModel(Wave::Sheet);
  filter->SetTransducer(itk::TransducerModel::New());
  filter->SetMedium(itk::AcousticMedium::New());
  EXPECT_EQ(Result(filter), Result(Make<GalerkinOfScan>(SheetWaves(), Surround(2, 128), 41, 0.03, Wave::Sheet)));
}

TEST(Scan, UpdatesItsFiltersWhenItOrAPartChanges)
{
  const auto geometry = Surround(2, 128);
  const auto scan = SheetScan();
  scan->SetGeometry(geometry);
  const auto                filter = OnScan<GalerkinOfScan>(SheetWaves(), scan);
  const std::vector<double> right = Result(filter);
  const auto                made = filter->GetOutput()->GetUpdateMTime();
  scan->SetWaveModel(Wave::Sheet);
  scan->SetSoundSpeed(1000.0);
  filter->Update();
  EXPECT_EQ(filter->GetOutput()->GetUpdateMTime(), made);

  geometry->SetSoundSpeed(1100.0);
  EXPECT_GT(RelativeError(Result(filter), right), 0.1);
  scan->SetSoundSpeed(1000.0);
  EXPECT_EQ(Result(filter), right);
  EXPECT_EQ(geometry->GetSoundSpeed(), 1100.0);
}

TEST(Scan, WithoutDetectorsOrASpeedIsRefused)
{
  EXPECT_REFUSED(OnScan<GalerkinOfScan>(SheetWaves(), nullptr)->Update(), "scan or a detector geometry");
  EXPECT_REFUSED(OnScan<GalerkinOfScan>(SheetWaves(), itk::PhotoacousticScan::New())->Update(), "geometry");
  const auto calibration = OnScan<itk::CalibrationImageFilter<Traces>>(SheetWaves(), itk::PhotoacousticScan::New());
  calibration->FindSoundSpeedOn();
  EXPECT_REFUSED(calibration->Update(), "geometry");
  const auto scan = SheetScan();
  scan->SetSoundSpeed(0.0);
  EXPECT_REFUSED(OnScan<GalerkinOfScan>(SheetWaves(), scan)->Update(), "sound speed");
}

TEST(Scan, GivesTheSimulatorsTheirSamplingAndKeepsTheAdjointExact)
{
  const auto scan = SheetScan();
  scan->SetStartTime(0.1);
  scan->SetDelay(0.05);
  scan->SetTransducer(InvertingResponse());
  const std::vector<double> right = Values(SheetWaves(0.15, InvertingResponse()).GetPointer());

  const auto source = itk::PhantomWaveDataSource::New();
  source->SetPhantom(Gaussians(2));
  source->SetScan(scan);
  EXPECT_EQ(Result(source), right);
  EXPECT_EQ(source->GetOutput()->GetOrigin()[0], 0.1);

  const auto image = Gaussians(2)->DrawFinely<2>(scan);
  const auto simulator = itk::WaveDataSimulationImageFilter<Image<2>>::New();
  simulator->SetInput(image);
  simulator->SetScan(scan);
  const std::vector<double> waves = Result(simulator);
  EXPECT_LT(RelativeError(waves, right), 3e-4);

  const auto adjoint = OnScan<itk::WaveDataAdjointImageFilter<Traces>>(simulator->GetOutput(), scan);
  adjoint->SetReferenceImage(image);
  EXPECT_NEAR(Dot(Result(adjoint), Values(image.GetPointer())) / Dot(waves, waves), 1.0, 7e-8);

  simulator->SetStartTime(0.0); // it overrules the scan, though it is the default
  simulator->UpdateOutputInformation();
  EXPECT_EQ(simulator->GetOutput()->GetOrigin()[0], 0.0);

  const auto medium = itk::AcousticMedium::New();
  medium->SetAttenuationCoefficient(1.0);
  scan->SetMedium(medium);
  EXPECT_REFUSED(source->Update(), "plain water");
}

TEST(Scan, LeavesThePreparationWithoutTheSkippedDetectors)
{
  const auto traces = SheetWaves();
  std::fill_n(traces->GetBufferPointer() + 5 * 220, 220, NAN);
  const auto scan = SheetScan();
  const auto preparation = itk::WaveDataPreparationImageFilter<Traces>::New();
  preparation->SetInput(traces);
  preparation->SetScan(scan);
  preparation->SetSkippedDetectors({ 5 });
  const auto filter = OnScan<GalerkinOfScan>(preparation->GetOutput(), preparation->GetOutputScan());
  EXPECT_LT(ErrorOfImage(filter), 2e-3);
  EXPECT_EQ(preparation->GetOutputScan()->GetGeometry()->GetNumberOfDetectors(), 127U);

  scan->SetPhase(180.0);
  EXPECT_NEAR(ErrorOfImage(filter), 2.0, 1e-5);
  preparation->SetPhase(0.0);
  EXPECT_LT(ErrorOfImage(filter), 2e-3);
  EXPECT_EQ(preparation->GetOutputScan()->GetPhase(), 0.0);
}

TEST(Scan, ComesBackBetterFromACalibration)
{
  const auto phantom = itk::AnalyticPhantom::New();
  for (const Point & center : { At(3, 1), At(-2, 2.5), At(0.5, -3), At(-3, -1.5) })
  {
    phantom->AddGaussian(center, 0.25, 1.0);
  }
  const auto ring = itk::DetectorGeometry::New();
  ring->SetRing(15.0, 128);
  ring->SetSoundSpeed(1480.0);
  const auto traces = phantom->ComputeWaveData(ring, { 20.0, 400, 0.4, Wave::Sheet });
  traces->SetOrigin(Traces::PointType(0.0));
  const auto stated = itk::PhotoacousticScan::New();
  stated->SetGeometry(ring);
  stated->SetWaveModel(Wave::Sheet);
  stated->SetDelay(0.1);
  stated->SetWavelengths({ 800.0 });

  const auto calibration = Make<itk::CalibrationImageFilter<Traces>>(traces, nullptr, 101, 0.1);
  calibration->SetScan(stated);
  calibration->FindStartTimeOn();
  calibration->Update();
  const itk::PhotoacousticScan * found = calibration->GetCalibratedScan();
  EXPECT_NEAR(found->GetDelay(), 0.4, 0.015);
  EXPECT_EQ(found->GetWavelengths(), stated->GetWavelengths());
  EXPECT_EQ(stated->GetDelay(), 0.1);

  const auto filter = Make<GalerkinOfScan>(traces, nullptr, 101, 0.1);
  filter->SetScan(found);
  const std::vector<double> image = Result(filter);
  EXPECT_LT(RelativeError(image, Truth(phantom.GetPointer(), filter->GetOutput())), 0.015);
}

TEST(Scan, IsEnoughForTheCalculators)
{
  const auto scan = SheetScan();
  const auto calculator = itk::DefaultGridCalculator::New();
  calculator->SetScan(scan);
  const auto grid = Image<2>::New();
  calculator->CopyGridTo(grid);
  EXPECT_NEAR(grid->GetSpacing()[0], 0.01, 1e-15); // the path of one sample

  const auto arc = itk::DetectorGeometry::New();
  arc->SetArc(1.0, 90, 0.0, 2.0);
  scan->SetGeometry(arc);
  scan->SetSoundSpeed(1000.0);
  const auto advisor = itk::ScanAdvisor::New();
  advisor->SetScan(scan);
  advisor->SetReferenceImage(Blank<2>(21, 0.02));
  advisor->Compute();
  ASSERT_EQ(advisor->GetNumberOfRemarks(), 1U);
  EXPECT_EQ(advisor->GetConcern(0), Concern::LimitedView);
  EXPECT_DOUBLE_EQ(advisor->GetNumbers(0).at(0), 0.5);
}

/** Eight detectors on a line in the x-z plane. */
itk::WaveDataInformation
FileOfALine()
{
  itk::WaveDataInformation file;
  for (int n = 0; n < 8; ++n)
  {
    file.positions.push_back(At(n, 0, 0));
  }
  file.numberOfDetectors = 8;
  file.fieldOfView = { 0, 7, 0, 0, 1, 9 };
  file.soundSpeed = 1500.0;
  return file;
}

TEST(ScanAssembler, TakesWhatTheFileSaysUnlessItIsOverruled)
{
  const auto assembler = itk::ScanAssembler::New();
  auto       scan = assembler->Assemble(FileOfALine());
  EXPECT_EQ(scan->GetGeometry()->GetFieldOfView(), (std::vector<double>{ 0, 7, 1, 9 }));
  EXPECT_EQ(assembler->GetLayout()->GetPlaneName(), "x-z");
  EXPECT_EQ(scan->GetWaveModel(), Wave::Cylindrical);
  EXPECT_TRUE(scan->HasRemark(Concern::UnstatedWaveModel));
  EXPECT_TRUE(scan->GetWarnings().empty());

  assembler->SetWaveModel(Wave::Sheet);
  assembler->SetGeometry(Surround(2, 8));
  scan = assembler->Assemble(FileOfALine());
  EXPECT_EQ(scan->GetGeometry()->GetShape(), itk::PhotoacousticEnums::SurfaceShape::Round);
  EXPECT_FALSE(scan->GetGeometry()->HasFieldOfView()); // the file's belongs to its own detectors
  ASSERT_EQ(scan->GetRemarks().size(), 1U);
  EXPECT_EQ(scan->GetRemarks()[0].concern, Concern::TwoSoundSpeeds);
  EXPECT_EQ(scan->GetRemarks()[0].numbers, (std::vector{ 1500.0, 1000.0 }));

  const auto viewing = Surround(2, 8);
  viewing->SetFieldOfView({ 0, 0.5, 0, 0.5 });
  assembler->SetGeometry(viewing);
  assembler->SetSoundSpeed(1480.0);
  scan = assembler->Assemble(FileOfALine());
  EXPECT_EQ(scan->GetGeometry()->GetFieldOfView(), viewing->GetFieldOfView());
  EXPECT_EQ(scan->GetSoundSpeed(), 1480.0);
  EXPECT_TRUE(scan->GetRemarks().empty());
}

TEST(ScanAssembler, RefusesWithARemarkThatHasAKind)
{
  const auto assembler = itk::ScanAssembler::New();
  assembler->SetWaveModel(Wave::Sheet);
  assembler->SetDimension(3);
  try
  {
    assembler->Assemble(FileOfALine());
    FAIL();
  }
  catch (const itk::PhotoacousticInputError & error)
  {
    ASSERT_NE(error.GetRemark(), nullptr);
    EXPECT_EQ(error.GetRemark()->concern, Concern::UnfitWaveModel);
    EXPECT_EQ(error.GetRemark()->text, error.GetDescription());
  }
}
} // namespace
