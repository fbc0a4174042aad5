// Poses of an array that lie behind each other, as their centre sees them.
#pragma once

#include "surface/Normals.h"

namespace itk::pat
{
/** True if the detectors form no single curve or sheet about that point. */
bool
Overlaps(const Surface & surface, const Vec3 & center);

/** Sets weights and normals so that each direction from the ball's centre counts once, however many poses cover it. */
void
WeighDirections(Surface & surface, const LocalNormals & normals);

/** Gives detectors that lie close together equal parts of their weight. `places` is where they are, for this purpose.
 * Each pose is then an even sampling of its own, which stays so from wherever it is seen. */
void
ShareWeights(std::vector<double> & weights, const std::vector<Vec3> & places, unsigned dimension);
} // namespace itk::pat
