#pragma once

#include "io/array/Array.h"
#include "io/image/Picture.h"
#include "itkOutputStaging.h"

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

/** The sink for the format that the extension names. `stack` is the shape of the leading axes; none for one image. */
std::unique_ptr<ImageSink>
OpenImageSink(const std::string & path, const Sizes & stack, OutputStaging & staging);
} // namespace itk::pat
