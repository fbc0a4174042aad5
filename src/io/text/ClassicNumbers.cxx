// C has a locale for each thread, where POSIX provides it. C++ has a global one, which every new stream copies.
#include "io/text/ClassicNumbers.h"

namespace itk::pat
{
ClassicNumbers::ClassicNumbers()
{
#ifndef _WIN32
  static const auto classic = newlocale(LC_ALL_MASK, "C", nullptr);
  m_HostThread = uselocale(classic);
#endif
  static std::recursive_mutex lock;
  m_Guard = std::unique_lock(lock);
  const std::locale host;
  const auto &      marks = std::use_facet<std::numpunct<char>>(host);
  if (marks.decimal_point() == '.' && marks.grouping().empty())
  {
    m_Guard.unlock();
    return;
  }
  // This locale has no name, so C's stays as it is.
  m_HostStreams = std::locale::global(std::locale(host, new std::numpunct<char>));
}

ClassicNumbers::~ClassicNumbers()
{
  if (m_HostStreams)
  {
    // A locale with a name also becomes C's, which the host may have set apart.
    const std::string before = std::setlocale(LC_ALL, nullptr);
    std::locale::global(*m_HostStreams);
    std::setlocale(LC_ALL, before.c_str());
  }
#ifndef _WIN32
  uselocale(m_HostThread);
#endif
}
} // namespace itk::pat
