#include "itkWaveDataPreparationImageFilter.h"

#include "itk/Plan.h"
#include "prepare/Preparation.h"
#include "surface/Surface.h"

namespace itk::pat
{
std::size_t
CountKeptDetectors(const DetectorGeometry * geometry, std::size_t traces, const std::vector<std::size_t> & skipped)
{
  RequireOneTraceEach(geometry, traces);
  return KeptDetectors(traces, skipped).size();
}

ChannelReport
ComputePreparation(PlanPointer &               plan,
                   const PreparationSettings & settings,
                   const DetectorGeometry *    geometry,
                   const float *               raw,
                   std::size_t                 traces,
                   const SampleTimes &         time,
                   float *                     prepared,
                   const Host &                host)
{
  const auto                make = [&] { return Preparation(settings, traces, time); };
  const std::vector<Vec3> * positions = geometry != nullptr ? &geometry->GetInternalSurface().positions : nullptr;
  return Planned(plan, std::make_tuple(settings, traces, time), make).Apply(raw, positions, prepared, WorkersOf(host));
}
} // namespace itk::pat
