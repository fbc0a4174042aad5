// What VTK's legacy and XML images share: several named arrays, on the points of a grid or on its cells.
#pragma once

#include "io/Formats.h"
#include "io/image/FileAxes.h"

namespace itk::pat
{
struct VtkArray
{
  std::string name;
  bool        onCells = false;
  bool        active = false; /**< It is the scalars of the points, or of the cells. */
  std::size_t components = 1;
};

/** The axes of the values on a grid of three axes of points. A flat grid gives two. */
FileAxes
VtkAxes(FileAxes points, bool onCells);

/** The index of the array that was asked for; else of the active scalars, those of the points first; else of the only
 * array of scalars. */
std::size_t
ChooseVtkArray(const std::vector<VtkArray> & arrays,
               const FileAxes &              points,
               const ArrayRequest &          request,
               const std::string &           path);

/** Structured points in the legacy format. */
ArrayPointer
OpenLegacyVtk(const std::string & path, const ArrayRequest & request);
} // namespace itk::pat
