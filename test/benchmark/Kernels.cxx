// The two hot loops beside the plain loop, on one core, in updates (pixels times detectors) a second.
#include "radial/Kernels.h"
#include "PlainLoop.h"
#include "trace/BandMatrix.h"

#include <benchmark/benchmark.h>
#include <hwy/targets.h>

#include <string>

namespace
{
using namespace itk::pat;

/** 512^2 pixels in a ring of 512 detectors, or 128^3 voxels in a sphere of 256. The table step is half a pixel. */
struct Problem
{
  explicit Problem(unsigned dimension)
    : size(dimension == 2 ? Extent{ 512, 512, 1 } : Extent{ 128, 128, 128 })
    , detectors(dimension == 2 ? 512 : 256)
    , image(Count(size), 1.0F)
  {
    const auto half = static_cast<double>(size[0]);
    const auto count = static_cast<double>(detectors.size());
    for (std::size_t i = 0; i < detectors.size(); ++i)
    {
      const double z = dimension == 2 ? 0.0 : 1.0 - (2.0 * static_cast<double>(i) + 1.0) / count;
      const double angle = static_cast<double>(i) * (dimension == 2 ? 2.0 * Pi / count : 2.39996);
      const Vec3   direction{ std::sqrt(1.0 - z * z) * std::cos(angle), std::sqrt(1.0 - z * z) * std::sin(angle), z };
      detectors[i].position = Vec3(half, half, dimension == 2 ? 0.0 : half) + 1.8 * half * direction;
    }
    layout = { -TableGuard({ 2, 2, 2 }), static_cast<Offset>(4 * size[0]) + 2 * TableGuard({ 2, 2, 2 }) };
    tables.assign(4 * layout.length * detectors.size(), 0.5F);
  }

  void
  Finish(benchmark::State & state) const
  {
    state.counters["updates"] = benchmark::Counter(static_cast<double>(image.size() * detectors.size()),
                                                   benchmark::Counter::kIsIterationInvariantRate);
  }

  Extent                      size;
  std::vector<KernelDetector> detectors;
  std::vector<float>          image;
  TableLayout                 layout;
  std::vector<float>          tables;
};

void
Plain(benchmark::State & state, unsigned dimension)
{
  Problem            problem(dimension);
  std::vector<float> positions;
  for (const KernelDetector & detector : problem.detectors)
  {
    positions.insert(positions.end(), detector.position.begin(), detector.position.end());
  }
  const std::vector<int> size(problem.size.begin(), problem.size.end());
  while (state.KeepRunning())
  {
    PlainBackproject(positions.data(),
                     problem.detectors.size(),
                     problem.tables.data(),
                     problem.layout.length,
                     size.data(),
                     2.0F,
                     problem.image.data());
  }
  problem.Finish(state);
}

void
Tuned(benchmark::State & state, unsigned dimension, std::int64_t target, bool splat)
{
  hwy::SetSupportedTargetsForTest(target);
  Problem                  problem(dimension);
  const std::vector<Block> blocks = SplitIntoBlocks(problem.size, { 2, 2, 2 });
  const std::size_t        batch = splat ? PanelWidth : problem.detectors.size();
  while (state.KeepRunning())
  {
    for (auto first = problem.detectors.begin(); first != problem.detectors.end(); first += static_cast<Offset>(batch))
    {
      const std::vector<KernelDetector> detectors(first, first + static_cast<Offset>(batch));
      for (const Block & block : blocks)
      {
        splat ? SplatBlock(block, detectors, problem.layout, problem.image.data(), problem.tables.data())
              : BackprojectBlock(block, detectors, problem.layout, problem.tables.data(), false, problem.image.data());
      }
    }
  }
  problem.Finish(state);
}
} // namespace

int
main(int argc, char ** argv)
{
  for (const unsigned dimension : { 2, 3 })
  {
    const std::string suffix = "/" + std::to_string(dimension) + "D";
    benchmark::RegisterBenchmark(("plain" + suffix).c_str(), Plain, dimension)->Unit(benchmark::kMillisecond);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets())
    {
      for (const bool splat : { false, true })
      {
        const std::string name = (splat ? "splat" : "backproject") + suffix + "/" + hwy::TargetName(target);
        benchmark::RegisterBenchmark(name.c_str(), Tuned, dimension, target, splat)->Unit(benchmark::kMillisecond);
      }
    }
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
