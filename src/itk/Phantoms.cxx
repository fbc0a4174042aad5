#include "itk/Phantoms.h"

#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itk/Views.h"

#include <numeric>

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
pat::DrawShapes(const std::vector<Shape> & shapes, const Grid & grid, float * pixels)
{
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t i) {
    const Vec3 point = grid.Point(ToVec3(index));
    pixels[i] = static_cast<float>(std::accumulate(
      shapes.begin(), shapes.end(), 0.0, [&](double sum, const Shape & shape) { return sum + shape.ValueAt(point); }));
  });
}

void
pat::ComputeExactWaves(const std::vector<Shape> & shapes,
                       const Acquisition &        acquisition,
                       const Transducer &         transducer,
                       float *                    traces,
                       const Workers &            workers)
{
  for (const Shape & shape : shapes)
  {
    if (acquisition.surface.dimension == 2 && shape.center[2] != 0.0)
    {
      Refuse("The phantom has a source at z = ",
             shape.center[2],
             " mm, but the detectors and the wave model are 2D. Use the wave model 3d.");
    }
  }
  constexpr std::size_t Batch = 32;
  const Response        response(transducer, acquisition, HUGE_VAL);
  const Recording &     ideal = response.Ideal();
  std::vector<float>    idealTraces(response.IdealSize());
  for (std::size_t first = 0; first < ideal.positions.size(); first += Batch)
  {
    workers.For(std::min(Batch, ideal.positions.size() - first), [&](std::size_t n, unsigned) {
      std::vector<double> trace(ideal.time.count);
      for (const Shape & shape : shapes)
      {
        AddExactTrace(shape, ideal.wave, ideal.positions[first + n], ideal.time, trace.data());
      }
      std::copy(trace.begin(), trace.end(), &idealTraces[(first + n) * trace.size()]);
    });
    workers.Report(static_cast<double>(first + Batch) / static_cast<double>(ideal.positions.size()));
  }
  response.Apply(idealTraces.data(), traces, workers);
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

auto
AnalyticPhantom::ComputeWaveData(const DetectorGeometry * geometry,
                                 const Sampling &         sampling,
                                 const TransducerModel *  transducer) const -> WaveDataType::Pointer
{
  const SampleTimes time = SampledAt(sampling.samplingRate, sampling.startTime, sampling.numberOfSamples);
  const Acquisition acquisition =
    AcquisitionOf(geometry, sampling.waveModel, time, geometry != nullptr ? geometry->GetDimension() : 2);
  WaveDataType::Pointer traces = NewImage<2>(TraceGrid(time, acquisition.surface.positions.size()));
  ComputeExactWaves(
    ShapesOf(*this), acquisition, TransducerOf(transducer), traces->GetBufferPointer(), WorkersOf(nullptr));
  return traces;
}

void
AnalyticPhantom::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Sources: " << m_Sources.size() << '\n';
}
} // namespace itk
