#pragma once

#include <functional>

namespace frontend
{
/** True once the user has asked the program to stop. */
bool
Interrupted();

/** Runs a program's body, and turns what it throws into a message and an exit status: 2 for unusable input, else 1.
 * An interruption lets the body unwind, so that it leaves no files behind, and then ends the program by that signal. */
int
Guard(const char * program, const std::function<int()> & body);
} // namespace frontend
