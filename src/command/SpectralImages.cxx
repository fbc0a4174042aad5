#include "command/SpectralImages.h"

#include "core/Memory.h"

#include <numeric>
#include <utility>

namespace itk::pat
{
namespace
{
Sizes
LeadingShape(const Array & array, unsigned dimension)
{
  return { array.shape.begin(), array.shape.end() - dimension };
}

/** Whether the array can be [frame, wavelength, image], with the first two as one axis, or either left out. */
bool
Stacks(const Array & array, unsigned dimension, std::size_t wavelengths)
{
  if (array.shape.size() < dimension || array.shape.size() > dimension + 2)
  {
    return false;
  }
  const Sizes leading = LeadingShape(array, dimension);
  return leading.size() == 2 ? leading[1] == wavelengths
                             : static_cast<std::size_t>(ValueCount(leading)) % wavelengths == 0;
}

unsigned
DimensionOfImages(const Options & options, const Array & array, std::size_t wavelengths)
{
  const unsigned stated =
    options.Has(Flag::Dimension) ? static_cast<unsigned>(*options.Integer(Flag::Dimension, 2)) : array.labels.dimension;
  const bool flat = stated != 3 && Stacks(array, 2, wavelengths);
  const bool solid = stated != 2 && Stacks(array, 3, wavelengths);
  if (!flat && !solid)
  {
    Refuse(array.name,
           " has the shape ",
           ShapeText(array.shape),
           ", which is no stack of images at ",
           wavelengths,
           " wavelength(s). That is [wavelength, y, x] or [wavelength, z, y, x], perhaps after an axis of frames.");
  }
  if (flat != solid || wavelengths == 1) // at one wavelength, either choice pairs the same pixels
  {
    return solid ? 3 : 2;
  }
  if (!array.HasSpacing() && array.shape[0] != wavelengths) // bare arrays keep frames and wavelengths apart
  {
    return 2;
  }
  Refuse(array.name,
         " has the shape ",
         ShapeText(array.shape),
         ", which may be frames of 2D images or a volume at each wavelength. Give --dimension 2 or 3.");
}

Grid
GridOfImages(const Array & array, unsigned dimension)
{
  Grid grid;
  grid.dimension = dimension;
  for (unsigned axis = 0; axis < dimension; ++axis)
  {
    const std::size_t stored = array.shape.size() - 1 - axis;
    grid.size[axis] = array.shape[stored];
    grid.axes[axis] = array.directions[axis];
    if (!array.spacing.empty() && array.spacing[stored] > 0.0)
    {
      grid.spacing[axis] = array.spacing[stored];
      grid.origin[axis] = array.origin[stored];
    }
  }
  return grid;
}

bool
CoversSamePoints(const Grid & a, const Grid & b)
{
  constexpr double Slack = 0.01; // of a pixel, as far as files round a grid
  const Vec3       size = ToVec3(a.size);
  const std::array corners{ Vec3(), Vec3(size[0], 0, 0), Vec3(0, size[1], 0), Vec3(0, 0, size[2] - 1.0) };
  return std::all_of(corners.begin(), corners.end(), [&](const Vec3 & corner) {
    return Norm(a.Point(corner) - b.Point(corner)) <= Slack * SpacingRange(a).low;
  });
}
} // namespace

std::vector<double>
SpectralImages::NameWavelengths(CommandContext & context)
{
  const Options &     options = context.options;
  std::vector<double> given = options.PositiveList(Flag::Nm);
  std::vector<double> stated;
  for (Part & part : m_Parts)
  {
    const Labels & labels = part.array->labels;
    if (!part.array->wave.empty() || part.array->name.find("binary_time_series_data") != std::string::npos)
    {
      Refuse(part.array->name, " holds wave data, not images. Reconstruct them first.");
    }
    if (!labels.maps.empty())
    {
      Refuse(part.array->name,
             " holds the maps ",
             Printable(Join(labels.maps, ", ")),
             ", not images at several wavelengths.");
    }
    if (labels.wavelengths.empty() && given.empty())
    {
      Refuse(
        part.array->name,
        " does not say at which wavelengths its images were taken. Give them with --nm, such as --nm 700,800,850.");
    }
    part.wavelengths = std::max<std::size_t>(labels.wavelengths.size(), 1);
    stated.insert(stated.end(), labels.wavelengths.begin(), labels.wavelengths.end());
  }
  if (given.empty())
  {
    return stated;
  }
  // A scanner may have called each wavelength a frame, so a single stated wavelength does not bind the count.
  if (m_Parts.size() == 1 && stated.size() <= 1)
  {
    m_Parts[0].wavelengths = given.size();
  }
  const std::size_t count =
    std::accumulate(m_Parts.begin(), m_Parts.end(), std::size_t{ 0 }, [](std::size_t sum, const Part & part) {
      return sum + part.wavelengths;
    });
  if (count != given.size())
  {
    options.Reject(
      Flag::Nm,
      Text("the images have ", count, " wavelengths, and it must name them all. --wavelength picks from those"));
  }
  constexpr double SameLight = 0.5; // nm, as far as a list is rounded
  if (stated.size() == given.size() && !std::equal(given.begin(), given.end(), stated.begin(), [](double a, double b) {
        return std::abs(a - b) <= SameLight;
      }))
  {
    context.Warn("--nm replaces the wavelengths that the images state, and differs from them or their order.");
  }
  return given;
}

SpectralImages::SpectralImages(CommandContext & context)
{
  const Options & options = context.options;
  for (const CommandContext::Input & input : context.inputs)
  {
    ArrayRequest request{ options.String(Flag::Dataset) };
    request.keepRamps = true;
    m_Parts.push_back({ context.Open(input, request, "The array of images") });
  }
  const std::vector<double> all = NameWavelengths(context);
  std::vector<Place>        places;
  std::size_t               count = 0;
  for (std::size_t n = 0; n < m_Parts.size(); ++n)
  {
    Part &        part = m_Parts[n];
    const Array & array = *part.array;
    part.dimension = DimensionOfImages(options, array, part.wavelengths);
    const Grid        own = GridOfImages(array, part.dimension);
    const Sizes       leading = LeadingShape(array, part.dimension);
    const std::size_t ownFrames = static_cast<std::size_t>(ValueCount(leading)) / part.wavelengths;
    if (n > 0 && (own.size != grid.size || ownFrames != count))
    {
      Refuse(array.name,
             " has the shape ",
             ShapeText(array.shape),
             ", but ",
             m_Parts[0].array->name,
             " has ",
             ShapeText(m_Parts[0].array->shape),
             ".");
    }
    if (hasGrid && array.HasSpacing() && !CoversSamePoints(own, grid))
    {
      Refuse(array.name,
             " differs from the images before it in origin, spacing or direction. Reconstruct all on one grid.");
    }
    grid = hasGrid ? grid : own;
    hasGrid = hasGrid || array.HasSpacing();
    count = ownFrames;
    hasFrameAxis = leading.size() == 2 && !options.Has(Flag::Frame);
    for (std::size_t wavelength = 0; wavelength < part.wavelengths; ++wavelength)
    {
      places.push_back({ n, wavelength });
    }
    if (array.labels.unequalPulses)
    {
      context.Warn("The images were not divided by their pulse energies, which differ, so the spectra are distorted. "
                   "Reconstruct with --pulse-energy auto.");
    }
  }
  RequireMemory(sizeof(double) * ValueCount({ count }), "A stack of that many frames", "Check the file.");
  frames = options.IndicesOrAll(Flag::Frame, count);
  hasFrameAxis = hasFrameAxis || frames.size() > 1;
  for (const std::size_t index : options.IndicesOrAll(Flag::Wavelength, all.size()))
  {
    wavelengths.push_back(all[index]);
    m_Places.push_back(places[index]);
  }
}

void
SpectralImages::Read(std::size_t n, float * images)
{
  std::vector<double> values;
  for (const Place & place : m_Places)
  {
    const Part & part = m_Parts[place.part];
    Array &      array = *part.array;
    Sizes        first(array.shape.size());
    Sizes        size = array.shape;
    std::size_t  image = frames[n] * part.wavelengths + place.wavelength;
    for (std::size_t axis = array.shape.size() - part.dimension; axis-- > 0;)
    {
      first[axis] = image % size[axis];
      image /= std::exchange(size[axis], 1);
    }
    if (array.topRowFirst || !array.CopyFloats(first, size, images))
    {
      if (array.topRowFirst) // a picture, which holds one image
      {
        values = array.ReadImage();
      }
      else
      {
        values.resize(Count(grid.size));
        array.Read(first, size, values.data());
      }
      std::transform(values.begin(), values.end(), images, ToFloat);
    }
    images += Count(grid.size);
  }
}
} // namespace itk::pat
