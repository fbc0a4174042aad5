#include "itkSpectralUnmixingImageFilter.h"

#include "core/Refuse.h"
#include "itk/Views.h"
#include "itkMetaDataObject.h"
#include "spectral/Unmixing.h"

namespace itk::pat
{
namespace
{
std::vector<double>
WavelengthsOf(const UnmixingRequest & request)
{
  std::vector<double> wavelengths = request.wavelengths;
  if (std::string text; wavelengths.empty() && ExposeMetaData(request.dictionary, "photoacoustic_wavelengths", text))
  {
    std::istringstream list(text);
    list.imbue(std::locale::classic());
    for (double wavelength = 0.0; list >> wavelength; list.ignore())
    {
      wavelengths.push_back(wavelength);
    }
  }
  if (wavelengths.empty())
  {
    Refuse("Unmixing needs the images' wavelengths, in nm. Call SetWavelengths().");
  }
  return wavelengths;
}

unsigned int
WavelengthAxisOf(const UnmixingRequest & request, std::size_t wavelengths)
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
  if (fitting.empty())
  {
    Refuse("There are ",
           wavelengths,
           " wavelengths, but the images do not stack to a multiple of that along ",
           request.axis != 0 ? Text("axis ", request.axis) : "any axis",
           ".");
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
  const auto unmixing = std::make_shared<const Unmixing>(spectra, wavelengths, request.maps, request.nonnegative);
  return { unmixing,
           unmixing->Maps(),
           unmixing->Condition(),
           unmixing->Warning(),
           wavelengths.size(),
           WavelengthAxisOf(request, wavelengths.size()) };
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
