// The two versions have the same fields at different places, as nifti1.h and nifti2.h define them. The grid is the one
// that ITK reads: in left-posterior-superior coordinates, and from the scanner's transform where there are two.
#include "io/image/Nifti.h"

#include "core/Math.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/FileAxes.h"
#include "io/image/ImageHeaders.h"

#include <cstring>
#include <map>

namespace itk::pat
{
namespace
{
struct Field
{
  std::size_t  offset;
  const char * type;
};

struct Layout
{
  std::size_t bytes;
  std::size_t magic;
  Field       dim, datatype, pixdim, voxOffset, scaling, units, toffset, formCodes, quaternion, srow, intent;
};

// `scaling` is the slope and the intercept; `formCodes` qform_code and sform_code; `quaternion` b, c, d, x, y and z.
constexpr Layout Version1{ 348,           344,           { 40, "i2" },  { 70, "i2" },  { 76, "f4" },
                           { 108, "f4" }, { 112, "f4" }, { 123, "u1" }, { 136, "f4" }, { 252, "i2" },
                           { 256, "f4" }, { 280, "f4" }, { 68, "i2" } };
constexpr Layout Version2{ 540,           4,
                           { 16, "i8" },  { 12, "i2" },
                           { 104, "f8" }, { 168, "i8" },
                           { 176, "f8" }, { 500, "u4" },
                           { 216, "f8" }, { 344, "i4" },
                           { 352, "f8" }, { 400, "f8" },
                           { 504, "i4" } };

/** Four bytes that announce extensions lie between the header and the pixels. */
constexpr std::size_t ExtenderBytes = 4;
constexpr std::size_t MostAxes = 7;
constexpr std::size_t TimeAxisIndex = 3;
constexpr std::size_t VectorAxisIndex = 4;

/** An extension begins with its size and its code, as 32-bit integers, and is as long as a multiple of 16 bytes. */
constexpr std::size_t  ExtensionHeadBytes = 8;
constexpr std::size_t  ExtensionBlock = 16;
constexpr std::int32_t CommentCode = 6;

class Header
{
public:
  explicit Header(const std::string & path)
    : encoding(ReadBytes(path, 2) == "\x1F\x8B" ? Encoding::Gzip : Encoding::Raw)
    , m_Bytes(Unpack(path, 0, encoding, Version2.bytes))
  {
    for (const Layout & version : { Version1, Version2 })
    {
      for (const char mark : { '<', '>' })
      {
        order = mark;
        at = version;
        if (m_Bytes.size() >= at.bytes && Number({ 0, "i4" }) == static_cast<double>(at.bytes))
        {
          return;
        }
      }
    }
    RefuseHeader(path, "");
  }

  [[nodiscard]] double
  Number(const Field & field, std::size_t index = 0) const
  {
    const NumberType type = *NumberType::Parse(order + std::string(field.type));
    double           value = 0.0;
    type.Convert(&m_Bytes[field.offset + index * type.bytes], 0, 1, &value);
    return value;
  }

  /** 0 in place of NaN and infinity, with which writers mark what is not set. Analyze has none of these fields. */
  [[nodiscard]] double
  Optional(const Field & field, std::size_t index = 0) const
  {
    const double value = Number(field, index);
    return IsNifti() && std::isfinite(value) ? value : 0.0;
  }

  [[nodiscard]] bool
  IsNifti() const
  {
    return m_Bytes.compare(at.magic, 2, "n+") == 0 || m_Bytes.compare(at.magic, 2, "ni") == 0;
  }

