#pragma once

#include "io/Formats.h"

namespace itk::pat
{
/** Positions in mm from a table. `unit` overrides the header's; empty means the header's, or else mm. */
std::vector<Vec3>
DetectorsFromTable(const Table & table, const std::string & unit);

/** Positions from an array of N x 2, N x 3, 2 x N or 3 x N. */
std::vector<Vec3>
DetectorsFromArray(Array & array, const std::string & unit);

/** A warning if the table numbers its detectors, but not in their order. */
std::optional<std::string>
DisorderOf(const Table & table);

/** The factor to mm for a column: by its header, or else by a title such as "units: m". */
double
LengthFactor(const Table & table, std::string_view header);
} // namespace itk::pat
