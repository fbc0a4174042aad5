#include "command/Options.h"
#include "Fuzz.h"

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  Options options("reconstruct");
  options.Set("size", std::string(bytes));
  MayRefuse([&] {
    static_cast<void>(options.Numbers("size", { Quantity::Length, Quantity::Rate, Quantity::Time }, 1));
  });
  MayRefuse([&] { static_cast<void>(options.Counts("size", 3)); });
  MayRefuse([&] { static_cast<void>(options.Indices("size", 100)); });
  options.Set("wave", std::string(bytes));
}
