#include "command/Options.h"
#include "Fuzz.h"

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  Options options(Command::Reconstruct);
  options.Set(Flag::Size, std::string(bytes));
  MayRefuse([&] {
    static_cast<void>(options.Numbers(Flag::Size, { Quantity::Length, Quantity::Rate, Quantity::Time }, 1));
  });
  MayRefuse([&] { static_cast<void>(options.Counts(Flag::Size, 3)); });
  MayRefuse([&] { static_cast<void>(options.Indices(Flag::Size, 100)); });
  options.Set(Flag::Wave, std::string(bytes));
}
