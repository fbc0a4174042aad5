// Every name in a header is checked here, before any library may open it.
#include "io/image/ImageHeaders.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/Nrrd.h"
#include "itkPhotoacousticInputError.h"

#include <algorithm>
#include <filesystem>
#include <iomanip>

namespace itk::pat
{
namespace
{
namespace fs = std::filesystem;

constexpr std::size_t LongestHeader = 1 << 20;
} // namespace

MetaHeader::MetaHeader(const std::string & file)
  : path(file)
{
  const std::string text = ReadBytes(path, LongestHeader);
  while (dataFile.empty())
  {
    if (end >= text.size())
    {
      RefuseHeader(path, "");
    }
    const std::size_t      next = std::min(text.find('\n', end), text.size());
    const std::string_view line = std::string_view(text).substr(end, next - end);
    const std::size_t      mark = line.find_first_of(":=");
    const std::string_view key = Trim(line.substr(0, mark));
    const std::string_view value = mark == std::string_view::npos ? "" : Trim(line.substr(mark + 1));
    hasSpacing = hasSpacing || ((key == "ElementSpacing" || key == "ElementSize") && !value.empty());
    dataFile = key == "ElementDataFile" ? value : "";
    end = next + 1;
  }
}

std::vector<std::string>
MetaHeader::DataFiles() const
{
  if (dataFile == "LOCAL" || dataFile == "Local" || dataFile == "local")
  {
    return {};
  }
  if (!StartsWith(dataFile, "LIST"))
  {
    std::vector<std::string> files = FilesOfPattern(path, dataFile);
    if (dataFile.find('%') != std::string::npos && files.size() == 1) // MetaIO would make up the series' bounds
    {
      RefuseHeader(path, "its series of files lacks the first number, the last and the step");
    }
    return files;
  }
  const std::string        text = ReadBytes(path);
  std::vector<std::string> files;
  for (const std::string_view line :
       Split(std::string_view(text).substr(std::min<std::uint64_t>(end, text.size())), '\n'))
  {
    if (!Trim(line).empty())
    {
      files.push_back(FileNamedIn(path, std::string(Trim(line))));
    }
  }
  if (files.empty())
  {
    RefuseHeader(path, "its list of files is empty");
  }
  return files;
}

std::vector<std::string>
FilesOfPattern(const std::string & header, std::string_view text)
{
  constexpr std::size_t         WidestNumber = 20;
  std::vector<std::string_view> words = Split(text, ' ');
  words.erase(std::remove(words.begin(), words.end(), ""), words.end());
  const std::size_t mark = words.size() == 4 || words.size() == 5 ? words[0].find('%') : std::string_view::npos;
  if (mark == std::string_view::npos)
  {
    return { FileNamedIn(header, std::string(text)) };
  }
  const std::string_view pattern = words[0];
  const std::size_t      letter = pattern.find_first_not_of("0123456789", mark + 1);
  const std::string_view digits = pattern.substr(mark + 1, letter - mark - 1);
  const std::size_t      width = AsCount(ParseNumber(digits)).value_or(0);
  const auto             first = AsCount(ParseNumber(words[1]));
  const auto             last = AsCount(ParseNumber(words[2]));
  const auto             step = AsCount(ParseNumber(words[3].substr(words[3][0] == '-' ? 1 : 0)));
  if (letter == std::string_view::npos || pattern[letter] != 'd' || pattern.rfind('%') != mark ||
      width > WidestNumber || !first || !last || !step || *step == 0)
  {
    RefuseHeader(header, Quoted(text, 60) + " is no series of files such as 'a%03d.raw 1 40 1'");
  }
  std::vector<std::string> files;
  for (std::size_t moved = 0; moved <= std::max(*first, *last) - std::min(*first, *last); moved += *step)
  {
    const std::size_t number = *last < *first ? *first - moved : *first + moved;
    const char        fill = StartsWith(digits, "0") ? '0' : ' ';
    files.push_back(FileNamedIn(header,
                                Text(pattern.substr(0, mark),
                                     std::setfill(fill),
                                     std::setw(static_cast<int>(width)),
                                     number,
                                     pattern.substr(letter + 1))));
  }
  return files;
}

std::string
PixelFileOf(const std::string & path)
{
  const std::string extension = Extension(path);
  if (extension == ".hdr")
  {
    std::error_code ignored;
    const auto      beside = [&](const char * ending) { return fs::path(path).replace_extension(ending).string(); };
    for (const char * ending : { ".img", ".IMG", ".img.gz" })
    {
      if (fs::exists(beside(ending), ignored))
      {
        return beside(ending);
      }
    }
    return beside(".img");
  }
  std::vector<std::string> files;
  try
  {
    if (extension == ".mhd" || extension == ".mha")
    {
      files = MetaHeader(path).DataFiles();
    }
    if (extension == ".nhdr" || extension == ".nrrd")
    {
      files = NrrdHeader(path).DataFiles();
    }
  }
  catch (const PhotoacousticInputError &)
  {
    return path; // whoever reads it is told why that cannot be done
  }
  return files.empty() ? path : files[0];
}
} // namespace itk::pat
