// From --size, --spacing and --center to a grid, and back to words.
#pragma once

#include "command/ScanSetup.h"

namespace itk::pat
{
/** The grid that the options ask for. What they leave open comes from the setup. */
Grid
ChooseGrid(CommandContext & context, const ScanSetup & setup);

/** The centre that --center gives, in the geometry's coordinates. */
std::optional<Vec3>
CenterOption(const Options & options, const ScanSetup & setup);

/** The three sizes that --size gives, or none. One number stands for every axis. */
std::vector<std::size_t>
SizeOption(const Options & options);

/** The spacing that --spacing gives, for each axis. */
std::optional<Vec3>
SpacingOption(const Options & options, unsigned dimension);

/** In a few words, for the summary. */
std::string
GridText(const Grid & grid);

void
ReportGrid(const Grid & grid, Findings & findings);
} // namespace itk::pat
