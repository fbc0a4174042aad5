#pragma once

#include "io/array/Array.h"
#include "io/file/Staging.h"
#include "io/image/Picture.h"

namespace itk::pat
{
/** Takes an image, or the images of a stack one by one. */
class ImageSink
{
public:
  virtual ~ImageSink() = default;

  virtual void
  Add(const Picture & picture, const Provenance & provenance) = 0;

  virtual void
  Finish()
  {}
};

/** The sink for the format that the extension names. `stack` is the shape of the leading axes; none for one image.
 * Only a PNG has a style. */
std::unique_ptr<ImageSink>
OpenImageSink(const std::string & path, const Sizes & stack, Staging & staging, const PictureStyle & style = {});
} // namespace itk::pat
