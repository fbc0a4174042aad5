// Structured points in VTK's legacy format: lines of keywords, each followed by its values as text or big-endian bytes.
// ITK's reader is not used: it takes the first scalars for those of the points, even if they are the cells'. Nor is
// VTK's: it reads a stack whole, crashes on a damaged FIELD line, and refuses scalars without a LOOKUP_TABLE line.
// Both fill up a file that is cut short, and stop at a NaN in text.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/VtkArrays.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <fstream>
#include <iterator>

namespace itk::pat
{
namespace
{
using Words = std::vector<std::string>;

/** Where an array's values lie. */
struct Stored
{
  NumberType    type;
  std::uint64_t start;
  std::size_t   tuples;
  bool          isColour = false;
};

class Scanner
{
public:
  /** Unless a name is wanted, it stops at the scalars of the points. */
  Scanner(const std::string & path, bool wantsAll)
    : m_Path(path)
    , m_Size(InputSize(path))
    , m_File(path, std::ios::binary)
  {
    m_File.imbue(std::locale::classic());
    std::string signature;
    std::string title;
    std::getline(std::getline(m_File, signature), title);
    const Words mode = NextLine();
    const Words dataset = NextLine();
    if (!StartsWith(Lower(signature), "# vtk") || mode.empty() || dataset.size() != 2)
    {
      RefuseHeader(path, "");
    }
    if (Lower(dataset[1]) != "structured_points")
    {
      Refuse(
        Named(path), " holds ", Quoted(dataset[1], 40), ", but an image is STRUCTURED_POINTS. Resample it to one.");
    }
    binary = Lower(mode[0]) == "binary";
    for (Words words = NextLine(); !words.empty(); words = NextLine())
    {
      Take(words);
      if (!wantsAll && !arrays.empty() && arrays.back().active && !arrays.back().onCells)
      {
        break;
      }
    }
  }

  bool                  binary = false;
  FileAxes              points = FileAxes(3);
  std::vector<VtkArray> arrays;
  std::vector<Stored>   stored;

private:
  /** The words of the next line that has some; none at the end of the file. */
  Words
  NextLine()
  {
    std::string line;
    std::getline(m_File >> std::ws, line);
    std::istringstream stream(line);
    stream.imbue(std::locale::classic());
    return { std::istream_iterator<std::string>(stream), {} };
  }

  [[noreturn]] void
  Reject(const Words & words) const
  {
    RefuseHeader(m_Path, m_File.good() ? "the line " + Quoted(Join(words, " "), 60) + " makes no sense" : "");
  }

  [[nodiscard]] double
  Number(const Words & words, std::size_t index) const
  {
    const std::optional<double> number = index < words.size() ? ParseNumber(words[index]) : std::nullopt;
    if (!number || !std::isfinite(*number))
    {
      Reject(words);
    }
    return *number;
  }

  [[nodiscard]] std::size_t
  Count(const Words & words, std::size_t index) const
  {
    const std::optional<std::size_t> count = AsCount(Number(words, index));
    if (!count)
    {
      Reject(words);
    }
    return *count;
  }

  [[nodiscard]] NumberType
  Type(const Words & words, std::size_t index) const
  {
    const std::map<std::string, const char *> types{
      { "char", ">i1" },           { "signed_char", ">i1" },   { "unsigned_char", ">u1" }, { "short", ">i2" },
      { "unsigned_short", ">u2" }, { "int", ">i4" },           { "vtkidtype", ">i4" },     { "unsigned_int", ">u4" },
      { "long", ">i8" },           { "unsigned_long", ">u8" }, { "vtktypeint64", ">i8" },  { "vtktypeuint64", ">u8" },
      { "float", ">f4" },          { "double", ">f8" }
    };
    const auto found = index < words.size() ? types.find(Lower(words[index])) : types.end();
    if (found == types.end())
    {
      Reject(words);
    }
    return *NumberType::Parse(found->second);
  }

  void
  SkipBytes(double count)
  {
    m_File.seekg(static_cast<std::streamoff>(std::min(count, static_cast<double>(m_Size))), std::ios::cur);
  }

  void
  SkipValues(const NumberType & type, double count)
  {
    if (binary)
    {
      SkipBytes(count * static_cast<double>(type.bytes));
      return;
    }
    std::string word;
    while (count > 0.0 && m_File >> word)
    {
      --count;
    }
  }

  /** In a binary file each has its length before it, in as many bytes as the first two bits say. */
  void
  SkipStrings(std::size_t count)
  {
    for (std::string line; count > 0 && m_File.good(); --count)
    {
      if (!binary)
      {
        std::getline(m_File, line);
        continue;
      }
      const auto first = static_cast<unsigned char>(m_File.get());
      double     length = first & 0x3FU;
      for (unsigned more = (8U >> (first >> 6U)) - 1; more > 0; --more)
      {
        length = 256.0 * length + static_cast<unsigned char>(m_File.get());
      }
      SkipBytes(length);
    }
  }

  /** Notes an array whose values come next, and moves past them. */
  void
  Add(const std::string & name,
      const NumberType &  type,
      std::size_t         components,
      std::size_t         tuples,
      bool                scalars,
      bool                isColour = false)
  {
    if (m_Tuples && m_File.good())
    {
      arrays.push_back({ name, m_OnCells, scalars, components });
      stored.push_back({ type, static_cast<std::uint64_t>(m_File.tellg()), tuples, isColour });
    }
    SkipValues(type, ValueCount({ components, tuples }));
  }

