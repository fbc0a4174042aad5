// Shields libraries that read and write numbers in the program's locale from a host that has a decimal comma.
#pragma once

#include <clocale>
#include <locale>
#include <mutex>
#include <optional>
#include <string>

#if __has_include(<xlocale.h>)
#  include <xlocale.h>
#endif

namespace itk::pat
{
/** While it lives, numbers have a decimal point and no thousands separators: in this thread's C functions, and in new
 * C++ streams. C++ has only one locale for all threads, so that is changed only if it must be. */
class ClassicNumbers
{
public:
  ClassicNumbers();
  ClassicNumbers(const ClassicNumbers &) = delete;
  ClassicNumbers &
  operator=(const ClassicNumbers &) = delete;
  ~ClassicNumbers();

private:
  std::unique_lock<std::recursive_mutex> m_Guard;
  std::optional<std::locale>             m_HostStreams;
#ifndef _WIN32
  locale_t m_HostThread;
#endif
};
} // namespace itk::pat
