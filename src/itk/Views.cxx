#include "itk/Views.h"

#include "core/Refuse.h"
#include "itkMultiThreaderBase.h"

#include <algorithm>

namespace itk::pat
{
Acquisition
UncheckedAcquisitionOf(const Scene & scene)
{
  const DetectorGeometry * geometry = scene.geometry;
  if (geometry == nullptr)
  {
    Refuse("No detector geometry is set.");
  }
  Acquisition acquisition{ geometry->GetInternalSurface(),
                           ResolveWave(scene.wave, geometry->GetDimension()),
                           scene.time,
                           geometry->GetSoundSpeed() };
  if (const TransducerModel * model = scene.transducer)
  {
    acquisition.transducer = {
      model->GetCenterFrequency(), model->GetFractionalBandwidth(), model->GetImpulseResponse(), model->GetWidth()
    };
  }
  return acquisition;
}

Acquisition
AcquisitionOf(const Scene & scene)
{
  Acquisition acquisition = UncheckedAcquisitionOf(scene);
  RequireUsable(acquisition);
  return acquisition;
}

RegularizationTerms
RegularizationTermsOf(const Regularization * regularization)
{
  if (regularization == nullptr)
  {
    return {};
  }
  const auto strength = [](bool on, double value) -> std::optional<double> {
    if (on && value == Regularization::Automatic)
    {
      return {};
    }
    if (on && !(value >= 0.0 && value < 1e30))
    {
      Refuse("A strength must be automatic or a number from 0 up, but is ", value, ".");
    }
    return on ? value : 0.0;
  };
  return { strength(regularization->GetTotalVariation(), regularization->GetTotalVariationStrength()),
           strength(regularization->GetTikhonov(), regularization->GetTikhonovStrength()),
           regularization->GetNonnegative() };
}

Workers
WorkersOf(ProcessObject * filter)
{
  const MultiThreaderBase::Pointer threader =
    filter != nullptr ? MultiThreaderBase::Pointer(filter->GetMultiThreader()) : MultiThreaderBase::New();
  Workers workers;
  workers.count = std::min(filter != nullptr ? filter->GetNumberOfWorkUnits() : threader->GetNumberOfWorkUnits(),
                           threader->GetMaximumNumberOfThreads());
  workers.launch = [threader](unsigned count, const std::function<void(unsigned)> & body) {
    threader->SetNumberOfWorkUnits(count);
    threader->ParallelizeArray(
      0, count, [&body](SizeValueType worker) { body(static_cast<unsigned>(worker)); }, nullptr);
  };
  if (filter != nullptr)
  {
    workers.checkAbort = [filter] {
      if (filter->GetAbortGenerateData())
      {
        throw ProcessAborted(__FILE__, __LINE__);
      }
    };
    workers.progress = [filter](double fraction) {
      filter->UpdateProgress(std::max(static_cast<float>(fraction), filter->GetProgress()));
    };
  }
  return workers;
}
} // namespace itk::pat
