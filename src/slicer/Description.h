#pragma once

#include "itkPhotoacousticCommand.h"

namespace slicer
{
/** What a choice holds until the user picks one. */
inline constexpr const char * NoChoice = "default";

inline constexpr const char * ScanFileHelp =
  "A scanner's file to read in place of the input volume: IPASC, HDF5, MAT, .npy, text or raw binary";

/** An option's name as Slicer needs it: with underscores. */
std::string
Identifier(std::string name);

std::string
EscapedForXml(const std::string & text);

/** The module's parameters in the XML of Slicer's execution model. */
std::string
Describe();
} // namespace slicer
