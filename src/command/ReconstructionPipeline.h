// The filters from a scan's raw traces to its images, as the options describe them.
#pragma once

#include "command/FrameSource.h"

namespace itk::pat
{
class ReconstructionPipeline
{
public:
  /** One image, and how it came about. The pixels are valid during the call that hands it over. */
  struct Result
  {
    const float * pixels = nullptr;
    SolveReport   solve{};

    /** The penalties that are on, by the names that --regularize has for them and in its order. */
    std::vector<std::pair<std::string, double>> strengths{};

    double        damping = 0.0; /**< Of the Wiener filter that undid a transducer; 0 for none. */
    ProjectorKind projector = ProjectorKind::Automatic;
  };

  /** Makes every check that needs no samples. */
  static std::unique_ptr<ReconstructionPipeline>
  Make(CommandContext & context, const FrameSource & frames, const Grid & grid);

  virtual ~ReconstructionPipeline() = default;

  /** Some of the chosen sinograms, and the span of the progress that they fill. */
  struct Share
  {
    std::size_t first;
    std::size_t count;
    double      from;
    double      to;
  };

  /** Reconstructs them a few at a time, and hands over the images in order. */
  virtual void
  Run(const Share & share, const std::function<void(const Result &)> & take) = 0;

  Method      method = Method::Galerkin;
  std::string basis;  /**< In a few words; empty if the method uses none. */
  StackLabels labels; /**< Of all chosen images. */
};
} // namespace itk::pat
