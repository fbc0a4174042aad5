#include "Fuzz.h"
#include "core/Text.h"
#include "io/text/GeometryFile.h"

#include <stdexcept>

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  const std::string written = FormatGeometry(*ParseGeometry(DecodeText(bytes, "geometry"), "geometry"));
  std::string       again;
  MayRefuse([&] { again = FormatGeometry(*ParseGeometry(written, "geometry")); });
  if (again != written)
  {
    throw std::logic_error("A geometry changed on its round trip.");
  }
}
