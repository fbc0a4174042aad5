// The compiled halves of the picture writers: their checks, and the staging of their files.
#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/image/ImageSink.h"
#include "io/picture/Depth.h"
#include "io/picture/Overlay.h"
#include "io/picture/Saturation.h"
#include "itkSaturationPictureWriter.h"

#include <cmath>

namespace itk::pat
{
namespace
{
PictureStyle
CheckedStyle(const PictureSettings & settings, const Grid & grid, const float * pixels)
{
  if (Extension(settings.fileName) != ".png")
  {
    Refuse("A picture's file name must end in .png, but it is ", Named(settings.fileName), ".");
  }
  if (pixels == nullptr || Count(grid.size) == 0)
  {
    Refuse("The image for ", Named(settings.fileName), " has no pixels.");
  }
  return StyleOf(settings, grid);
}

/** Null if the layer is not set. */
const float *
PixelsOn(const Grid & grid, const OverlayLayer & layer, const char * name)
{
  if (!layer.pixels)
  {
    return nullptr;
  }
  if (layer.grid.size != grid.size || layer.pixels->Data() == nullptr)
  {
    Refuse("The ", name, " has ", SizeText(layer.grid), " pixels, but the image below it has ", SizeText(grid), ".");
  }
  if (!CoversSamePoints(layer.grid, grid))
  {
    Refuse("The ", name, " differs from the image below it in origin, spacing or direction.");
  }
  return layer.pixels->Data();
}
} // namespace

void
WritePicture(const PictureSettings & settings, const Grid & grid, const float * pixels)
{
  const PictureStyle style = CheckedStyle(settings, grid, pixels);
  OutputStaging      staging;
  const auto         sink = OpenImageSink(settings.fileName, {}, staging);
  sink->Add({ grid, pixels, sizeof(float), style }, {});
  sink->Finish();
  staging.Commit();
}

void
WriteOverlayPicture(const PictureSettings & settings, const OverlayRequest & request)
{
  Overlay            overlay{ request.image.grid, request.image.pixels ? request.image.pixels->Data() : nullptr };
  const PictureStyle style = CheckedStyle(settings, overlay.grid, overlay.image);
  overlay.map = PixelsOn(overlay.grid, request.map, "map");
  overlay.outlined = PixelsOn(overlay.grid, request.outlineMask, "outline's mask");
  overlay.coloured = PixelsOn(overlay.grid, request.colorMask, "colours' mask");
  if (overlay.map == nullptr)
  {
    Refuse("An overlay needs a map to show in colour.");
  }
  if (request.minimum != 0.0 || request.maximum != 0.0)
  {
    if (!(request.minimum < request.maximum && std::isnormal(request.maximum - request.minimum)))
    {
      Refuse("The colours' range from ", request.minimum, " to ", request.maximum, " must be finite, and rise.");
    }
    overlay.range = { request.minimum, request.maximum };
  }
  if (!(request.opacity >= 0.0 && request.opacity <= 1.0))
  {
    Refuse("The opacity must lie between 0 and 1, but it is ", request.opacity, ".");
  }
  overlay.opacity = request.opacity;
  overlay.label = request.label;

  OutputStaging staging;
  WriteOverlay(staging.Add(settings.fileName), overlay, style);
  staging.Commit();
}

void
WriteSaturationPicture(const PictureSettings & settings,
                       const OverlayLayer &    anatomy,
                       const OverlayLayer &    total,
                       const OverlayLayer &    saturation,
                       double                  threshold)
{
  Oxygenation        blood{ anatomy.grid, anatomy.pixels ? anatomy.pixels->Data() : nullptr };
  const PictureStyle style = CheckedStyle(settings, blood.grid, blood.anatomy);
  blood.total = PixelsOn(blood.grid, total, "total");
  blood.saturation = PixelsOn(blood.grid, saturation, "saturation");
  if (blood.total == nullptr || blood.saturation == nullptr)
  {
    Refuse("A picture of the saturation needs both the saturation and the total.");
  }
  if (threshold != SaturationPictureWriter<Image<float, 2>>::AutomaticThreshold)
  {
    blood.threshold = threshold;
  }
  OutputStaging staging;
  WriteSaturation(staging.Add(settings.fileName), blood, style);
  staging.Commit();
}
} // namespace itk::pat
