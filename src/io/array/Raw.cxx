// Files of bare numbers. Only their size can show that the user's description is wrong, so bytes that are left over are
// refused where a slip would explain them, and else passed over with a warning.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/Formats.h"
#include "io/file/Files.h"

#include <algorithm>
#include <fstream>
#include <iterator>

namespace itk::pat
{
namespace
{
/** True if all bytes from the offset on are the same, as where a writer fills up a block. */
bool
IsFiller(const std::string & path, std::uint64_t offset)
{
  std::ifstream file(path, std::ios::binary);
  const auto    first = static_cast<char>(file.seekg(static_cast<std::streamoff>(offset)).get());
  return std::all_of(std::istreambuf_iterator<char>(file), {}, [=](char byte) { return byte == first; });
}
} // namespace

ArrayPointer
OpenRaw(const std::string & path, const ArrayRequest & request)
{
  const std::optional<NumberType> type = NumberType::Parse(request.rawType);
  if (!type || request.rawShape.empty())
  {
    Refuse("A raw file needs --raw-shape, and a --raw-type such as int16, uint16be, float32 or float64",
           type || request.rawType.empty() ? "" : ", not " + Quoted(request.rawType),
           ".");
  }
  ArrayPointer array = OpenStrided(path, request.rawOffset, *type, request.rawShape);
  array->format = "raw";

  const std::uint64_t needed = static_cast<std::uint64_t>(ValueCount(request.rawShape)) * type->ValueBytes();
  const std::uint64_t left = InputSize(path) - request.rawOffset - needed;
  if (left == 0)
  {
    return array;
  }
  const std::string sizes = Text(Named(path),
                                 " holds ",
                                 needed + left,
                                 " bytes after the offset, but ",
                                 ShapeText(request.rawShape),
                                 " values of ",
                                 Printable(request.rawType),
                                 " take only ",
                                 needed,
                                 ".");
  const bool        widerType = left >= needed;
  const bool        longerRows = left % (needed / request.rawShape.back()) == 0;
  if ((widerType || longerRows) && !IsFiller(path, request.rawOffset + needed))
  {
    Refuse(sizes, " Check --raw-type, --raw-shape and --raw-offset.");
  }
  array->warnings.push_back(Text(sizes,
                                 " The last ",
                                 left,
                                 " are passed over as padding. If they are a header instead, give --raw-offset ",
                                 request.rawOffset + left,
                                 "."));
  return array;
}
} // namespace itk::pat