  Encoding encoding;
  char     order = '<';
  Layout   at = Version1;

private:
  std::string m_Bytes;
};

/** In right-anterior-superior coordinates: the step along each of three axes, and the first pixel. */
using Transform = std::array<Vec3, 4>;

Transform
FromQuaternion(const Header & header)
{
  const auto   part = [&](std::size_t n) { return header.Optional(header.at.quaternion, n); };
  const Vec3   stored{ part(0), part(1), part(2) };
  const double rest = 1.0 - Dot(stored, stored);
  const bool   halfTurn = rest < 1e-7; // as the reference library rounds
  const double a = halfTurn ? 0.0 : std::sqrt(rest);
  const Vec3   v = halfTurn ? (1.0 / Norm(stored)) * stored : stored;
  const auto   turn = [&](const Vec3 & x) { return x + 2.0 * Cross(v, Cross(v, x) + a * x); };
  const double handedness = header.Optional(header.at.pixdim) < 0.0 ? -1.0 : 1.0;
  return { turn({ 1, 0, 0 }), turn({ 0, 1, 0 }), turn({ 0, 0, handedness }), Vec3{ part(3), part(4), part(5) } };
}

std::optional<Transform>
TransformOf(const Header & header, const std::string & path)
{
  constexpr double ScannerCode = 1.0;
  constexpr double MostShear = 1e-3;
  const bool       hasQuaternion = header.Optional(header.at.formCodes, 0) > 0.0;
  const double     matrixCode = header.Optional(header.at.formCodes, 1);
  if (matrixCode == ScannerCode || (matrixCode > 0.0 && !hasQuaternion))
  {
    Transform matrix{};
    for (std::size_t n = 0; n < 12; ++n)
    {
      matrix[n % 4][n / 4] = header.Optional(header.at.srow, n);
    }
    const auto square = [&](std::size_t i, std::size_t j) {
      return std::abs(Dot(matrix[i], matrix[j])) < MostShear * Norm(matrix[i]) * Norm(matrix[j]);
    };
    if (square(0, 1) && (Norm(matrix[2]) == 0.0 || (square(0, 2) && square(1, 2))))
    {
      return matrix;
    }
    if (!hasQuaternion)
    {
      Refuse("The axes of ", Named(path), " are not at right angles. Resample it onto a grid whose axes are.");
    }
  }
  return hasQuaternion ? std::optional(FromQuaternion(header)) : std::nullopt;
}

FileAxes
SizedAxes(const Header & header, const std::string & path)
{
  FileAxes axes(std::min(AsCount(header.Number(header.at.dim)).value_or(0), MostAxes + 1));
  for (std::size_t n = 0; n < std::min(axes.size(), MostAxes); ++n)
  {
    const double spacing = header.Number(header.at.pixdim, n + 1);
    axes[n].size = AsCount(header.Number(header.at.dim, n + 1)).value_or(0);
    axes[n].spacing = std::isfinite(spacing) ? std::abs(spacing) : 0.0;
  }
  if (axes.empty() || axes.size() > MostAxes || ValueCount(ShapeOf(axes)) == 0.0)
  {
    RefuseHeader(path, "its sizes are impossible");
  }
  while (axes.size() > TimeAxisIndex && axes.back().size == 1)
  {
    axes.pop_back();
  }
  constexpr double FirstVectorIntent = 1004.0;
  if (axes.size() > VectorAxisIndex && header.Optional(header.at.intent) >= FirstVectorIntent)
  {
    RefuseComponents(path, Text("a vector of ", axes[VectorAxisIndex].size));
  }
  return axes;
}

/** Writers such as ITK state mm and seconds whatever the axes are. So seconds count only if they make the fourth axis
 * one of samples, and mm only beside such an axis. Other numbers stay as they are, and may be meant as microseconds. */
void
PlaceAxes(FileAxes & axes, const Header & header, const std::string & path)
{
  constexpr std::array<double, 8> Millimetres{ 0.0, 1e3, 1.0, 1e-3 };
  constexpr std::array<double, 8> Microseconds{ 0.0, 1e6, 1e3, 1.0 };
  const auto                      units = static_cast<std::uint32_t>(header.Optional(header.at.units));
  const double                    length = Millimetres[units & 7U];
  const double                    time = Microseconds[(units >> 3U) & 7U];
  bool                            sampled = false;
  if (axes.size() > TimeAxisIndex)
  {
    FileAxis & axis = axes[TimeAxisIndex];
    sampled = axis.size > 1 && time * axis.spacing > 0.0 && IsSamplingInterval(time * axis.spacing);
    axis.spacing *= sampled ? time : 1.0;
    axis.origin = (sampled ? time : 1.0) * header.Optional(header.at.toffset);
    axis.kind = sampled ? AxisKind::Time : AxisKind::Unknown;
    axis.hasTimeUnit = sampled;
  }
  const double                   factor = length != 0.0 ? length : 1.0;
  const std::optional<Transform> transform = TransformOf(header, path);
  const auto                     ours = [](const Vec3 & v) { return Vec3{ 0.0 - v[0], 0.0 - v[1], v[2] }; };
  for (std::size_t n = 0; n < std::min(axes.size(), TimeAxisIndex); ++n)
  {
    FileAxis & axis = axes[n];
    if (const double step = transform ? Norm((*transform)[n]) : 0.0; step > 0.0)
    {
      constexpr double Rounding = 1e-5;
      const bool       unset = axis.spacing == 0.0 || axis.spacing == 1.0;
      axis.spacing = unset && std::abs(step - 1.0) > Rounding ? step : axis.spacing;
      axis.direction = ours((1.0 / step) * (*transform)[n]);
      axis.origin = factor * ours((*transform)[3])[n];
    }
    axis.spacing *= factor;
    axis.kind = length != 0.0 && (sampled || length != 1.0) ? AxisKind::Space : AxisKind::Unknown;
  }
  EmbedSlice(axes, transform ? factor * (*transform)[3][2] : 0.0);
}

/** The comments among the extensions that lie between the header and the pixels. */
std::string
CommentsOf(const Header & header, const std::string & path)
{
  constexpr double  MostBytes = 1 << 16; // ours come first, and other programs' may be long
  const std::size_t first = header.at.bytes + ExtenderBytes;
  const double      end = std::min(header.Number(header.at.voxOffset), MostBytes);
  if (!(end > static_cast<double>(first)) || Extension(path) == ".hdr")
  {
    return {};
  }
  const std::string bytes = Unpack(path, 0, header.encoding, std::floor(end));
  const NumberType  integer = *NumberType::Parse(header.order + std::string("i4"));
  std::string       comments;
  for (std::size_t at = first; at + ExtensionHeadBytes <= bytes.size();)
  {
    std::array<double, 2> sizeAndCode{};
    integer.Convert(&bytes[at], sizeof CommentCode, sizeAndCode.size(), sizeAndCode.data());
    if (sizeAndCode[0] < ExtensionHeadBytes)
    {
      break;
    }
    const auto size = static_cast<std::size_t>(sizeAndCode[0]);
    if (sizeAndCode[1] == CommentCode)
    {
      const std::string padded = bytes.substr(at + ExtensionHeadBytes, size - ExtensionHeadBytes);
      comments.append(padded, 0, padded.find('\0')).append("\n");
    }
    at += size;
  }
  return comments;
}

NumberType
VoxelType(const Header & header, const std::string & path)
{
  const std::map<double, const char *> types{ { 2, "u1" },   { 4, "i2" },    { 8, "i4" },    { 16, "f4" },
                                              { 32, "c8" },  { 64, "f8" },   { 256, "i1" },  { 512, "u2" },
                                              { 768, "u4" }, { 1024, "i8" }, { 1280, "u8" }, { 1792, "c16" } };
  const auto                           found = types.find(header.Number(header.at.datatype));
  if (found == types.end())
  {
    RefuseComponents(path, Text("colours or the like, of NIfTI's data type ", header.Number(header.at.datatype)));
  }
  NumberType type = *NumberType::Parse(header.order + std::string(found->second));
  if (const double slope = header.Optional(header.at.scaling, 0); slope != 0.0)
  {
    type.slope = slope;
    type.intercept = header.Optional(header.at.scaling, 1);
  }
  return type;
}

ArrayPointer
OpenNiftiPixels(const Header & header, const std::string & path, const FileAxes & axes)
{
  const NumberType                 type = VoxelType(header, path);
  const std::optional<std::size_t> offset = AsCount(header.Number(header.at.voxOffset));
  if (!offset)
  {
    RefuseHeader(path, "the offset of its pixels is impossible");
  }
  if (Extension(path) != ".hdr")
  {
    return OpenPixels({ { path, 0, std::max(*offset, header.at.bytes + ExtenderBytes) } }, header.encoding, type, axes);
  }
  const std::string file = PixelFileOf(path);
  return OpenPixels({ { file, 0, *offset } }, EndsWith(file, ".gz") ? Encoding::Gzip : Encoding::Raw, type, axes);
}
} // namespace

void
AddNiftiComment(std::string & file, const std::string & comment)
{
  const std::size_t size = DivideUp(ExtensionHeadBytes + comment.size(), ExtensionBlock) * ExtensionBlock;
  const std::array<std::int32_t, 2> sizeAndCode{ static_cast<std::int32_t>(size), CommentCode };
  std::string                       extension(size, '\0');
  std::memcpy(extension.data(), sizeAndCode.data(), ExtensionHeadBytes);
  comment.copy(&extension[ExtensionHeadBytes], comment.size());
  file[Version1.bytes] = 1; // there are extensions
  file.insert(Version1.bytes + ExtenderBytes, extension);
  const auto pixels = static_cast<float>(Version1.bytes + ExtenderBytes + size);
  std::memcpy(&file[Version1.voxOffset.offset], &pixels, sizeof pixels);
}

bool
IsAnalyze(const std::string & path)
{
  return !Header(path).IsNifti();
}

ArrayPointer
OpenNifti(const std::string & path)
{
  const Header header(path);
  FileAxes     axes = SizedAxes(header, path);
  PlaceAxes(axes, header, path);
  ArrayPointer array = OpenNiftiPixels(header, path, axes);
  array->name = Named(path);
  array->format = "Nifti";
  array->labels = Labels::FromLines(CommentsOf(header, path));
  if (const double start = header.Optional(header.at.toffset); start != 0.0 && axes.size() <= TimeAxisIndex)
  {
    array->warnings.push_back(Text("The toffset of ",
                                   array->name,
                                   ", ",
                                   start,
                                   ", is not applied, since it belongs to a fourth axis and there is none. If the "
                                   "traces start then, give --start-time."));
  }
  return array;
}
} // namespace itk::pat
