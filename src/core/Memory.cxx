#include "core/Memory.h"

#include "core/Refuse.h"

#include <algorithm>
#include <fstream>
#include <iomanip>

#if __has_include(<sys/resource.h>)
#  include <sys/resource.h>
#  include <unistd.h>
#endif

namespace itk::pat
{
namespace
{
constexpr double GiB = 1024.0 * 1024.0 * 1024.0;

double
UsableBytes()
{
  double usable = 1024 * GiB;
#if __has_include(<sys/resource.h>)
  const double page = static_cast<double>(sysconf(_SC_PAGESIZE));
  usable = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page;
  if (double container = 0.0; std::ifstream("/sys/fs/cgroup/memory.max") >> container)
  {
    usable = std::min(usable, container);
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
  {
    double mappedPages = 0.0;
    std::ifstream("/proc/self/statm") >> mappedPages;
    usable = std::min(usable, static_cast<double>(limit.rlim_cur) - mappedPages * page);
  }
#endif
  return usable;
}
} // namespace

void
RequireMemory(double bytes, const std::string & what, const std::string & cure)
{
  if (bytes < GiB / 16)
  {
    return;
  }
  if (const double usable = UsableBytes(); !(bytes <= usable))
  {
    Refuse(what,
           " needs about ",
           std::setprecision(3),
           bytes / GiB,
           " GiB of memory, but there are only ",
           usable / GiB,
           " GiB. ",
           cure);
  }
}
} // namespace itk::pat
