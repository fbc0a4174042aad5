#include "itkAnalyticPhantom.h"

#include "core/Box.h"
#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itk/Views.h"
#include "itkPhantomWaveDataSource.h"

namespace itk
{
using namespace pat;

std::vector<Shape>
pat::ShapesOf(const AnalyticPhantom & phantom)
{
  std::vector<Shape> shapes;
  for (const auto & [gaussian, center, size, amplitude] : phantom.GetSources())
  {
    shapes.push_back({ gaussian, ToVec3(center), size, amplitude });
  }
  return shapes;
}

void
AnalyticPhantom::Add(const Source & source)
{
  RequirePositive(source.size, source.gaussian ? "A Gaussian's sigma" : "A disc's or ball's radius");
  if (!std::isfinite(Norm(ToVec3(source.center)) + source.amplitude))
  {
    Refuse("A source needs a finite center and amplitude, but has ", source.center, " and ", source.amplitude, ".");
  }
  m_Sources.push_back(source);
  this->Modified();
}

void
AnalyticPhantom::AddExample(const PointType & center, double radius, unsigned int dimension)
{
  // x, y, z, radius, amplitude
  constexpr std::array<std::array<double, 5>, 9> Parts{ { { 0, 0, 0, 0.7, 0.3 },
                                                          { 0.24, 0.22, 0.1, 0.2, 0.7 },
                                                          { -0.3, 0.27, -0.2, 0.13, 1.0 },
                                                          { -0.18, -0.27, 0.05, 0.19, -0.2 },
                                                          { 0.33, -0.2, -0.3, 0.09, 0.9 },
                                                          { 0.18, -0.47, 0.2, 0.06, 1.1 },
                                                          { -0.52, -0.04, 0.25, 0.05, 1.0 },
                                                          { -0.04, 0.54, 0.0, 0.04, 1.2 },
                                                          { 0.56, 0.02, -0.1, 0.03, 1.2 } } };
  for (const auto & [x, y, z, size, amplitude] : Parts)
  {
    AddBall(center + ToVector(radius * Vec3(x, y, dimension == 3 ? z : 0.0)), radius * size, amplitude);
  }
}

double
AnalyticPhantom::Evaluate(const PointType & point) const
{
  double sum = 0.0;
  for (const auto & [gaussian, center, size, amplitude] : m_Sources)
  {
    sum += Shape{ gaussian, ToVec3(center), size, amplitude }.ValueAt(ToVec3(point));
  }
  return sum;
}

void
AnalyticPhantom::DrawOnGrid(const Grid & grid, float * pixels) const
{
  DrawShapes(ShapesOf(*this), grid, pixels);
}

Grid
AnalyticPhantom::FineGrid(const PhotoacousticScan * scan, unsigned int dimension) const
{
  if (m_Sources.empty() || scan == nullptr || !(scan->GetSoundSpeed() > 0.0 && scan->GetSamplingRate() > 0.0))
  {
    Refuse("Drawing a phantom finely needs a source, and a scan with a sound speed and a sampling rate.");
  }
  // Pixels across a Gaussian's deviation and a disc's radius, at which each is drawn to a few thousandths.
  constexpr double AcrossGaussian = 2.0;
  constexpr double AcrossDisc = 24.0;
  const double     mostPoints = dimension == 2 ? 2048.0 : 256.0;
  Box              box;
  double           step = HUGE_VAL;
  double           smallest = HUGE_VAL;
  for (const Source & shape : m_Sources)
  {
    const double reach = shape.GetReach();
    const Vec3   corner{ reach, reach, reach };
    box.Include(ToVec3(shape.center) - corner);
    box.Include(ToVec3(shape.center) + corner);
    step = std::min(step, shape.size / (shape.gaussian ? AcrossGaussian : AcrossDisc));
    smallest = std::min(smallest, shape.size);
  }
  const Vec3 extent = box.high - box.low;
  step = std::max(step, *std::max_element(extent.begin(), extent.begin() + dimension) / mostPoints);
  // Finer pixels than half a sample's path add nothing that is recorded, once they resolve the smallest source.
  step = std::max(step, std::min(0.5e-3 * scan->GetSoundSpeed() / scan->GetSamplingRate(), smallest / AcrossGaussian));
  if (!(step <= smallest))
  {
    Refuse("Through a medium the sources are drawn on a grid, but the smallest, of ",
           smallest,
           " mm, is too small beside their extent for that. Simulate them in groups.");
  }
  Grid fine;
  fine.dimension = dimension;
  for (unsigned axis = 0; axis < fine.dimension; ++axis)
  {
    fine.size[axis] = static_cast<std::size_t>(Ceil(extent[axis] / step)) + 3;
    fine.spacing[axis] = step;
    fine.origin[axis] = box.low[axis] - step;
  }
  return fine;
}

auto
AnalyticPhantom::ComputeWaveData(const DetectorGeometry * geometry,
                                 const Sampling &         sampling,
                                 const TransducerModel *  transducer) const -> WaveDataType::Pointer
{
  const auto source = PhantomWaveDataSource::New();
  source->SetPhantom(this);
  source->SetGeometry(geometry);
  source->SetTransducer(transducer);
  source->SetWaveModel(sampling.waveModel);
  source->SetSamplingRate(sampling.samplingRate);
  source->SetStartTime(sampling.startTime);
  source->SetNumberOfSamples(sampling.numberOfSamples);
  source->Update();
  WaveDataType::Pointer traces = source->GetOutput();
  traces->DisconnectPipeline();
  return traces;
}

void
AnalyticPhantom::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Sources: " << m_Sources.size() << '\n';
}
} // namespace itk
