#include "Fuzz.h"
#include "io/text/Detectors.h"
#include "io/text/PhantomTable.h"
#include "io/text/SpectraTable.h"
#include "itk/Convert.h"
#include "itkDetectorLayout.h"

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  const Table table = ParseTable(bytes, "table");
  MayRefuse([&] { OpenTable(table)->ReadAll(); });
  MayRefuse([&] { PhantomFromTable(table); });
  MayRefuse([&] { AddSpectraFromTable(table, *itk::ChromophoreSpectra::New()); });
  MayRefuse([&] {
    const auto layout = itk::DetectorLayout::New();
    layout->SetPositions(ToPoints(DetectorsFromTable(table, "")));
    layout->MakeGeometry();
  });
}
