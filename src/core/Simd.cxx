// Holds Highway's dispatch to the target that the environment names.
#include "core/Simd.h"

#include "core/Refuse.h"

#include <hwy/targets.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>

namespace itk::pat
{
namespace
{
constexpr const char * SimdVariable = "PHOTOACOUSTIC_SIMD";

/** Each target is one bit, and better ones are lower. Gives the names with the best first. */
std::string
NamesOfTargets(std::int64_t targets)
{
  std::string names;
  for (; targets != 0; targets &= targets - 1)
  {
    names += Text(names.empty() ? "" : ", ", hwy::TargetName(targets & -targets));
  }
  return names;
}

/** 0 if the loops were not compiled for one of that name. */
std::int64_t
TargetNamed(std::string name)
{
  std::transform(name.begin(), name.end(), name.begin(), [](unsigned char letter) { return std::toupper(letter); });
  std::int64_t targets = HWY_TARGETS;
  while (targets != 0 && name != hwy::TargetName(targets & -targets))
  {
    targets &= targets - 1;
  }
  return targets & -targets;
}

/** Gives the reason if it cannot. */
std::string
FollowSimdVariable()
{
  const char * name = std::getenv(SimdVariable);
  if (name == nullptr || *name == '\0')
  {
    return {};
  }
  const std::int64_t target = TargetNamed(name);
  const std::int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
  if ((target & usable) == 0)
  {
    const char * cause = target == 0 ? "is no SIMD target of this build" : "this processor lacks";
    return Text(SimdVariable, " is '", name, "', which ", cause, ". Choose from: ", NamesOfTargets(usable), ".");
  }
  hwy::DisableTargets(~target);
  return {};
}

const std::string &
SimdFault()
{
  static const std::string fault = FollowSimdVariable();
  return fault;
}

// The choice is made as the library is loaded, before any thread can dispatch. Nothing could catch a refusal then.
[[maybe_unused]] const std::string & SimdFaultAtLoad = SimdFault();
} // namespace

void
RequireSimdTarget()
{
  if (!SimdFault().empty())
  {
    Refuse(SimdFault());
  }
}
} // namespace itk::pat
