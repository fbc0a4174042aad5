#include "command/SamplingPlan.h"

#include "command/ModelOptions.h"
#include "core/Memory.h"
#include "itk/Views.h"

namespace itk::pat
{
ScanSetup
SetupForSimulation(CommandContext & context, unsigned sourceDimension)
{
  ScanSetup           setup(context);
  WaveDataInformation planned;
  const bool          spherical = !context.options.Given({ Flag::Sphere, Flag::Hemisphere }).empty();
  planned.numberOfDetectors = setup.KnownDetectorCount() > 0 ? setup.KnownDetectorCount() : (spherical ? 2048 : 256);
  planned.numberOfSamples = context.options.Integer(Flag::Samples, 2).value_or(0);
  setup.Settle(planned, sourceDimension);
  setup.RequireComplete();
  if (setup.samples == 0)
  {
    const double path = 4.0 * setup.geometry->GetRadius();
    setup.samples = static_cast<std::size_t>(
      std::clamp((1e3 * path / setup.soundSpeed - setup.startTime) * setup.samplingRate, 2.0, 1e15));
  }
  return setup;
}

void
FitSamples(const Options & options, ScanSetup & setup, const std::function<double(const Vec3 &)> & farthestFrom)
{
  double path = 0.0;
  for (const Vec3 & position : setup.geometry->GetInternalSurface().positions)
  {
    path = std::max(path, farthestFrom(position));
  }
  const double needed = (1.1e3 * path / setup.soundSpeed - setup.startTime) * setup.samplingRate;
  setup.samples =
    options.Has(Flag::Samples) ? setup.samples : static_cast<std::size_t>(std::clamp(needed, 0.0, 1e15)) + 16;
  RequireMemory(12.0 * ValueCount({ setup.samples, setup.geometry->GetNumberOfDetectors() }),
                Text("Simulating ", setup.geometry->GetNumberOfDetectors(), " traces of ", setup.samples, " samples"),
                "Use fewer.");
}

ForwardModel
PlanModel(CommandContext & context, const Acquisition & acquisition, const Grid & grid, const Workers & workers)
{
  RequireRectangular(grid);
  RequireAudible(acquisition, grid);
  const ShiftInvariantBasis::Pointer basis = ChooseBasis(context, grid.dimension);
  const Basis                        generator = BasisOf(basis, grid.dimension);
  const bool                         coefficients = context.options.Has(Flag::Coefficients);
  return { acquisition,

           basis || coefficients ? &generator : nullptr,
           coefficients ? GridValues::Coefficients : GridValues::Samples,
           grid,
           TableRefinement(context.options),
           workers };
}
} // namespace itk::pat
