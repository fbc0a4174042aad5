#include "method/ExactWaves.h"

#include "core/Refuse.h"
#include "method/Response.h"

namespace itk::pat
{
void
ComputeExactWaves(const std::vector<Shape> & shapes,
                  const Acquisition &        acquisition,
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
  const Response        response(acquisition, HUGE_VAL);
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
} // namespace itk::pat
