#pragma once

#include <string>

namespace itk::pat
{
/** Refuses work that needs more bytes than the machine, or this process's limit, has. */
void
RequireMemory(double bytes, const std::string & what, const std::string & cure);
} // namespace itk::pat
