// Chooses the Wiener filter's damping from a sinogram's signal and noise.
#pragma once

#include "method/Deconvolution.h"
#include "method/TraceNoise.h"

namespace itk::pat
{
/** Planned once; any number of threads may apply it. */
class DampingRule
{
public:
  DampingRule(const Acquisition & acquisition, const Grid & grid, const Deconvolution & deconvolution);

  /** The damping that makes the image's expected error least. */
  [[nodiscard]] double
  Choose(const Deconvolution & deconvolution, const float * traces) const;

private:
  TraceNoise m_Noise;

  /** For each frequency that the grid shows: how much it counts in the image, and the share of its noise that does. */
  std::vector<double> m_Weights;
  std::vector<double> m_NoiseShares;
};
} // namespace itk::pat
