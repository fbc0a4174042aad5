#include "itk/Views.h"

#include "core/Refuse.h"
#include "itkMultiThreaderBase.h"

#include <algorithm>

namespace itk::pat
{
Acquisition
AcquisitionOf(const DetectorGeometry * geometry,
              WaveModel                wave,
              const SampleTimes &      time,
              unsigned                 dimension,
              double                   soundSpeed)
{
  if (geometry == nullptr)
  {
    Refuse("No detector geometry is set.");
  }
  soundSpeed = soundSpeed != 0.0 ? soundSpeed : geometry->GetSoundSpeed();
  RequirePositive(soundSpeed, "The geometry's sound speed, in m/s,");
  RequirePositive(time.step, "The sampling interval");
  if (time.count < 2 || !std::isfinite(time.start))
  {
    Refuse(
      "A trace needs at least 2 samples and a finite start time, but has ", time.count, " from ", time.start, " us.");
  }
  if (geometry->GetDimension() != dimension)
  {
    Refuse("The geometry is ", geometry->GetDimension(), "D, but the image is ", dimension, "D.");
  }
  return { geometry->GetInternalSurface(), ResolveWave(wave, dimension), time, soundSpeed };
}

Transducer
TransducerOf(const TransducerModel * model)
{
  if (model == nullptr)
  {
    return {};
  }
  if (model->GetCenterFrequency() != 0.0)
  {
    RequirePositive(model->GetCenterFrequency(), "The transducer's center frequency");
    RequirePositive(model->GetFractionalBandwidth(), "The transducer's fractional bandwidth");
  }
  if (model->GetWidth() != 0.0)
  {
    RequirePositive(model->GetWidth(), "The detectors' width");
  }
  const std::vector<double> & response = model->GetImpulseResponse();
  if (!response.empty() && !(Dot(response, response) > 0.0 && std::isfinite(Dot(response, response))))
  {
    Refuse("The impulse response must be finite, and not all zero.");
  }
  return { model->GetCenterFrequency(), model->GetFractionalBandwidth(), response, model->GetWidth() };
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
