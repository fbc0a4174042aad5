#include "method/Envelope.h"

#include "core/Math.h"
#include "trace/Phase.h"

namespace itk::pat
{
void
ReconstructEnvelopes(const Batch &                              batch,
                     std::size_t                                detectors,
                     std::size_t                                samples,
                     std::size_t                                pixels,
                     const Workers &                            workers,
                     const std::function<void(const Batch &)> & reconstruct)
{
  // A method finishes each image before it writes the next, so one buffer serves all imaginary parts.
  std::vector<float>              imaginary(pixels);
  std::vector<std::vector<float>> transforms;
  Batch                           parts = batch;
  parts.frames.clear();
  for (const Frame & frame : batch.frames)
  {
    transforms.push_back(WithPhase(QuadraturePhase, frame.traces, detectors, samples, workers));
    parts.frames.push_back(frame);
    parts.frames.push_back({ transforms.back().data(), imaginary.data() });
  }
  ImageReport ofReal;
  parts.onImage = [&](std::size_t part, const ImageReport & report) {
    if (part % 2 == 0)
    {
      ofReal = report;
      return;
    }
    float * image = batch.frames[part / 2].image;
    std::transform(image, image + pixels, imaginary.begin(), image, [](double real, double other) {
      return static_cast<float>(std::sqrt(Square(real) + Square(other)));
    });
    batch.onImage(part / 2, ofReal);
  };
  reconstruct(parts);
}
} // namespace itk::pat
