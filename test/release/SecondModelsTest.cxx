// What the second release added to the inputs of a pipeline, and its calculators, through every public member.
#include "Release.h"
#include "itkAcousticMedium.h"
#include "itkChromophoreSpectra.h"
#include "itkDefaultGridCalculator.h"
#include "itkDetectorLayout.h"
#include "itkImageSimilarityCalculator.h"
#include "itkKaiserBesselBasis.h"
#include "itkRegularization.h"
#include "itkScanAdvisor.h"
#include "itkScanRemark.h"
#include "itkTransducerModel.h"
#include "itkVesselPhantom.h"
#include "itkWaveDataCalculator.h"

namespace release
{
namespace
{
static_assert(std::is_same_v<itk::AcousticMedium::PointType, Point>);
static_assert(std::is_same_v<itk::DetectorLayout::PointType, Point>);
static_assert(std::is_same_v<itk::VesselPhantom::PointType, Point>);
static_assert(std::is_same_v<itk::DefaultGridCalculator::PointType, Point>);
static_assert(std::is_same_v<itk::ScanAdvisor::TracesType, Image>);

TEST(SecondEnums, KeepTheirNumbersAndWords)
{
  using F = Enums::Facing;
  EXPECT_EQ(Words({ F::Inward, F::Outward }), "0=in 1=out ");
  EXPECT_EQ(Words({ Enums::Baseline::Linear }), "3=linear ");
  using P = Enums::Projector;
  EXPECT_EQ(Words({ P::Automatic, P::Radial, P::Fourier }), "0=auto 1=radial 2=fourier ");
  using S = Enums::Severity;
  EXPECT_EQ(Words({ S::Note, S::Warning, S::Error }), "0=note 1=warning 2=error ");
  using R = Enums::Remedy;
  EXPECT_EQ(Words({ R::IterativeMethod, R::TotalVariation, R::Nonnegativity, R::Envelope, R::TransducerModel }),
            "0=iterative 1=tv 2=nonnegative 3=envelope 4=transducer ");
  using C = Enums::Concern;
  EXPECT_EQ(Words({ C::SoundSpeedUnit, C::SamplingRateUnit, C::StartTimeUnit, C::DetectorUnit, C::SpacingUnit }),
            "0=sound speed unit 1=sampling rate unit 2=start time unit 3=detector unit 4=spacing unit ");
  EXPECT_EQ(Words({ C::InaudibleGrid, C::FaintCenter, C::OneSidedArray, C::RingInSpace, C::LimitedView }),
            "5=inaudible grid 6=faint center 7=one-sided array 8=ring in space 9=limited view ");
  EXPECT_EQ(Words({ C::IrregularShape, C::SparseDetectors, C::CenterOutside, C::UnstatedBand }),
            "10=irregular shape 11=sparse detectors 12=center outside 13=unstated band ");
  EXPECT_EQ(Words({ C::StrongAttenuation, C::UnstatedFacing, C::SwappedAxes, C::LaserSpike }),
            "14=strong attenuation 15=unstated facing 16=swapped axes 17=laser spike ");
}

TEST(SecondSettings, OfGeometries)
{
  const auto geometry = Ring();
  EXPECT_FLOAT_EQ(geometry->GetEnclosingRadius(), 1.00001);
  EXPECT_NE(geometry->GetShapeDescription().find("ring"), std::string::npos);
  EXPECT_FALSE(geometry->HasFieldOfView());
  EXPECT_PROPERTY(geometry, FieldOfView, Numbers(), Numbers({ -1, 1, -2, 2 }));
  EXPECT_TRUE(geometry->HasFieldOfView());
  geometry->SetArc(2.0, 21, 70.0, 2.0);
  EXPECT_PROPERTY(geometry, Facing, Enums::Facing::Inward, Enums::Facing::Outward);
  EXPECT_FLOAT_EQ(geometry->GetNormal(10)[1], 1.0);
  geometry->SetArc(2.0, 21, 70.0, 2.0);
  geometry->FaceTowards(At(0, 5));
  EXPECT_EQ(geometry->GetFacing(), Enums::Facing::Outward);
  geometry->SetPlane(0.5, 0.25, 5, 3);
  EXPECT_EQ(geometry->GetPosition(1), At(-0.5, -0.25));
  EXPECT_FLOAT_EQ(geometry->GetNormal(1)[2], 1.0);
}

TEST(SecondSettings, OfBasesTransducersAndRegularization)
{
  const itk::KaiserBesselBasis::Pointer flat = itk::KaiserBesselBasis::NewWide(2);
  const itk::KaiserBesselBasis::Pointer solid = itk::KaiserBesselBasis::NewWide(3);
  EXPECT_EQ(Numbers({ flat->GetTaper(), flat->GetSupportRadius(), solid->GetTaper(), solid->GetSupportRadius() }),
            Numbers({ 17.4, 3, 14, 2.5 }));
  const auto transducer = itk::TransducerModel::New();
  static_assert(itk::TransducerModel::LargestSample == -1);
  EXPECT_PROPERTY(transducer, ZeroDelaySample, -1, 3);
  const auto prior = itk::Regularization::New();
  EXPECT_FLAG(prior, Hessian, false);
  EXPECT_PROPERTY(prior, HessianStrength, itk::Regularization::Automatic, 0.3);
}

TEST(Medium, HasABody)
{
  const auto medium = itk::AcousticMedium::New();
  const auto drawn = Truth(5, 0.25);
  const auto at = [&](itk::IndexValueType x, itk::IndexValueType y) {
    medium->DrawBody(Ring(), drawn);
    return drawn->GetPixel({ { x, y } });
  };
  ExpectClass<itk::DataObject>(medium, "AcousticMedium");
  EXPECT_FALSE(medium->HasBody());
  medium->SetBodyEllipse(0.0, 0.0, 0.6, 0.2);
  EXPECT_EQ(Numbers({ at(4, 2), at(2, 4) }), Numbers({ 1, 0 }));
  medium->SetBodyEllipse(0.0, 0.0, 0.6, 0.2, 90.0);
  EXPECT_EQ(Numbers({ at(4, 2), at(2, 4) }), Numbers({ 0, 1 }));
  medium->SetBodyMask(drawn.GetPointer());
  EXPECT_EQ(Numbers({ at(4, 2), at(2, 4) }), Numbers({ 0, 1 }));
  medium->SetBodyBeyond(0.6);
  EXPECT_EQ(Numbers({ at(3, 2), at(4, 2) }), Numbers({ 1, 0 }));
  medium->RemoveBody();
  EXPECT_FALSE(medium->HasBody());

  const auto sphere = Ring();
  const auto volume = Truth<Volume>(5, 0.25);
  sphere->SetSphere(1.0, 50);
  medium->SetBodyEllipsoid(At(0, 0), 0.2, 0.2, 0.6);
  medium->DrawBody(sphere, volume);
  EXPECT_EQ(Numbers({ volume->GetPixel({ { 2, 2, 4 } }), volume->GetPixel({ { 4, 2, 2 } }) }), Numbers({ 1, 0 }));
  medium->SetBodyMask(volume.GetPointer());
  EXPECT_TRUE(medium->HasBody());
  medium->SetBodyMask(static_cast<const itk::Image<unsigned char, 2> *>(nullptr));
  medium->SetBodyMask(static_cast<const itk::Image<unsigned char, 3> *>(nullptr));
  EXPECT_FALSE(medium->HasBody());
}

TEST(Medium, HasSpeedsAndAttenuation)
{
  const auto medium = itk::AcousticMedium::New();
  EXPECT_EQ(medium->GetDescription(), "");
  const auto speeds = Truth(4);
  const auto volume = Truth<Volume>(4);
  speeds->FillBuffer(1400.0F);
  volume->FillBuffer(1450.0F);
  medium->SetSpeedMap(speeds.GetPointer());
  EXPECT_FLOAT_EQ(medium->GetSlowestSpeed(1500.0), 1400.0);
  medium->SetSpeedMap(volume.GetPointer());
  EXPECT_FLOAT_EQ(medium->GetSlowestSpeed(1500.0), 1450.0);
  EXPECT_TRUE(medium->HasSpeedMap());
  medium->RemoveSpeedMap();
  EXPECT_FALSE(medium->HasSpeedMap());
  EXPECT_PROPERTY(medium, TissueSpeed, 0.0, 1560.0);
  EXPECT_PROPERTY(medium, AttenuationCoefficient, 0.0, 0.5);
  EXPECT_EQ(medium->GetReferenceFrequency(), 1.0);
  EXPECT_PROPERTY(medium, AttenuationPower, 1.0, 1.5);
  EXPECT_PROPERTY(medium, ReferenceFrequency, 0.0, 5.0);
  const auto copy = itk::AcousticMedium::New();
  copy->Graft(medium);
  EXPECT_EQ(copy->GetTissueSpeed(), 1560.0);
  EXPECT_NE(copy->GetDescription(), "");
}

TEST(Spectra, AreBuiltInOrGiven)
{
  const auto spectra = itk::ChromophoreSpectra::New();
  ExpectClass<itk::DataObject>(spectra, "ChromophoreSpectra");
  spectra->AddBuiltIn("hb");
  spectra->AddChromophore("Dye", { 800.0, 700.0 }, { 30.0, 10.0 });
  EXPECT_EQ(spectra->GetNames(), Strings({ "hb", "dye" }));
  EXPECT_EQ(spectra->GetWavelengths("dye"), Numbers({ 700, 800 }));
  EXPECT_EQ(spectra->GetExtinctions("dye"), Numbers({ 10, 30 }));
  EXPECT_FLOAT_EQ(spectra->GetExtinction("hb", 700.0), 1794.28);
  EXPECT_FLOAT_EQ(spectra->GetAbsorption("dye", 750.0), 2.303 * 20.0);
  const auto blood = itk::ChromophoreSpectra::New();
  blood->AddBlood();
  EXPECT_EQ(blood->GetNames(), Strings({ "hb", "hbo2" }));
}

TEST(Layout, FindsThePlane)
{
  const auto               layout = itk::DetectorLayout::New();
  const std::vector<Point> line{ At(-1, 0), At(0, 0), At(1, 0) };
  ExpectClass<itk::Object>(layout, "DetectorLayout");
  EXPECT_PROPERTY(layout, Positions, std::vector<Point>(), line);
  layout->SetCoordinates({ 1, 0, 0, 0, 0, 1, -1, 0, 0, 0, 0, -1 });
  EXPECT_PROPERTY(layout, FieldOfView, Numbers(), Numbers({ -0.5, 0.5, 0, 0, -0.25, 0.25 }));
  EXPECT_EQ(layout->RepairFieldOfView(), "");
  EXPECT_TRUE(layout->IsPlanar());
  EXPECT_EQ(layout->GetNaturalDimension(), 2U);
  EXPECT_EQ(layout->GetPlaneName(), "x-z");
  EXPECT_EQ(layout->Project(At(1, 0, 2)), At(1, 2));
  const Numbers view = layout->ProjectFieldOfView();
  EXPECT_EQ(Numbers(view.begin(), view.begin() + 4), Numbers({ -0.5, 0.5, -0.25, 0.25 }));
  EXPECT_EQ(layout->MakeGeometry()->GetPosition(1), At(0, 1));
  EXPECT_EQ(layout->MakeGeometry(3)->GetPosition(1), At(0, 0, 1));
  const auto speeds = Truth<Volume>(4);
  speeds->FillBuffer(1400.0F);
  EXPECT_TRUE(layout->MakeMedium(speeds)->HasSpeedMap());
  EXPECT_TRUE(layout->MakeMedium(speeds, 3)->HasSpeedMap());
}

/** Gives a calculator the scan through its base class. */
template <typename TCalculator>
typename TCalculator::Pointer
Informed(const char * name, const itk::DetectorGeometry * geometry)
{
  auto calculator = TCalculator::New();
  ExpectClass<itk::WaveDataCalculator>(calculator, name);
  const itk::WaveDataCalculator::Pointer base = calculator.GetPointer();
  const auto                             traces = Traces();
  const auto                             water = itk::AcousticMedium::New();
  EXPECT_PROPERTY(base, Geometry, nullptr, geometry);
  EXPECT_PROPERTY(base, WaveData, nullptr, traces.GetPointer());
  EXPECT_PROPERTY(base, Medium, nullptr, water.GetPointer());
  return calculator;
}

TEST(Calculators, ChooseTheGrid)
{
  using Calculator = itk::DefaultGridCalculator;
  const auto ring = Ring();
  ring->SetFieldOfView({ -0.4, 0.4, -0.2, 0.2 });
  const auto calculator = Informed<Calculator>("DefaultGridCalculator", ring);
  const auto image = Image::New();
  calculator->CopyGridTo(image);
  EXPECT_EQ(image->GetLargestPossibleRegion().GetSize(), (Image::SizeType{ { 41, 21 } }));
  EXPECT_PROPERTY(calculator, MaximumSize, 0U, 11U);
  calculator->CopyGridTo(image);
  EXPECT_EQ(image->GetLargestPossibleRegion().GetSize(0), 11U);
  calculator->SetSize(Calculator::SizeType{ { 5, 3, 1 } });
  calculator->SetSpacing(Calculator::SpacingType(0.25));
  calculator->SetCenter(At(0.5, 0));
  const auto volume = Volume::New();
  calculator->CopyGridTo(volume);
  EXPECT_EQ(volume->GetOrigin(), At(0, -0.25));
}

TEST(Calculators, Advise)
{
  const auto arc = Ring();
  arc->SetArc(1.0, 64, 0.0, 2.0);
  const auto advisor = Informed<itk::ScanAdvisor>("ScanAdvisor", arc);
  const auto traces = Phantom()->ComputeWaveData(arc, 75.0, 160);
  const auto ideal = itk::TransducerModel::New();
  EXPECT_PROPERTY(advisor, PreparedTraces, nullptr, traces.GetPointer());
  EXPECT_PROPERTY(advisor, Transducer, nullptr, ideal.GetPointer());
  advisor->SetReferenceImage(Truth<Volume>(1));
  advisor->SetReferenceImage(Truth());
  advisor->Compute();
  ASSERT_EQ(advisor->GetNumberOfRemarks(), 1U);
  EXPECT_EQ(advisor->GetConcern(0), Enums::Concern::LimitedView);
  EXPECT_EQ(advisor->GetSeverity(0), Enums::Severity::Note);
  EXPECT_TRUE(advisor->Recommends(Enums::Remedy::IterativeMethod));
  EXPECT_FALSE(advisor->Recommends(Enums::Remedy::Envelope));

  arc->SetSoundSpeed(1.5);
  advisor->Compute();
  const std::vector<itk::ScanRemark> & remarks = advisor->GetRemarks();
  const itk::ScanRemark slip{ Enums::Concern::SoundSpeedUnit, Enums::Severity::Error, advisor->GetText(0), 1500.0 };
  EXPECT_EQ(std::tie(remarks.at(0).concern, remarks[0].severity, remarks[0].text, remarks[0].suggestion),
            std::tie(slip.concern, slip.severity, slip.text, slip.suggestion));
  EXPECT_EQ(advisor->GetSuggestion(0), 1500.0);
}

TEST(Calculators, CompareImages)
{
  const auto calculator = itk::ImageSimilarityCalculator<Image>::New();
  const auto tree = itk::VesselPhantom::New();
  ExpectClass<itk::Object>(calculator, "ImageSimilarityCalculator");
  ExpectClass<itk::Object>(tree, "VesselPhantom");
  EXPECT_PROPERTY(tree, Center, At(0, 0), At(0.1, 0));
  EXPECT_PROPERTY(tree, Radius, 1.0, 0.5);
  const auto volume = Truth<Volume>(16);
  const auto vessels = Truth();
  const auto truth = Truth();
  tree->Draw(*volume);
  tree->Draw(*vessels);
  EXPECT_NE(Values(volume), Values(Truth<Volume>(16)));
  EXPECT_PROPERTY(calculator, Image, nullptr, vessels.GetPointer());
  EXPECT_PROPERTY(calculator, ReferenceImage, nullptr, truth.GetPointer());
  calculator->Compute();
  EXPECT_FLOAT_EQ(calculator->GetRelativeError(), Distance(Values(vessels), Values(truth)));
  EXPECT_TRUE(calculator->GetGridsAgree());
  // The release's own numbers, which also hold the tree in its place.
  EXPECT_FLOAT_EQ(calculator->GetPeakSignalToNoiseRatio(), 13.555387);
  EXPECT_FLOAT_EQ(calculator->GetStructuralSimilarity(), 0.30218679);
  EXPECT_FLOAT_EQ(calculator->GetCorrelation(), 0.29366556);
}
} // namespace
} // namespace release
