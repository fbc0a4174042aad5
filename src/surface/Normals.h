// The way that detectors are turned, as far as their neighbours show it, and the point that they look at.
#pragma once

#include "surface/Fit.h"

namespace itk::pat
{
/** For each detector a normal of either sign, or none where its neighbours leave it unclear. */
using LocalNormals = std::vector<std::optional<Vec3>>;

/** The axes of the fewest of these offsets, nearest first, that spread in two directions; none if all lie on a curve.
 */
std::optional<PrincipalAxes>
FitPatch(const std::vector<Vec3> & offsets);

/** In 2D across the evenly spaced row that a detector belongs to, whatever other rows cross it. In 3D across its
 * neighbours, if they form one smooth sheet. */
LocalNormals
FindNormals(const Surface & surface, const PrincipalAxes & frame);

/** The point nearest to the lines along all normals: the centre of an arc, or the pivot of a turned array. Where they
 * leave it open it is the centroid. None if too few normals are known. */
std::optional<Vec3>
FocusOf(const std::vector<Vec3> & positions, const LocalNormals & normals, const Vec3 & centroid);
} // namespace itk::pat
