// The forward model that the simulation filter and its adjoint plan alike.
#pragma once

#include "itk/Plan.h"
#include "method/ForwardModel.h"

namespace itk::pat
{
inline ForwardModel &
PlannedModel(PlanPointer &               plan,
             const Scene &               scene,
             const ShiftInvariantBasis * basis,
             bool                        coefficients,
             const Workers &             workers)
{
  const auto make = [&] {
    const Basis view = BasisOf(basis, scene.grid.dimension);
    const bool  inBasis = basis != nullptr || coefficients;
    return ForwardModel(AcquisitionOf(scene),
                        inBasis ? &view : nullptr,
                        coefficients ? GridValues::Coefficients : GridValues::Samples,
                        scene.grid,
                        scene.refinement,
                        workers);
  };
  return Planned(plan, KeyOf(scene, Stamp(basis), coefficients), make);
}
} // namespace itk::pat
