#include "Fuzz.h"
#include "io/text/Detectors.h"
#include "io/text/PhantomTable.h"

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  const Table table = ParseTable(bytes, "table");
  MayRefuse([&] { OpenTable(table)->ReadAll(); });
  MayRefuse([&] { PhantomFromTable(table); });
  MayRefuse([&] { MakeGeometry(DetectorsFromTable(table, ""), {}, 0); });
}
