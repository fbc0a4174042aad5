#include "io/text/GeometryFile.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/VtkFiles.h"
#include "surface/Surface.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
constexpr std::string_view Magic = "photoacoustic-geometry";

/** Version 2 adds the line 'facing'. It is written only for an array that looks outwards, so older programs read the
 * rest. */
constexpr std::string_view PlainVersion = "1";
constexpr std::string_view FacingVersion = "2";

/** Hands out the lines that are neither empty nor comments, as words. */
class Lines
{
public:
  Lines(std::string_view text, std::string name)
    : m_Rest(text)
    , m_Name(std::move(name))
  {}

  /** No words at the end of the text. */
  std::vector<std::string_view>
  Next()
  {
    std::vector<std::string_view> words;
    while (words.empty() && !m_Rest.empty())
    {
      const std::size_t end = std::min(m_Rest.find('\n'), m_Rest.size() - 1) + 1;
      std::string_view  line = Trim(m_Rest.substr(0, std::min(end, m_Rest.substr(0, end).find('#'))));
      m_Rest.remove_prefix(end);
      ++m_Number;
      for (; !line.empty(); line = Trim(line.substr(words.back().size())))
      {
        words.push_back(line.substr(0, line.find_first_of(" \t")));
      }
    }
    return words;
  }

  /** The next line must be the key, if there is one, and then so many words. */
  std::vector<std::string_view>
  Words(std::string_view key, std::size_t count)
  {
    std::vector<std::string_view> words = Next();
    if (words.empty())
    {
      Refuse("The geometry file ", m_Name, " is cut short. Save or copy it again.");
    }
    if (!key.empty() && Lower(words[0]) != key)
    {
      Reject(Text("'", key, "'"));
    }
    words.erase(words.begin(), words.begin() + (key.empty() ? 0 : 1));
    if (words.size() != count)
    {
      Reject(Text(count, " values"));
    }
    return words;
  }

  std::vector<double>
  Numbers(std::string_view key, std::size_t count)
  {
    std::vector<double> numbers;
    for (const std::string_view word : Words(key, count))
    {
      numbers.push_back(ParseNumber(word).value_or(NAN));
      if (!(std::abs(numbers.back()) < 1e100))
      {
        Reject("a number with a decimal point, not " + Quoted(word, 40));
      }
    }
    return numbers;
  }

  /** The next line must be the key, and then the name of one of the choices. */
  template <typename TEnum>
  TEnum
  Choice(std::string_view key, std::initializer_list<TEnum> choices, const char * expected)
  {
    const std::string word = Lower(Words(key, 1)[0]);
    for (const TEnum choice : choices)
    {
      if (word == Text(choice))
      {
        return choice;
      }
    }
    Reject(expected);
  }

  [[noreturn]] void
  Reject(const std::string & expected) const
  {
    Refuse("Line ", m_Number, " of the geometry file ", m_Name, " should hold ", expected, ".");
  }

private:
  std::string_view m_Rest;
  std::string      m_Name;
  std::size_t      m_Number = 0;
};

std::string
Triple(const Vec3 & v)
{
  return ExactText(v[0]) + " " + ExactText(v[1]) + " " + ExactText(v[2]);
}
} // namespace

bool
IsGeometryText(std::string_view text)
{
  const std::vector<std::string_view> words = Lines(text, "").Next();
  return !words.empty() && Lower(words[0]) == Magic;
}

DetectorGeometry::Pointer
ParseGeometry(std::string_view text, const std::string & name)
{
  Lines                  lines(text, name);
  const std::string_view version = lines.Words(Magic, 1)[0];
  if (version != PlainVersion && version != FacingVersion)
  {
    Refuse("The geometry file ",
           name,
           " has the version ",
           Quoted(version, 20),
           ", but this program knows only versions up to ",
           FacingVersion,
           ". Use a newer itkpat.");
  }
  Surface      surface;
  const double dimension = lines.Numbers("dimension", 1)[0];
  if (dimension != 2.0 && dimension != 3.0)
  {
    lines.Reject("the dimension 2 or 3");
  }
  surface.dimension = static_cast<unsigned>(dimension);
  const double soundSpeed = lines.Numbers("sound-speed", 1)[0];
  surface.shape =
    lines.Choice("shape", { SurfaceShape::Round, SurfaceShape::Flat, SurfaceShape::General }, "round, flat or general");
  surface.facing = version == FacingVersion ? lines.Choice("facing", { Facing::Inward, Facing::Outward }, "in or out")
                                            : Facing::Inward;
  const std::vector<double> center = lines.Numbers("center", 3);
  surface.ball = { { center[0], center[1], center[2] }, lines.Numbers("radius", 1)[0] };
  if (!(surface.ball.radius > 0.0))
  {
    lines.Reject("a radius above 0");
  }
  const double count = lines.Numbers("detectors", 1)[0];
  while (static_cast<double>(surface.positions.size()) < count)
  {
    const std::vector<double> row = lines.Numbers("", 7);
    surface.positions.emplace_back(row[0], row[1], row[2]);
    surface.normals.emplace_back(row[3], row[4], row[5]);
    surface.weights.push_back(row[6]);
    if (std::abs(Norm(surface.normals.back()) - 1.0) > 1e-3 || row[6] < 0.0)
    {
      lines.Reject("a normal of length 1 and a weight that is not negative");
    }
    if (surface.shape == SurfaceShape::Round &&
        std::abs(Norm(surface.positions.back() - surface.ball.center) / surface.ball.radius - 1.0) > 0.25)
    {
      lines.Reject("a position on the circle or sphere that the file states; for other shapes, state 'general'");
    }
  }
  lines.Words("end", 0);
  if (!lines.Next().empty())
  {
    lines.Reject("nothing, since it comes after 'end'");
  }
  RequireUsablePositions(surface.dimension, surface.positions);
  auto geometry = DetectorGeometry::New();
  geometry->SetInternalSurface(surface);
  geometry->SetWeights(surface.weights);
  geometry->SetSoundSpeed(soundSpeed);
  return geometry;
}

std::string
FormatGeometry(const DetectorGeometry & geometry)
{
  const Surface & surface = geometry.GetInternalSurface();
  const bool      outward = surface.facing == Facing::Outward;
  std::string     text = Text(Magic,
                          " ",
                          outward ? FacingVersion : PlainVersion,
                          "\n# Lengths are in mm. The sound speed is in m/s, and 0 if it is not known.\ndimension ",
                          surface.dimension,
                          "\nsound-speed ",
                          ExactText(geometry.GetSoundSpeed()),
                          "\nshape ",
                          surface.shape,
                          outward ? "\nfacing out" : "",
                          "\ncenter ",
                          Triple(surface.ball.center),
                          "\nradius ",
                          ExactText(surface.ball.radius),
                          "\ndetectors ",
                          surface.positions.size(),
                          "\n# position x y z, normal x y z, weight\n");
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    text +=
      Triple(surface.positions[i]) + "  " + Triple(surface.normals[i]) + "  " + ExactText(surface.weights[i]) + "\n";
  }
  return text + "end\n";
}

void
WriteGeometryFile(const std::string & path, const DetectorGeometry & geometry)
{
  if (Extension(path) == ".vtp")
  {
    WriteVtp(path, geometry);
  }
  else
  {
    WriteText(path, FormatGeometry(geometry));
  }
}
} // namespace itk::pat
