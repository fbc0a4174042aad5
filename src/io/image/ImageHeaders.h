#pragma once

#include "io/array/Array.h"

namespace itk
{
class ImageIOBase;
}

/** What ITK's readers do not tell about an image file. */
namespace itk::pat
{
/** The value of a line such as "encoding: raw" or "ElementDataFile = x.raw" in a NRRD or MetaImage header. */
std::string
HeaderField(const std::string & path, const std::string & key);

/** For each axis, the factor to mm or microseconds from the unit that a NRRD header names; else 1. */
std::vector<double>
AxisUnits(const std::string & path, unsigned rank);

/** The file that holds an image file's pixels if they lie beside it, else the file itself. */
std::string
PixelFileOf(const std::string & path);

/** Where the pixels begin in a file that holds them plainly, after its header; nothing for any other file. */
std::optional<std::uint64_t>
PlainOffset(const std::string & path, const ImageIOBase & io);

/** Not every reader of ITK's notices a file that is too short; some fill up with zeros. */
void
RequireComplete(const std::string & path, const ImageIOBase & io, const Sizes & shape);
} // namespace itk::pat
