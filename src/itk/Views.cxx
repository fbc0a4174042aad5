#include "itk/Views.h"

#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itkKaiserBesselBasis.h"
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
    if (model->GetZeroDelaySample() != TransducerModel::LargestSample)
    {
      acquisition.transducer.zeroDelaySample = model->GetZeroDelaySample();
    }
    acquisition.transducer.Resample(model->GetSamplingRate(), 1.0 / scene.time.step);
  }
  if (scene.medium != nullptr)
  {
    acquisition.medium = scene.medium->GetInternalMedium(acquisition.surface);
  }
  acquisition.fNumber = scene.fNumber;
  acquisition.projector = scene.projector;
  return acquisition;
}

Acquisition
AcquisitionOf(const Scene & scene)
{
  Acquisition  acquisition = UncheckedAcquisitionOf(scene);
  Medium &     medium = acquisition.medium;
  const double tissueSpeed = medium.tissueSpeed;
  medium.tissueSpeed = scene.bodyIsSought && !medium.body.Exists() ? 0.0 : tissueSpeed;
  RequireUsable(acquisition);
  medium.tissueSpeed = tissueSpeed;
  return acquisition;
}

Basis
BasisOf(const ShiftInvariantBasis * basis, unsigned dimension)
{
  const ShiftInvariantBasis::ConstPointer kept =
    basis != nullptr ? ShiftInvariantBasis::ConstPointer(basis)
                     : ShiftInvariantBasis::ConstPointer(KaiserBesselBasis::NewDefault(dimension));
  if (dimension != 2 && dimension != 3)
  {
    Refuse("A basis has the dimension 2 or 3, not ", dimension, ".");
  }
  Basis view{ dimension,
              kept->GetShift(),
              kept->GetSupportRadius(),
              [kept, dimension](const Vec3 & x) { return kept->Evaluate(ToPoint(x), dimension); },
              [kept, dimension](const Vec3 & offset) { return kept->EvaluateOverlap(ToVector(offset), dimension); },
              nullptr };
  RequireModestReach(view);
  if (kept->IsRadial())
  {
    view.spectrum = [kept, dimension](double k) { return kept->EvaluateSpectrum(k, dimension); };
  }
  return view;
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
           regularization->GetNonnegative(),
           strength(regularization->GetHessian(), regularization->GetHessianStrength()) };
}

MethodSettings
SettingsOf(const Problem & problem)
{
  MethodSettings settings{ RegularizationTermsOf(problem.regularization),
                           problem.maskOutside,
                           problem.scene.refinement };
  settings.regularization.nonnegative = settings.regularization.nonnegative && !problem.envelope;
  return settings;
}

void
RequireOneTraceEach(const DetectorGeometry * geometry, std::size_t traces)
{
  if (geometry != nullptr && geometry->GetNumberOfDetectors() != traces)
  {
    Refuse("The geometry has ",
           geometry->GetNumberOfDetectors(),
           " detectors, but the wave data have ",
           traces,
           " traces. Time must run along the image's axis 0, and the detectors along axis 1.");
  }
}

void
RequireDimension(const Surface & surface, const Grid & grid)
{
  if (surface.dimension != grid.dimension)
  {
    Refuse("The geometry is ", surface.dimension, "D, but the image is ", grid.dimension, "D.");
  }
}

Workers
WorkersOf(const Host & host)
{
  ProcessObject *                  filter = host.filter;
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
  return workers.Part(host.from, host.to);
}
} // namespace itk::pat
