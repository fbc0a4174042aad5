// The first release's enums, geometry, bases, phantoms and other inputs of a pipeline, through every public member.
#include "Release.h"
#include "itkBasisAnalysis.h"
#include "itkCustomBasis.h"
#include "itkKaiserBesselBasis.h"
#include "itkLinearBasis.h"
#include "itkPhotoacousticMacro.h"
#include "itkPixelBasis.h"
#include "itkRegularization.h"
#include "itkShiftInvariantBasis.h"
#include "itkTransducerModel.h"

namespace release
{
namespace
{
using Basis = itk::ShiftInvariantBasis;
using Geometry = itk::DetectorGeometry;
using Vector = itk::Vector<double, 3>;

static_assert(std::is_same_v<Geometry::PointType, Point> && std::is_same_v<Geometry::VectorType, Vector>);
static_assert(std::is_same_v<Basis::PointType, Point> && std::is_same_v<Basis::VectorType, Vector>);
static_assert(std::is_same_v<itk::AnalyticPhantom::PointType, Point>);
static_assert(std::is_same_v<itk::AnalyticPhantom::WaveDataType, Image>);

TEST(Enums, KeepTheirNumbersAndWords)
{
  using W = Enums::WaveModel;
  EXPECT_EQ(Words({ W::Automatic, W::Cylindrical, W::Sheet, W::Spherical }), "0=auto 1=2d 2=sheet 3=3d ");
  using U = Enums::SurfaceShape;
  EXPECT_EQ(Words({ U::Round, U::Flat, U::General }), "0=round 1=flat 2=general ");
  using S = Enums::Solver;
  EXPECT_EQ(Words({ S::Automatic, S::PreconditionedCG, S::PlainCG, S::Cholesky, S::Spectral }),
            "0=auto 1=pcg 2=cg 3=direct 4=spectral ");
  using L = Enums::Lattice;
  EXPECT_EQ(Words({ L::Box, L::Centers, L::Supports }), "0=box 1=centers 2=supports ");
  using R = Enums::StopReason;
  EXPECT_EQ(Words({ R::NotRun, R::Converged, R::IterationLimit, R::Stagnated, R::Direct }),
            "0=not run 1=converged 2=iteration limit 3=stagnated 4=direct ");
  using B = Enums::Baseline;
  EXPECT_EQ(Words({ B::Automatic, B::Keep, B::Mean }), "0=auto 1=none 2=mean ");
  using T = Enums::TimeAxis;
  EXPECT_EQ(Words({ T::Automatic, T::First, T::Last }), "0=auto 1=first 2=last ");
}

TEST(InputError, IsAnItkException)
{
  static_assert(std::is_base_of_v<itk::ExceptionObject, Error::Superclass>);
  const Error error("file", 7, "cause", "place");
  EXPECT_STREQ(error.GetDescription(), "cause");
  EXPECT_STREQ(error.GetNameOfClass(), "PhotoacousticInputError");
  EXPECT_THROW(Geometry::New()->SetRing(-1.0, 8), Error);
}

TEST(Geometry, LaysOutArrays)
{
  const auto geometry = Geometry::New();
  const auto miss = [&](itk::SizeValueType n, const Point & p) { return (geometry->GetPosition(n) - p).GetNorm(); };
  ExpectClass<itk::DataObject>(geometry, "DetectorGeometry");
  EXPECT_PROPERTY(geometry, SoundSpeed, 0.0, 1480.0);
  geometry->SetRing(2.0, 16);
  EXPECT_EQ(geometry->GetNumberOfDetectors(), 16U);
  EXPECT_EQ(geometry->GetDimension(), 2U);
  EXPECT_EQ(geometry->GetShape(), Enums::SurfaceShape::Round);
  EXPECT_FLOAT_EQ(1.0 + miss(4, At(0, 2)), 1.0);
  EXPECT_FLOAT_EQ(geometry->GetNormal(4)[1], -1.0);
  EXPECT_FLOAT_EQ(geometry->GetWeight(4), Pi / 4);
  EXPECT_FLOAT_EQ(geometry->GetRadius(), 2.0);
  EXPECT_FLOAT_EQ(geometry->GetCoverage(), 1.0);
  EXPECT_FLOAT_EQ(geometry->GetIsometryConstant(), 1.0);
  geometry->SetRing(2.0, 16, 90.0);
  EXPECT_FLOAT_EQ(1.0 + miss(4, At(-2, 0)), 1.0);
  geometry->SetArc(2.0, 27, 180.0, -10.0);
  EXPECT_FLOAT_EQ(1.0 + miss(9, At(0, 2)), 1.0);
  EXPECT_FLOAT_EQ(geometry->GetCoverage(), 0.75);
  EXPECT_FLOAT_EQ(geometry->GetIsometryConstant(), 0.75);
  geometry->SetLine(0.5, 9);
  EXPECT_FLOAT_EQ(1.0 + miss(0, At(-2, 0)), 1.0);
  EXPECT_FLOAT_EQ(geometry->GetNormal(0)[1], 1.0);
  EXPECT_EQ(geometry->GetShape(), Enums::SurfaceShape::Flat);
  EXPECT_EQ(geometry->GetCoverage(), 0.0);
  geometry->SetSphere(2.0, 100);
  const double azimuth = Pi * (3.0 - std::sqrt(5.0));
  const double across = std::sqrt(4.0 - 1.94 * 1.94);
  EXPECT_FLOAT_EQ(1.0 + miss(1, At(across * std::cos(azimuth), across * std::sin(azimuth), 1.94)), 1.0);
  EXPECT_EQ(geometry->GetDimension(), 3U);
  geometry->SetHemisphere(2.0, 100);
  EXPECT_FLOAT_EQ(geometry->GetPosition(1)[2], -0.03);
  EXPECT_EQ(geometry->GetSoundSpeed(), 1480.0);
}

TEST(Geometry, TakesPointsWeightsAndNormals)
{
  const auto geometry = Geometry::New();
  geometry->SetPositions({ At(4, 1), At(3, 2), At(2, 1), At(3, 0) }, 2);
  EXPECT_FLOAT_EQ(geometry->GetCenter()[0], 3.0);
  EXPECT_FLOAT_EQ(geometry->GetCenter()[1], 1.0);
  const auto subset = Geometry::New();
  subset->SetSubset(Ring(32), { 1 });
  EXPECT_EQ(subset->GetNumberOfDetectors(), 31U);
  EXPECT_EQ(subset->GetSoundSpeed(), 1500.0);
  EXPECT_FLOAT_EQ(subset->GetWeight(0), 1.5 * Pi / 16);

  const Vector up = At(0, 1) - At(0, 0);
  geometry->SetWeights({ 1.0, 2.0, 3.0, 4.0 });
  geometry->SetNormals({ up, up, up, up });
  subset->Graft(geometry);
  EXPECT_EQ(subset->GetWeight(2), 3.0);
  EXPECT_EQ(subset->GetNormal(2), up);
  geometry->SetCoordinates({ 3, 0, 2, 1, 0, 1, -2, 1, -3, 0, -2, -1, 0, -1, 2, -1 }, 2);
  EXPECT_EQ(geometry->GetPosition(1), At(2, 1));
  EXPECT_EQ(geometry->GetShape(), Enums::SurfaceShape::General);
}

/** A user's generator that gives only what it must. */
class Tent : public Basis
{
public:
  using Self = Tent;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);