  void
  SkipMetadata()
  {
    std::string line;
    do
    {
      std::getline(m_File, line);
    } while (m_File.good() && !Trim(line).empty());
  }

  void
  TakeField(std::size_t count)
  {
    while (count > 0)
    {
      const Words words = NextLine();
      if (words.size() == 1 && Lower(words[0]) == "metadata")
      {
        SkipMetadata();
        continue;
      }
      --count;
      if (words.size() == 4 && EndsWith(words[3], "string"))
      {
        SkipStrings(Count(words, 2));
      }
      else
      {
        const NumberType type = Type(words, 3);
        Add(words[0], type, Count(words, 1), Count(words, 2), false);
      }
    }
  }

  bool
  TakeGrid(const std::string & key, const Words & words)
  {
    for (std::size_t n = 0; n < points.size(); ++n)
    {
      if (key == "dimensions")
      {
        points[n].size = Count(words, n + 1);
      }
      else if (key == "spacing" || key == "aspect_ratio")
      {
        points[n].spacing = Number(words, n + 1);
      }
      else if (key == "origin")
      {
        points[n].origin = Number(words, n + 1);
      }
      else if (key == "direction")
      {
        points[n].direction = Vec3{ Number(words, n + 1), Number(words, n + 4), Number(words, n + 7) };
      }
      else
      {
        return false;
      }
    }
    return true;
  }

  void
  Take(const Words & words)
  {
    const std::map<std::string, std::size_t> fixed{
      { "vectors", 3 }, { "normals", 3 }, { "tensors", 9 }, { "tensors6", 6 }
    };
    const NumberType  colour = *NumberType::Parse("u1");
    const std::size_t tuples = m_Tuples.value_or(0);
    const std::string key = Lower(words[0]);
    if (key == "metadata")
    {
      SkipMetadata();
    }
    else if (key == "point_data" || key == "cell_data")
    {
      m_OnCells = key == "cell_data";
      m_Tuples = Count(words, 1);
    }
    else if (key == "field")
    {
      TakeField(Count(words, 2));
    }
    else if (key == "scalars")
    {
      const NumberType     type = Type(words, 2);
      const std::streampos after = m_File.tellg();
      if (const Words next = NextLine(); next.empty() || Lower(next[0]) != "lookup_table")
      {
        m_File.clear();
        m_File.seekg(after);
      }
      Add(words[1], type, words.size() > 3 ? Count(words, 3) : 1, tuples, true);
    }
    else if (key == "color_scalars")
    {
      const std::size_t components = Count(words, 2);
      Add(words[1], colour, components, tuples, true, true);
    }
    else if (key == "lookup_table")
    {
      SkipValues(colour, ValueCount({ 4, Count(words, 2) }));
    }
    else if (key == "texture_coordinates")
    {
      SkipValues(Type(words, 3), ValueCount({ Count(words, 2), tuples }));
    }
    else if (fixed.count(key) != 0 || key == "global_ids" || key == "pedigree_ids")
    {
      SkipValues(Type(words, 2), ValueCount({ fixed.count(key) != 0 ? fixed.at(key) : 1, tuples }));
    }
    else if (!TakeGrid(key, words))
    {
      Reject(words);
    }
  }

  std::string                m_Path;
  std::uint64_t              m_Size;
  std::ifstream              m_File;
  bool                       m_OnCells = false;
  std::optional<std::size_t> m_Tuples; /**< None before the points' or cells' data begin. */
};

/** VTK writes all 8-bit scalars as colours, and a colour in text as a fraction of 255. Some other writers leave the
 * bytes as they are, which a value above 1 shows. */
ArrayPointer
FractionsToBytes(ArrayPointer colours, const FileAxes & axes)
{
  const std::vector<double> values = colours->ReadAll();
  if (!std::all_of(values.begin(), values.end(), [](double value) { return value >= 0.0 && value <= 1.0; }))
  {
    return colours;
  }
  std::string bytes(values.size(), '\0');
  std::transform(values.begin(), values.end(), bytes.begin(), [](double fraction) {
    return static_cast<char>(std::lround(UCHAR_MAX * fraction));
  });
  ArrayPointer array = OpenBytes(std::move(bytes), *NumberType::Parse("u1"), colours->shape);
  SetAxes(*array, axes);
  return array;
}
} // namespace

ArrayPointer
OpenLegacyVtk(const std::string & path, const ArrayRequest & request)
{
  const Scanner     file(path, !request.dataset.empty());
  const std::size_t index = ChooseVtkArray(file.arrays, file.points, request, path);
  const Stored &    stored = file.stored[index];
  const FileAxes    axes = VtkAxes(file.points, file.arrays[index].onCells);
  const Sizes       shape = ShapeOf(axes);
  if (ValueCount(shape) != static_cast<double>(stored.tuples))
  {
    RefuseHeader(path, Text("it announces ", stored.tuples, " values for a grid of ", ShapeText(shape)));
  }
  ArrayPointer array =
    OpenPixels({ { path, stored.start } }, file.binary ? Encoding::Raw : Encoding::Text, stored.type, axes);
  if (stored.isColour && !file.binary)
  {
    array = FractionsToBytes(std::move(array), axes);
  }
  array->name = Named(path);
  array->format = "VTK";
  return array;
}
} // namespace itk::pat
