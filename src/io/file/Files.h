#pragma once

#include "core/Text.h"

#include <cstdint>
#include <string>

namespace itk::pat
{
/** The size of an input file. It refuses one that is missing, unreadable, empty or no file. */
std::uint64_t
InputSize(const std::string & path);

/** The path of the file that the file `owner` names. It refuses one that is missing, and one that lies outside the
 * owner's folder and its subfolders, be it through a symbolic link. */
std::string
FileNamedIn(const std::string & owner, const std::string & name);

/** A text that changes with a file's size or date; empty if there is no such file. */
std::string
FileVersion(const std::string & path);

/** An input file's first bytes, or all of them. */
std::string
ReadBytes(const std::string & path, std::uint64_t most = UINT64_MAX);

/** Writes, or adds to, a file. It throws itk::ExceptionObject if not all of it arrives, as on a full disk. */
void
WriteBytes(const std::string & path, const void * bytes, std::size_t count, bool append = false);

inline void
WriteText(const std::string & path, const std::string & text)
{
  WriteBytes(path, text.data(), text.size());
}

/** For a failure that is not the input's fault. */
[[noreturn]] void
Fail(const std::string & message);
} // namespace itk::pat