  double
  Evaluate(const PointType & point, unsigned int) const override
  {
    return std::max(1.0 - std::abs(point[0]), 0.0) * std::max(1.0 - std::abs(point[1]), 0.0);
  }
  double
  GetSupportRadius() const override
  {
    return 1.0;
  }
};

/** One that overrides all it can, and uses the module's macros. */
class Cone : public Basis
{
public:
  template <typename T>
  using SmartPointer = itk::SmartPointer<T>;
  itkPhotoacousticClassMacro(Cone, Basis);
  itkNewMacro(Self);
  itkPhotoacousticFlagMacro(Doubled);

  double
  Evaluate(const PointType & point, unsigned int) const override
  {
    return (m_Doubled ? 2.0 : 1.0) * std::max(1.0 - point.GetVectorFromOrigin().GetNorm(), 0.0);
  }
  double
  GetSupportRadius() const override
  {
    return 1.0;
  }
  bool
  IsRadial() const override
  {
    return true;
  }
  double
  EvaluateSpectrum(double wavenumber, unsigned int dimension) const override
  {
    return Superclass::EvaluateSpectrum(wavenumber, dimension);
  }
  double
  EvaluateOverlap(const VectorType & offset, unsigned int dimension) const override
  {
    return Superclass::EvaluateOverlap(offset, dimension);
  }

protected:
  Cone() = default;
  ~Cone() override = default;
  void
  PrintSelf(std::ostream & os, itk::Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << m_Doubled << '\n';
  }

private:
  bool m_Doubled{ false };
};

TEST(Basis, CanBeDerivedFrom)
{
  const Basis::Pointer tent = Tent::New().GetPointer();
  EXPECT_FALSE(tent->IsRadial());
  EXPECT_PROPERTY(tent, Shift, 1.0, 0.8);
  EXPECT_FLOAT_EQ(tent->EvaluateOverlap(At(1, 0) - At(0, 0), 2), 1.0 / 9);
  const auto cone = Cone::New();
  ExpectClass<itk::DataObject>(cone, "Cone");
  EXPECT_FLAG(cone, Doubled, false);
  EXPECT_FLOAT_EQ(cone->EvaluateSpectrum(0.0, 2), 1.0 / 6);
  const auto analysis = itk::BasisAnalysis::New();
  analysis->SetBasis(cone);
  EXPECT_FLOAT_EQ(analysis->GetGramEntry(0, 0), Pi / 6);
}

TEST(Basis, KaiserBessel)
{
  const auto basis = itk::KaiserBesselBasis::New();
  ExpectClass<Basis>(basis, "KaiserBesselBasis");
  EXPECT_TRUE(basis->IsRadial());
  EXPECT_PROPERTY(basis, Order, 2U, 1U);
  EXPECT_PROPERTY(basis, Taper, 10.83, 3.0);
  EXPECT_PROPERTY(basis, SupportRadius, 2.0, 1.5);
  basis->SetParameters(1, 4.0, 2.0);
  const double root = std::sqrt(0.75);
  EXPECT_FLOAT_EQ(basis->Evaluate(At(0.6, 0.8), 2), root * std::cyl_bessel_i(1, 4 * root) / std::cyl_bessel_i(1, 4.0));
  EXPECT_FLOAT_EQ(basis->EvaluateSpectrum(0.0, 2), std::cyl_bessel_i(2, 4.0) / std::cyl_bessel_i(1, 4.0));
  EXPECT_THROW(basis->SetParameters(2, 4.0, 0.0), Error);
  for (const unsigned int dimension : { 2U, 3U })
  {
    const itk::KaiserBesselBasis::Pointer standard = itk::KaiserBesselBasis::NewDefault(dimension);
    EXPECT_EQ(standard->GetOrder(), 2U);
    EXPECT_EQ(standard->GetTaper(), dimension == 2 ? 10.83 : 10.4);
    EXPECT_EQ(standard->GetSupportRadius(), 2.0);
    EXPECT_EQ(standard->GetShift(), 1.0);
  }
}

TEST(Basis, PixelLinearAndCustom)
{
  const Vector half = At(0.5, 0) - At(0, 0);
  const auto   pixel = itk::PixelBasis::New();
  ExpectClass<Basis>(pixel, "PixelBasis");
  EXPECT_EQ(pixel->GetSupportRadius(), 0.5);
  EXPECT_EQ(pixel->Evaluate(At(-0.5, 0.4), 2), 1.0);
  EXPECT_EQ(pixel->Evaluate(At(0.5, 0.4), 2), 0.0);
  EXPECT_FLOAT_EQ(pixel->EvaluateOverlap(half, 2), 0.5);
  const auto linear = itk::LinearBasis::New();
  ExpectClass<Basis>(linear, "LinearBasis");
  EXPECT_EQ(linear->GetSupportRadius(), 1.0);
  EXPECT_FLOAT_EQ(linear->Evaluate(At(0.5, 0.5, 0.5), 3), 0.125);
  EXPECT_FLOAT_EQ(linear->EvaluateOverlap(half * 2.0, 2), 1.0 / 9);

  const auto custom = itk::CustomBasis::New();
  ExpectClass<Basis>(custom, "CustomBasis");
  custom->SetFunction([](const Point & p) { return 2.0 + p[0]; }, 1.5);
  EXPECT_EQ(custom->Evaluate(At(1, 0), 2), 3.0);
  EXPECT_EQ(custom->GetSupportRadius(), 1.5);
  EXPECT_FALSE(custom->IsRadial());
  custom->SetRadialFunction([](double r) { return 2.0 - r; }, 2.0);
  EXPECT_FLOAT_EQ(custom->Evaluate(At(0.3, 0.4), 2), 1.5);
  EXPECT_TRUE(custom->IsRadial());
  custom->SetSamples({ 0, 0, 0, 1, 4, 2, 0, 0, 0 }, { 3, 3 }, { 0.5, 1.0 });
  EXPECT_FLOAT_EQ(custom->Evaluate(At(0.25, 0.5), 2), 1.5);
  custom->SetRadialSamples({ 0.0, 1.0, 3.0 }, { 1.0, 0.5, 0.0 });
  EXPECT_FLOAT_EQ(custom->Evaluate(At(0, 2), 2), 0.25);
  EXPECT_EQ(custom->GetSupportRadius(), 3.0);
}

TEST(BasisAnalysis, MeetsTheClosedFormsOfLinearElements)
{
  const auto analysis = itk::BasisAnalysis::New();
  const auto linear = itk::LinearBasis::New();
  ExpectClass<itk::Object>(analysis, "BasisAnalysis");
  EXPECT_PROPERTY(analysis, Basis, nullptr, linear.GetPointer());
  EXPECT_GE(analysis->GetGramReach(), 1);
  EXPECT_EQ(analysis->GetGramEntry(analysis->GetGramReach() + 1, 0), 0.0);
  EXPECT_FLOAT_EQ(analysis->GetGramEntry(1, 0), 1.0 / 9);
  EXPECT_FLOAT_EQ(analysis->GetSymbol(Pi, 0.0), 1.0 / 3);
  EXPECT_FLOAT_EQ(analysis->GetLowerRieszBound(), 1.0 / 9);
  EXPECT_FLOAT_EQ(analysis->GetUpperRieszBound(), 1.0);
  EXPECT_TRUE(analysis->IsRieszBasis());
  EXPECT_FLOAT_EQ(1.0 + analysis->GetPartitionOfUnityDefect(), 1.0);
  const double kept = 3.0 * std::pow(2.0 / Pi, 4);
  EXPECT_FLOAT_EQ(analysis->GetErrorKernel(Pi, 0.0), 1.0 - kept);
  EXPECT_PROPERTY(analysis, Dimension, 2U, 3U);
  EXPECT_FLOAT_EQ(analysis->GetGramEntry(0, 0, 1), 2.0 / 27);
  EXPECT_FLOAT_EQ(analysis->GetSymbol(0.0, Pi, Pi), 1.0 / 9);
  EXPECT_FLOAT_EQ(analysis->GetErrorKernel(0.0, 0.0, Pi), 1.0 - kept);
}

TEST(BasisAnalysis, TunesTheDefaultBasis)
{
  const auto   analysis = itk::BasisAnalysis::New();
  const double error = analysis->GetSaturationError();
  EXPECT_FLOAT_EQ(analysis->GetSaturationErrorAtShift(1.0), error);
  EXPECT_FLOAT_EQ(analysis->GetSaturationErrorAtTaper(10.83), error);
  EXPECT_GT(analysis->GetSaturationErrorAtShift(1.2), 10.0 * error);
  EXPECT_GT(analysis->GetSaturationErrorAtTaper(9.0), 10.0 * error);
  EXPECT_LT(std::abs(analysis->FindBestShift(0.95, 1.1) - 1.0), 2e-3);
  EXPECT_LT(std::abs(analysis->FindBestTaper(10.0, 12.0) - 10.83), 2e-2);
  analysis->SetBasis(itk::KaiserBesselBasis::NewDefault(2));
  EXPECT_EQ(analysis->GetSaturationError(), error);
}

TEST(Phantom, ListsAndDrawsItsSources)
{
  const auto phantom = Phantom();
  ExpectClass<itk::Object>(phantom, "AnalyticPhantom");
  phantom->AddBall(At(0.1, 0.15), 0.05, 2.0);
  const std::vector<itk::AnalyticPhantom::Source> & sources = phantom->GetSources();
  const itk::AnalyticPhantom::Source                ball{ false, At(0.1, 0.15), 0.05, 2.0 };
  ASSERT_EQ(sources.size(), 2U);
  EXPECT_TRUE(sources[0].gaussian);
  EXPECT_EQ(sources[1].gaussian, ball.gaussian);
  EXPECT_EQ(sources[1].center, ball.center);
  EXPECT_EQ(sources[1].size, ball.size);
  EXPECT_EQ(sources[1].amplitude, ball.amplitude);
  EXPECT_FLOAT_EQ(phantom->Evaluate(ball.center), 2.0 + std::exp(-0.04 / 0.0288));
  EXPECT_FLOAT_EQ((Truth<itk::Image<double, 3>>(5, 0.05)->GetPixel({ { 4, 1, 3 } })), std::exp(-0.0025 / 0.0288));

  const auto example = itk::AnalyticPhantom::New();
  example->AddExample(At(5, 5), 2.0, 2);
  EXPECT_GT(example->Evaluate(At(5, 5)), 0.0);
  for (const auto & source : example->GetSources())
  {
    EXPECT_LE((source.center - At(5, 5)).GetNorm() + source.size, 1.5);
  }
}

TEST(Phantom, GivesWaveData)
{
  const itk::AnalyticPhantom::Sampling plain{ 75.0, 160 };
  EXPECT_EQ(plain.samplingRate, 75.0);
  EXPECT_EQ(plain.numberOfSamples, 160U);
  EXPECT_EQ(plain.startTime, 0.0);
  EXPECT_EQ(plain.waveModel, Enums::WaveModel::Automatic);
  EXPECT_EQ(Values(Phantom()->ComputeWaveData(Ring(), plain)), Values(Traces(Enums::WaveModel::Cylindrical)));
  EXPECT_EQ(Values(Phantom()->ComputeWaveData(Ring(), 75.0, 160)), Values(Traces()));

  const auto sphere = Ring();
  sphere->SetSphere(1.0, 20);
  const itk::AnalyticPhantom::Sampling late{ 50.0, 40, 0.4, Enums::WaveModel::Spherical };
  const Image::Pointer                 traces = Phantom()->ComputeWaveData(sphere, late);
  const double                         distance = (sphere->GetPosition(3) - At(0.1, -0.05)).GetNorm();
  const double                         ahead = distance - 1.5 * (0.4 + 10 / 50.0);
  EXPECT_EQ(traces->GetBufferedRegion().GetSize(), (Image::SizeType{ { 40, 20 } }));
  EXPECT_EQ(traces->GetOrigin()[0], 0.4);
  EXPECT_DOUBLE_EQ(traces->GetSpacing()[0], 0.02);
  EXPECT_FLOAT_EQ(traces->GetPixel({ { 10, 3 } }), ahead * std::exp(-ahead * ahead / 0.0288) / (2.0 * distance));
  const auto gain = itk::TransducerModel::New();
  gain->SetImpulseResponse({ 0.0, 2.0, 0.0 });
  EXPECT_LT(Distance(Values(Phantom()->ComputeWaveData(sphere, late, gain)), Values(traces), 2.0), 1e-6);
}

TEST(Settings, OfTransducersAndRegularization)
{
  const auto transducer = itk::TransducerModel::New();
  ExpectClass<itk::DataObject>(transducer, "TransducerModel");
  EXPECT_PROPERTY(transducer, CenterFrequency, 0.0, 5.0);
  EXPECT_PROPERTY(transducer, FractionalBandwidth, 0.0, 0.7);
  EXPECT_PROPERTY(transducer, Width, 0.0, 0.3);
  EXPECT_PROPERTY(transducer, ImpulseResponse, Numbers(), Numbers({ 0.5, 1.0 }));

  const auto prior = itk::Regularization::New();
  ExpectClass<itk::DataObject>(prior, "Regularization");
  static_assert(itk::Regularization::Automatic == -1.0);
  EXPECT_FLAG(prior, TotalVariation, false);
  EXPECT_FLAG(prior, Tikhonov, false);
  EXPECT_FLAG(prior, Nonnegative, false);
  EXPECT_PROPERTY(prior, TotalVariationStrength, itk::Regularization::Automatic, 0.1);
  EXPECT_PROPERTY(prior, TikhonovStrength, itk::Regularization::Automatic, 0.2);
}
} // namespace
} // namespace release
