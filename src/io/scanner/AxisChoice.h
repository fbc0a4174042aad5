// Picks one of the readings that an array's shape allows, by its values where the shape leaves it open.
#pragma once

#include "io/scanner/AxisRoles.h"

namespace itk::pat
{
struct AxisChoice
{
  AxisRoles   roles;
  bool        isAssumed = false; /**< Time and the detectors might as well be the other way round. */
  std::string warning{};
};

/** It refuses a stack whose axes nothing settles. */
AxisChoice
ChooseAxes(Array & array, AxisOrder order, const AxisHints & hints);
} // namespace itk::pat
