#pragma once

#include <locale>
#include <sstream>
#include <string>

namespace itk::pat
{
template <typename... TParts>
std::string
Text(const TParts &... parts)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  (text << ... << parts);
  return text.str();
}

/** Throws itk::PhotoacousticInputError. It is defined beside that class, which keeps ITK out of the numerics. */
[[noreturn]] void
ThrowInputError(const std::string & message);

/** Rejects unusable input. The message names the cause and, where there is one, the cure. */
template <typename... TParts>
[[noreturn]] void
Refuse(const TParts &... parts)
{
  ThrowInputError(Text(parts...));
}

/** Refuses a value that is not a finite number above zero. */
void
RequirePositive(double value, const char * name);
} // namespace itk::pat
