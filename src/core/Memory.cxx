// Beyond a control group's limit the system kills the process, so that limit must be known beforehand.
#include "core/Memory.h"

#include "core/Refuse.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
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

/** The least number in `file`, from the top of a hierarchy down to a group. "max" is none. */
double
LeastLimit(const std::filesystem::path & top, const std::filesystem::path & group, const char * file)
{
  double                limit = HUGE_VAL;
  std::filesystem::path folder = top;
  const auto            look = [&] {
    std::ifstream stream(folder / file);
    stream.imbue(std::locale::classic());
    if (double bytes = 0.0; stream >> bytes)
    {
      limit = std::min(limit, bytes);
    }
  };
  look();
  for (const std::filesystem::path & name : group.relative_path())
  {
    // A container may see its own group as the top, so that the first names of the path have no folders.
    if (std::error_code ignored; name != ".." && std::filesystem::is_directory(folder / name, ignored))
    {
      folder /= name;
      look();
    }
  }
  return limit;
}

double
UsableBytes()
{
  double usable = 1024 * GiB;
#if __has_include(<sys/resource.h>)
  const double page = static_cast<double>(sysconf(_SC_PAGESIZE));
  usable = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page;
  usable = std::min(usable, ControlGroupLimit());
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

double
ControlGroupLimit(const std::string & root)
{
  // The lines are "0::/group" for version 2, and such as "4:memory:/group" for version 1.
  std::string   unified;
  std::string   memory;
  std::ifstream groups(std::filesystem::path(root) / "proc/self/cgroup");
  for (std::string number, controllers, group;
       std::getline(std::getline(std::getline(groups, number, ':'), controllers, ':'), group);)
  {
    unified = controllers.empty() ? group : unified;
    memory = Text(',', controllers, ',').find(",memory,") != std::string::npos ? group : memory;
  }
  const std::filesystem::path top = std::filesystem::path(root) / "sys/fs/cgroup";
  return std::min(LeastLimit(top, unified, "memory.max"), LeastLimit(top / "memory", memory, "memory.limit_in_bytes"));
}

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
