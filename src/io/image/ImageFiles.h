// The image formats that ITK knows.
#pragma once

#include "io/Formats.h"
#include "io/image/Picture.h"

namespace itk::pat
{
/** True if the name belongs to one of ITK's formats: those that the module links, and any that the program registered.
 */
bool
IsImageFormat(const std::string & path, bool forWriting);

ArrayPointer
OpenImageFile(const std::string & path, const ArrayRequest & request);

/** With `frames` above 0, the pixels are that many pictures, stacked along a further axis. */
void
WriteImageFile(const std::string & path, const Picture & picture, std::size_t frames, const Provenance & provenance);

/** Red, green and blue bytes, or grey ones, from the top row down. */
void
WritePng(const std::string & path, const std::vector<unsigned char> & bytes, std::size_t width, std::size_t height);
} // namespace itk::pat
