#include "itkSpectralUnmixingImageFilter.h"

#include "core/Refuse.h"
#include "itk/Views.h"
#include "spectral/Unmixing.h"
#include "spectral/WavelengthsLast.h"

#include <numeric>

namespace itk::pat
{
namespace
{
std::vector<double>
WavelengthsOf(const UnmixingRequest & request)
{
  std::vector<double> wavelengths = request.wavelengths.empty() ? request.labels.wavelengths : request.wavelengths;
  if (wavelengths.empty())
  {
    Refuse("Unmixing needs the images' wavelengths, in nm. Call SetWavelengths().");
  }
  return wavelengths;
}

/** It adds to `warning` if it has to guess. */
unsigned int
WavelengthAxisOf(const UnmixingRequest & request, std::size_t wavelengths, std::string & warning)
{
  constexpr unsigned int    FirstAfterTheImage = 2;
  std::vector<unsigned int> fitting;
  for (unsigned int axis = 1; axis < request.size.size(); ++axis)
  {
    const bool allowed = request.axis != 0 ? axis == request.axis : axis >= FirstAfterTheImage;
    if (allowed && request.size[axis] > 0 && request.size[axis] % wavelengths == 0)
    {
      fitting.push_back(axis);
    }
  }
  if (const auto last =
        FindWavelengthsLast({ request.size.rbegin(), request.size.rend() }, 0, wavelengths, !fitting.empty());
      last && request.axis == 0 && request.labels.wavelengths.empty())
  {
    warning += (warning.empty() || last->doubt.empty() ? "" : " ") + last->doubt;
    return static_cast<unsigned int>(request.size.size() - 1 - last->axis);
  }
  if (fitting.empty())
  {
    Refuse("There are ",
           wavelengths,
           " wavelengths, but the images do not stack to a multiple of that along ",
           request.axis != 0 ? Text("axis ", request.axis) : "any axis",
           ".");
  }
  // Labelled wavelengths change fastest among the images.
  if (!request.labels.wavelengths.empty() && std::count(fitting.begin(), fitting.end(), request.labels.dimension) > 0)
  {
    return request.labels.dimension;
  }
  if (fitting.size() > 1)
  {
    Refuse("The ",
           wavelengths,
           " wavelengths could run along axis ",
           fitting[0],
           " or ",
           fitting[1],
           " of the images. Call SetWavelengthAxis().");
  }
  return fitting[0];
}

/** The axes before that of the wavelengths count as one image. */
StackLabels
LabelsOfMaps(const UnmixingRequest & request, const UnmixingPlan & plan)
{
  StackLabels labels;
  if (plan.axis != 2 && plan.axis != 3)
  {
    return labels;
  }
  labels.maps = plan.maps;
  labels.dimension = plan.axis;
  const std::size_t images =
    std::accumulate(request.size.begin() + plan.axis, request.size.end(), std::size_t{ 1 }, std::multiplies());
  if (images > plan.wavelengths || request.labels.shape.size() > 1)
  {
    labels.shape.push_back(images / plan.wavelengths);
  }
  if (plan.maps.size() > 1)
  {
    labels.shape.push_back(plan.maps.size());
  }
  labels.imagesAtOnce = std::max<std::size_t>(request.labels.imagesAtOnce / plan.wavelengths, 1) * plan.maps.size();
  return labels;
}
} // namespace

UnmixingPlan
PlanUnmixing(const UnmixingRequest & request)
{
  const auto blood = ChromophoreSpectra::New();
  blood->AddBlood();
  const ChromophoreSpectra & given = request.spectra != nullptr ? *request.spectra : *blood;
  std::vector<Spectrum>      spectra;
  for (const std::string & name : given.GetNames())
  {
    spectra.push_back({ name, given.GetWavelengths(name), given.GetExtinctions(name) });
  }
  const std::vector<double> wavelengths = WavelengthsOf(request);
  const auto   unmixing = std::make_shared<const Unmixing>(spectra, wavelengths, request.maps, request.nonnegative);
  UnmixingPlan plan{ unmixing, unmixing->Maps(), unmixing->Condition(), unmixing->Warning(), wavelengths.size() };
  plan.axis = WavelengthAxisOf(request, wavelengths.size(), plan.warning);
  plan.labels = LabelsOfMaps(request, plan);
  if (request.labels.unequalPulses)
  {
    plan.warning += plan.warning.empty() ? "" : " ";
    plan.warning += "The images were not divided by their pulse energies, which differ, so the spectra are distorted. "
                    "Reconstruct with --pulse-energy auto.";
  }
  return plan;
}

void
ComputeUnmixing(const UnmixingPlan & plan,
                const float *        images,
                std::size_t          frames,
                std::size_t          pixels,
                float *              maps,
                const Host &         host)
{
  plan.unmixing->Apply(images, frames, pixels, maps, WorkersOf(host));
}
} // namespace itk::pat
