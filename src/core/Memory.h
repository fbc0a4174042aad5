// How much memory the process may have.
#pragma once

#include <string>

namespace itk::pat
{
/** The least limit of the process's control groups and those above them, in bytes; infinite if there is none.
 * /proc and /sys are looked for in `root`. */
double
ControlGroupLimit(const std::string & root = "/");

/** Refuses work that needs more bytes than the machine, or this process's limit, has. */
void
RequireMemory(double bytes, const std::string & what, const std::string & cure);
} // namespace itk::pat
