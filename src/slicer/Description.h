// The form that Slicer shows for the module, as XML.
#pragma once

#include "itkPhotoacousticCommand.h"

namespace slicer
{
/** What a choice holds until the user picks one. */
inline constexpr const char * NoChoice = "default";

/** The two lines of text that Slicer reads back into the form after a run. */
inline constexpr const char * WarningsField = "warnings";
inline constexpr const char * SummaryField = "summary";

/** An option's name as the form shows it, without its unit. */
std::string
Title(std::string name);

/** An option's name as Slicer needs it: with underscores. */
std::string
Identifier(std::string name);

std::string
EscapedForXml(const std::string & text);

/** The module's parameters in the XML of Slicer's execution model. */
std::string
Describe();
} // namespace slicer
