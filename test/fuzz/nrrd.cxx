#include "io/image/Nrrd.h"
#include "Fuzz.h"
#include "FuzzFile.h"

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  constexpr double MostValues = 1e5; // bzip2 can rightly unpack a few bytes to far more
  const NrrdHeader header(AsFile(bytes, "a.nrrd"));
  ReadNrrdAxes(header);
  if (ValueCount(header.AxisSizes()) <= MostValues)
  {
    ReadThrough(*OpenNrrd(header));
  }
}
