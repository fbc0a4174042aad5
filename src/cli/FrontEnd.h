#pragma once

#include "itkPhotoacousticCommand.h"

#include <CLI/CLI.hpp>

namespace frontend
{
/** Offers an option under a flag. `keep` is given its last value, which for a switch is "true". */
CLI::Option *
AddOption(CLI::App &                                       program,
          const std::string &                              flag,
          const itk::PhotoacousticCommand::Option &        option,
          const std::function<void(const std::string &)> & keep);

/** Prints the help that was asked for, or what is wrong with the call, and gives the exit status. */
int
Explain(const CLI::App & program, const CLI::ParseError & error);

/** True once the user has asked the program to stop. */
bool
Interrupted();

/** Runs a program's body, and turns what it throws into a message and an exit status: 2 for unusable input, else 1.
 * An interruption lets the body unwind, so that it leaves no files behind, and then ends the program by that signal. */
int
Guard(const char * program, const std::function<int()> & body);
} // namespace frontend
