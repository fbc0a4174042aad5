#pragma once

#include <vector>

namespace itk::pat
{
/** Up to BundleWidth frames of one scan, which are asked for in turn. The first request backprojects them all. */
struct Bundle
{
  std::vector<std::vector<float>> traces;
  std::size_t                     current = 0;

  /** For each block of the grid, [pixel][frame]. Whoever changes the traces, the grid or the plan clears `summed`. */
  std::vector<std::vector<float>> sums;
  bool                            summed = false;
};
} // namespace itk::pat
