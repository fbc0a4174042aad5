// Chooses the array that ParaView would show, and places values on cells at their centres.
#include "io/image/VtkArrays.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"

#include <algorithm>

namespace itk::pat
{
FileAxes
VtkAxes(FileAxes points, bool onCells)
{
  const bool flat = points[2].size == 1;
  for (std::size_t n = 0; onCells && n < points.size(); ++n)
  {
    if (points[n].size > 1)
    {
      --points[n].size;
      const Vec3 direction = points[n].direction.value_or(Grid().axes[n]);
      for (std::size_t coordinate = 0; coordinate < points.size(); ++coordinate)
      {
        points[coordinate].origin += 0.5 * points[n].spacing * direction[coordinate];
      }
    }
  }
  if (flat)
  {
    const double z = points[2].origin;
    points.pop_back();
    EmbedSlice(points, z);
  }
  return points;
}

std::size_t
ChooseVtkArray(const std::vector<VtkArray> & arrays,
               const FileAxes &              points,
               const ArrayRequest &          request,
               const std::string &           path)
{
  Datasets                           datasets;
  std::map<std::string, std::size_t> indices;
  for (const bool onCells : { false, true })
  {
    for (std::size_t n = 0; n < arrays.size(); ++n)
    {
      const VtkArray & array = arrays[n];
      const bool       chosen = request.dataset.empty() ? array.active : array.name == request.dataset;
      if (array.onCells != onCells)
      {
        continue;
      }
      if (chosen && array.components != 1)
      {
        RefuseComponents(path, Text(array.components, " in ", Quoted(array.name, 40)));
      }
      if (chosen)
      {
        return n;
      }
      // VTK's own marks, such as vtkGhostType, are no data.
      if (array.components == 1 && !StartsWith(array.name, "vtk") && indices.emplace(array.name, n).second)
      {
        datasets[array.name].shape = ShapeOf(VtkAxes(points, onCells));
      }
    }
  }
  if (datasets.empty())
  {
    Refuse(Named(path),
           " is cut short or damaged, or does not hold one number for each point or cell. Save or copy it again.");
  }
  ArrayRequest any = request;
  any.plausible = [](const Sizes &) { return true; };
  return indices.at(ChooseDataset(datasets, any, path));
}
} // namespace itk::pat
