#include "Fuzz.h"
#include "FuzzFile.h"
#include "io/image/VtkArrays.h"

void
Parse(std::string_view bytes)
{
  const std::string path = AsFile(bytes, "a.vtk");
  MayRefuse([&] { ReadThrough(*itk::pat::OpenLegacyVtk(path, {})); });
  ReadThrough(*itk::pat::OpenLegacyVtk(path, { "p" }));
}
