// The filters and the members of filters that the second release added. Results are held to the phantom.
#include "Release.h"
#include "itkAcousticMedium.h"
#include "itkCalibrationEstimate.h"
#include "itkCalibrationImageFilter.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkPhantomWaveDataSource.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkRegularizationImageFilter.h"
#include "itkSoundSpeedFocusImageFilter.h"
#include "itkSpectralUnmixingImageFilter.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkWaveDataNoiseImageFilter.h"
#include "itkWaveDataPreparationImageFilter.h"
#include "itkWaveDataReconstructionImageFilter.h"
#include "itkWaveDataSimulationImageFilter.h"

namespace release
{
namespace
{
using Reconstruction = itk::WaveDataReconstructionImageFilter<Image, Image>;
using Backprojection = itk::PhotoacousticBackProjectionImageFilter<Image>;
using Preparation = itk::WaveDataPreparationImageFilter<Image>;
using Projector = Enums::Projector;

static_assert(std::is_base_of_v<Inverse, Reconstruction::Superclass>);
static_assert(std::is_base_of_v<Reconstruction, Backprojection>);
static_assert(std::is_base_of_v<Reconstruction, itk::GalerkinReconstructionImageFilter<Image>>);
static_assert(std::is_base_of_v<Reconstruction, itk::IterativeReconstructionImageFilter<Image>>);
static_assert(Reconstruction::AutomaticDamping == -1.0);

Reconstruction::Pointer
AnyMethod()
{
  return Connected<Backprojection>("PhotoacousticBackProjectionImageFilter").GetPointer();
}

/** The image times each factor, along a third axis. */
Volume::Pointer
Stacked(const Image * image, const Numbers & factors)
{
  const Image::SizeType size = image->GetBufferedRegion().GetSize();
  auto                  stack = Volume::New();
  stack->SetRegions(Volume::SizeType{ { size[0], size[1], factors.size() } });
  stack->SetSpacing(Numbers{ image->GetSpacing()[0], image->GetSpacing()[1], 1.0 }.data());
  stack->Allocate();
  float * next = stack->GetBufferPointer();
  for (const double factor : factors)
  {
    for (const double value : Values(image))
    {
      *next++ = static_cast<float>(factor * value);
    }
  }
  return stack;
}

TEST(Reconstructions, UndoATransducer)
{
  const auto filter = AnyMethod();
  const auto gain = itk::TransducerModel::New();
  gain->SetImpulseResponse({ 0.0, 2.0, 0.0 });
  EXPECT_PROPERTY(filter, Transducer, nullptr, gain.GetPointer());
  EXPECT_PROPERTY(filter, Damping, Reconstruction::AutomaticDamping, 1e-6);
  EXPECT_LT(Distance(Result(filter), Values(Truth()), 0.5), 2e-5);
  EXPECT_EQ(filter->GetUsedDamping(), 1e-6);
}

TEST(Reconstructions, ShareTheirPenaltiesAndStopRule)
{
  const auto filter = AnyMethod();
  const auto prior = itk::Regularization::New();
  prior->HessianOn();
  prior->SetHessianStrength(0.01);
  EXPECT_PROPERTY(filter, Regularization, nullptr, prior.GetPointer());
  EXPECT_FLAG(filter, MaskOutside, true);
  EXPECT_PROPERTY(filter, Tolerance, 1e-4, 0.0);
  EXPECT_PROPERTY(filter, MaximumNumberOfIterations, 0U, 3U);
  EXPECT_GT(Distance(Result(filter), Values(Truth())), 1e-3);
  EXPECT_EQ(filter->GetElapsedIterations(), 3U);
  EXPECT_EQ(filter->GetStopReason(), Enums::StopReason::IterationLimit);
  EXPECT_GT(filter->GetResidual(), 0.0);
  EXPECT_EQ(filter->GetUsedTotalVariationStrength() + filter->GetUsedTikhonovStrength(), 0.0);
  EXPECT_DOUBLE_EQ(filter->GetUsedHessianStrength(), 0.01);
  const auto alone = itk::RegularizationImageFilter<Image>::New();
  alone->SetInput(Truth());
  alone->SetRegularization(prior);
  alone->Update();
  EXPECT_DOUBLE_EQ(alone->GetUsedHessianStrength(), 0.01);
}

TEST(Reconstructions, OfALine)
{
  const auto filter = AnyMethod();
  const auto line = Ring();
  line->SetLine(0.04, 64);
  const auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(At(0, 1), 0.12, 1.0);
  filter->SetInput(phantom->ComputeWaveData(line, 75.0, 160));
  filter->SetGeometry(line);
  filter->SetOutputCenter(Image::PointType(std::array{ 0.0, 1.0 }));
  EXPECT_PROPERTY(filter, Projector, Projector::Automatic, Projector::Fourier);
  const Numbers byFft = Result(filter);
  EXPECT_EQ(filter->GetUsedProjector(), Projector::Fourier);
  filter->SetProjector(Projector::Radial);
  const Numbers plain = Result(filter);
  EXPECT_LT(Distance(byFft, plain), 3e-4);
  EXPECT_FLAG(filter, Envelope, false);
  filter->EnvelopeOn();
  const Numbers envelope = Result(filter);
  EXPECT_GE(*std::min_element(envelope.begin(), envelope.end()), 0.0);
  filter->EnvelopeOff();
  EXPECT_PROPERTY(filter, FNumber, 0.0, 2.0);
  EXPECT_GT(Distance(Result(filter), plain), 0.3);
}

TEST(Reconstructions, TakeTheDefaultGrid)
{
  const auto filter = Backprojection::New();
  const auto ring = Ring();
  ring->SetFieldOfView({ -0.62, 0.62, -0.62, 0.62 });
  filter->SetInput(Traces());
  filter->SetGeometry(ring);
  filter->SetOutputSpacing(0.04);
  EXPECT_LT(Distance(Result(filter), Values(Truth())), 2e-5);
}

TEST(Reconstructions, ThroughAMedium)
{
  const auto medium = itk::AcousticMedium::New();
  medium->SetBodyEllipse(0.0, 0.0, 0.7, 0.7);
  medium->SetTissueSpeed(1600.0);
  const auto forward = itk::WaveDataSimulationImageFilter<Image>::New();
  forward->SetInput(Truth());
  forward->SetGeometry(Ring());
  forward->SetSamplingRate(75.0);
  forward->SetNumberOfSamples(160);
  EXPECT_PROPERTY(forward, Medium, nullptr, medium.GetPointer());
  EXPECT_PROPERTY(forward, Projector, Projector::Automatic, Projector::Radial);
  const Inverse::Pointer filter = AnyMethod().GetPointer();
  filter->SetInput(forward->GetOutput());
  EXPECT_GT(Distance(Result(filter), Values(Truth())), 0.1);
  EXPECT_PROPERTY(filter, Medium, nullptr, medium.GetPointer());
  EXPECT_LT(Distance(Result(filter), Values(Truth())), 2e-2);
  EXPECT_EQ(forward->GetUsedProjector(), Projector::Radial);
}

TEST(Sources, OfWavesAndNoise)
{
  const auto source = itk::PhantomWaveDataSource::New();
  const auto phantom = Phantom();
  const auto ring = Ring();
  const auto gain = itk::TransducerModel::New();
  gain->SetImpulseResponse({ 0.0, 2.0, 0.0 });
  ExpectClass<itk::ImageSource<Image>>(source, "PhantomWaveDataSource");
  EXPECT_PROPERTY(source, Phantom, nullptr, phantom.GetPointer());
  EXPECT_PROPERTY(source, Geometry, nullptr, ring.GetPointer());
  EXPECT_PROPERTY(source, Transducer, nullptr, gain.GetPointer());
  EXPECT_PROPERTY(source, WaveModel, Enums::WaveModel::Automatic, Enums::WaveModel::Sheet);
  EXPECT_PROPERTY(source, SamplingRate, 0.0, 75.0);
  EXPECT_PROPERTY(source, StartTime, 0.0, 0.1);
  EXPECT_PROPERTY(source, NumberOfSamples, 0U, 100U);
  EXPECT_EQ(Result(source), Values(phantom->ComputeWaveData(ring, { 75.0, 100, 0.1, Enums::WaveModel::Sheet }, gain)));
  phantom->AddBall(At(0, 0), 0.1, 1.0);
  EXPECT_GE(source->GetMTime(), phantom->GetMTime());

  const auto noise = itk::WaveDataNoiseImageFilter<Image>::New();
  ExpectClass<Plain>(noise, "WaveDataNoiseImageFilter");
  noise->SetInput(source->GetOutput());
  EXPECT_PROPERTY(noise, NoiseRatio, 0.0, 0.25);
  const Numbers first = Result(noise);
  EXPECT_FLOAT_EQ(Distance(first, Result(source)), 0.25);
  EXPECT_PROPERTY(noise, Seed, 0U, 7U);
  EXPECT_NE(Result(noise), first);
}

TEST(PreparedTraces, LoseTheirDriftAndGainAPhase)
{
  const auto    raw = Traces(Enums::WaveModel::Sheet);
  const Numbers clean = Values(raw);
  for (std::size_t n = 0; n < clean.size(); ++n)
  {
    raw->GetBufferPointer()[n] += static_cast<float>(0.5 + 0.25 * static_cast<double>(n % 160) / 75.0);
  }
  const auto filter = Preparation::New();
  filter->SetInput(raw);
  filter->SetWaveModel(Enums::WaveModel::Sheet);
  filter->SetBaseline(Enums::Baseline::Linear);
  EXPECT_LT(Distance(Result(filter), clean), 6e-6);
  EXPECT_LT(Distance(filter->GetSlopes(), Numbers(64, 0.25)), 4e-7);
  EXPECT_PROPERTY(filter, Phase, 0.0, 180.0);
  EXPECT_LT(Distance(Result(filter), clean, -1.0), 6e-6);
}

TEST(Stacks, AreReconstructed)
{
  using Stack = itk::StackReconstructionImageFilter<Volume>;
  static_assert(Stack::StackDimension == 1 && Stack::SpaceDimension == 2);
  static_assert(std::is_same_v<Stack::SinogramType, Image>);
  static_assert(std::is_same_v<Stack::FrameImageType, Image>);
  static_assert(std::is_same_v<Stack::ReconstructionFilterType, Reconstruction>);
  static_assert(std::is_same_v<Stack::PreparationFilterType, Preparation>);
  const auto stack = Stack::New();
  const auto method = AnyMethod();
  const auto preparation = Preparation::New();
  preparation->InvertOn();
  ExpectClass<itk::ImageToImageFilter<Volume, Volume>>(stack, "StackReconstructionImageFilter");
  stack->SetInput(Stacked(Traces(), { 1, 2, 3 }));
  EXPECT_PROPERTY(stack, Reconstruction, nullptr, method.GetPointer());
  EXPECT_PROPERTY(stack, Preparation, nullptr, preparation.GetPointer());
  EXPECT_EQ(stack->GetModifiableReconstruction(), method.GetPointer());
  EXPECT_EQ(stack->GetModifiablePreparation(), preparation.GetPointer());
  stack->UpdateOutputInformation();
  EXPECT_GE(stack->GetNumberOfFramesAtOnce(), 1U);
  std::vector<itk::SizeValueType> frames;
  stack->AddObserver(itk::IterationEvent(),
                     [&](const itk::EventObject &) { frames.push_back(stack->GetCurrentFrame()); });
  EXPECT_LT(Distance(Result(stack), Values(Stacked(Truth(), { -1, -2, -3 }))), 2e-5);
  EXPECT_EQ(frames, std::vector<itk::SizeValueType>({ 0, 1, 2 }));
}

TEST(Stacks, AreUnmixed)
{
  using Unmixing = itk::SpectralUnmixingImageFilter<Volume>;
  static_assert(Unmixing::ImageDimension == 3);
  const auto filter = Unmixing::New();
  const auto spectra = itk::ChromophoreSpectra::New();
  spectra->AddBlood();
  const auto blood = [&](double nm) {
    return 0.3 * spectra->GetAbsorption("hb", nm) + 0.7 * spectra->GetAbsorption("hbo2", nm);
  };
  ExpectClass<itk::ImageToImageFilter<Volume, Volume>>(filter, "SpectralUnmixingImageFilter");
  filter->SetInput(Stacked(Truth(), { blood(700.0), blood(850.0) }));
  EXPECT_PROPERTY(filter, Wavelengths, Numbers(), Numbers({ 700, 850 }));
  filter->UpdateOutputInformation();
  EXPECT_EQ(filter->GetUsedMaps(), Strings({ "hb", "hbo2", "total", "so2" }));
  EXPECT_PROPERTY(filter, WavelengthAxis, 0U, 2U);
  EXPECT_PROPERTY(filter, Spectra, nullptr, spectra.GetPointer());
  EXPECT_PROPERTY(filter, Maps, Strings(), Strings({ "total", "hb" }));
  EXPECT_FLAG(filter, Nonnegative, false);
  EXPECT_LT(Distance(Result(filter), Values(Stacked(Truth(), { 1.0, 0.3 }))), 1.5e-7);
  EXPECT_FLOAT_EQ(filter->GetConditionNumber(), 1.979648);
  EXPECT_EQ(filter->GetWarning(), "");
}

TEST(Calibration, KeepsItsEstimatesFieldsAndNumbers)
{
  using Parameter = itk::CalibrationEstimate::Parameter;
  int number = 0;
  for (const Parameter parameter : { Parameter::SoundSpeed,
                                     Parameter::StartTime,
                                     Parameter::Radius,
                                     Parameter::Shape,
                                     Parameter::Phase,
                                     Parameter::Body,
                                     Parameter::TissueSpeed,
                                     Parameter::SpeedMap })
  {
    EXPECT_EQ(static_cast<int>(parameter), number++);
  }
  const itk::CalibrationEstimate estimate{ Parameter::Body, 1.0, 2.0, 3.0, "a" };
  EXPECT_EQ(std::tie(estimate.parameter, estimate.value, estimate.uncertainty, estimate.confidence, estimate.warning),
            std::make_tuple(Parameter::Body, 1.0, 2.0, 3.0, "a"));
}

TEST(Calibration, FindsTheSpeed)
{
  const auto filter = Connected<itk::CalibrationImageFilter<Image>>("CalibrationImageFilter");
  const auto dots = itk::AnalyticPhantom::New();
  for (const Point & center : { At(0.3, 0.1), At(-0.2, 0.25), At(0, -0.3) })
  {
    dots->AddGaussian(center, 0.03, 1.0);
  }
  const auto ring = Ring();
  const auto ideal = itk::TransducerModel::New();
  filter->SetInput(dots->ComputeWaveData(ring, 75.0, 160));
  ring->SetSoundSpeed(1400.0);
  filter->SetGeometry(ring);
  EXPECT_PROPERTY(filter, Transducer, nullptr, ideal.GetPointer());
  EXPECT_FLAG(filter, FindSoundSpeed, false);
  EXPECT_FLAG(filter, FindStartTime, false);
  EXPECT_FLAG(filter, FindRadius, false);
  EXPECT_FLAG(filter, FindShape, false);
  EXPECT_FLAG(filter, FindPhase, false);
  EXPECT_FLAG(filter, FindBody, false);
  EXPECT_FLAG(filter, FindTissueSpeed, false);
  EXPECT_FLAG(filter, FindSpeedMap, false);
  EXPECT_PROPERTY(filter, MinimumSoundSpeed, 1350.0, 1420.0);
  EXPECT_PROPERTY(filter, MaximumSoundSpeed, 1700.0, 1650.0);
  filter->FindSoundSpeedOn();
  const Numbers speeds = Result(filter);
  const double  speed = filter->GetSoundSpeed();
  EXPECT_LT(std::abs(speed - 1500.0), 4.0);
  EXPECT_FLOAT_EQ(speeds.front(), speed);
  EXPECT_EQ(filter->GetEstimates().at(0).value, speed);
  EXPECT_EQ(filter->GetCalibratedGeometry()->GetSoundSpeed(), speed);
  EXPECT_FALSE(filter->GetCalibratedMedium()->HasBody());
  EXPECT_FLOAT_EQ(filter->GetRadius(), 1.0);
  EXPECT_EQ(Numbers({ filter->GetStartTime(), filter->GetPhase(), filter->GetOvalAngle() }), Numbers(3));
  EXPECT_GT(filter->GetConfidence(), 0.5);
  EXPECT_EQ(filter->GetWarnings(), Strings());
  EXPECT_GT(filter->GetTriedValues().size(), 2U);
  EXPECT_EQ(filter->GetAgreements().size(), filter->GetTriedValues().size());
  filter->CorrectGeometry(ring);
  EXPECT_EQ(ring->GetSoundSpeed(), speed);
  EXPECT_LT(std::abs(filter->EstimateRadius() - 1.0), 5e-2);

  const auto focus = Connected<itk::SoundSpeedFocusImageFilter<Image>>("SoundSpeedFocusImageFilter");
  focus->SetInput(filter->GetInput());
  focus->Update();
  EXPECT_GT(focus->GetConfidence(), 0.5);
}
} // namespace
} // namespace release
