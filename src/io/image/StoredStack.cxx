// The compiled half of StackFileReader: which axis of its files is which, their wavelengths, and one image at a time.
#include "core/Grids.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/scanner/Ipasc.h"
#include "itkStackFileReader.h"
#include "spectral/WavelengthsLast.h"

#include <numeric>

namespace itk::pat
{
namespace
{
Sizes
LeadingShape(const Array & array, unsigned dimension)
{
  // A sequence has 2D images as volumes of one slice.
  const bool sliced = dimension == 2 && array.labels.dimension == 2 && array.shape.size() == 4 && array.shape[1] == 1 &&
                      !array.kinds.empty() && array.kinds[0] == AxisKind::List;
  return { array.shape.begin(), array.shape.end() - (sliced ? 3 : dimension) };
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

/** `stated` is 0 if neither the user nor the file says. */
unsigned
DimensionOfImages(const Array & array, unsigned stated, std::size_t wavelengths)
{
  const bool flat = stated != 3 && Stacks(array, 2, wavelengths);
  const bool solid = stated != 2 && Stacks(array, 3, wavelengths);
  if (!flat && !solid)
  {
    Refuse(array.name,
           " has the shape ",
           ShapeText(array.shape),
           ", which is no stack of images at ",
           wavelengths,
           " wavelength(s). That is [wavelength, y, x] or [wavelength, z, y, x], or the same with the wavelength last, "
           "perhaps after an axis of frames.");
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

/** Shows an array whose wavelengths follow the image as [frame, wavelength, image]. It reads one image at a time. */
class WavelengthsMovedFirst : public Array
{
public:
  WavelengthsMovedFirst(ArrayPointer stored, const WavelengthsLast & layout)
    : m_Stored(std::move(stored))
    , m_Axes(m_Stored->shape.size())
  {
    std::iota(m_Axes.begin(), m_Axes.end(), 0);
    const auto wavelengths = m_Axes.begin() + static_cast<std::ptrdiff_t>(layout.axis);
    std::reverse(wavelengths, m_Axes.end());
    std::rotate(wavelengths - layout.dimension, wavelengths, m_Axes.end());
    name = m_Stored->name;
    labels = m_Stored->labels;
    for (const std::size_t axis : m_Axes)
    {
      shape.push_back(m_Stored->shape[axis]);
      if (!m_Stored->spacing.empty())
      {
        spacing.push_back(m_Stored->spacing[axis]);
        origin.push_back(m_Stored->origin[axis]);
      }
    }
    // The stored directions are those of the last three axes, of which the wavelengths take one.
    const std::array<Vec3, 3> & stated = m_Stored->directions;
    if (stated != directions && layout.dimension == 2 && layout.axis + 1 == shape.size())
    {
      directions = { stated[1], stated[2], Cross(stated[1], stated[2]) };
    }
    else if (stated != directions)
    {
      warnings.push_back("The directions of the axes of " + name + " are not used, as its wavelengths come last.");
    }
    if (!layout.doubt.empty())
    {
      warnings.push_back(layout.doubt);
    }
  }

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    Sizes storedFirst(first.size());
    Sizes storedSize(size.size());
    for (std::size_t n = 0; n < m_Axes.size(); ++n)
    {
      storedFirst[m_Axes[n]] = first[n];
      storedSize[m_Axes[n]] = size[n];
    }
    m_Stored->Read(storedFirst, storedSize, values);
  }

private:
  ArrayPointer m_Stored;
  Sizes        m_Axes; /**< The stored one for each of ours. */
};

/** One stack that holds all wavelengths, or several files with some each. */
class StackOfFiles : public StoredStack
{
public:
  explicit StackOfFiles(const StackRequest & request);

  void
  Read(std::size_t frame, std::size_t n, float * pixels) override;

private:
  /** An input. Its leading axes count its images, with the wavelength changing fastest. */
  struct Part
  {
    ArrayPointer array;
    std::size_t  perFrame = 1;
    unsigned     dimension = 2;
  };

  void
  NameWavelengths(const std::vector<double> & given);

  /** Checks a part against those before it. */
  void
  Take(const Part & part);

  std::vector<Part> m_Parts;
};

StackOfFiles::StackOfFiles(const StackRequest & request)
{
  if (request.inputs.empty())
  {
    Refuse("No file of images is named.");
  }
  for (const auto & [name, view] : request.inputs)
  {
    ArrayRequest wanted{ request.dataset };
    wanted.keepRamps = true;
    const bool isIpasc =
      !view && (request.dataset.empty() || CanonicalDataset(request.dataset) == IpascData) && IsIpasc(name);
    ArrayPointer array = view ? OpenMemory(*view, name) : (isIpasc ? nullptr : OpenArray(name, wanted));
    if (isIpasc || !array->wave.empty())
    {
      Refuse(Named(name), " holds wave data, not images. Reconstruct them first.");
    }
    information.warnings.insert(information.warnings.end(), array->warnings.begin(), array->warnings.end());
    m_Parts.push_back({ std::move(array) });
  }
  information.name = m_Parts[0].array->name;
  NameWavelengths(request.nanometres);
  information.imagesPerFrame = 0;
  for (Part & part : m_Parts)
  {
    unsigned stated = request.dimension != 0 ? request.dimension : part.array->labels.dimension;
    if (const auto layout = FindWavelengthsLast(part.array->shape, stated, part.perFrame);
        layout && part.array->labels.dimension == 0) // our own files have them first
    {
      part.array = std::make_unique<WavelengthsMovedFirst>(std::move(part.array), *layout);
      information.warnings.insert(information.warnings.end(), part.array->warnings.begin(), part.array->warnings.end());
      stated = layout->dimension;
    }
    const Array & array = *part.array;
    if (information.labels.wavelengths.empty() && information.labels.maps.empty()) // only the shape can tell
    {
      stated = stated != 0 ? stated : (array.shape.size() > 3 ? 3 : 2);
      part.perFrame = array.shape.size() == stated + 2 ? array.shape[1] : 1;
    }
    part.dimension = DimensionOfImages(array, stated, part.perFrame);
    Take(part);
  }
  // A 2D image has no direction that says that it stands on edge in space.
  constexpr double LeastCosine = 0.01;
  if (grid.dimension == 2 && std::abs(Cross(grid.axes[0], grid.axes[1])[2]) < LeastCosine)
  {
    grid.axes = Grid().axes;
  }
}

void
StackOfFiles::NameWavelengths(const std::vector<double> & given)
{
  std::vector<double> stated;
  std::size_t         count = 0;
  for (Part & part : m_Parts)
  {
    const Labels & labels = part.array->labels;
    if (!labels.maps.empty() && (m_Parts.size() > 1 || !given.empty()))
    {
      Refuse(part.array->name,
             " holds the maps ",
             Printable(Join(labels.maps, ", ")),
             ", not images at several wavelengths.");
    }
    if (labels.wavelengths.empty() && given.empty() && m_Parts.size() > 1)
    {
      Refuse(
        part.array->name,
        " does not say at which wavelengths its images were taken. Give them with --nm, such as --nm 700,800,850.");
    }
    information.labels.maps = labels.maps;
    part.perFrame = std::max({ labels.wavelengths.size(), labels.maps.size(), std::size_t{ 1 } });
    // A scanner may have called each wavelength a frame, so a single stated wavelength does not bind the count.
    if (m_Parts.size() == 1 && part.perFrame == 1 && !given.empty())
    {
      part.perFrame = given.size();
    }
    count += part.perFrame;
    stated.insert(stated.end(), labels.wavelengths.begin(), labels.wavelengths.end());
  }
  information.labels.wavelengths = given.empty() ? stated : given;
  if (!given.empty() && count != given.size())
  {
    Refuse("The images have ", count, " wavelengths, and --nm must name them all. --wavelength picks from those.");
  }
  constexpr double SameLight = 0.5; // nm, as far as a list is rounded
  const auto       agree = [](double a, double b) { return std::abs(a - b) <= SameLight; };
  if (stated.size() == given.size() && !std::equal(given.begin(), given.end(), stated.begin(), agree))
  {
    information.warnings.emplace_back(
      "--nm replaces the wavelengths that the images state, and differs from them or their order.");
  }
}

void
StackOfFiles::Take(const Part & part)
{
  const Array &     array = *part.array;
  const Array &     first = *m_Parts[0].array;
  const Grid        own = GridOfImages(array, part.dimension);
  const Sizes       leading = LeadingShape(array, part.dimension);
  const std::size_t frames = static_cast<std::size_t>(ValueCount(leading)) / part.perFrame;
  if (&array != &first && (own.size != grid.size || frames != information.numberOfFrames))
  {
    Refuse(array.name,
           " has the shape ",
           ShapeText(array.shape),
           ", but ",
           first.name,
           " has ",
           ShapeText(first.shape),
           ".");
  }
  if (information.hasGrid && array.HasSpacing() && !CoversSamePoints(own, grid))
  {
    Refuse(array.name,
           " differs from the images before it in origin, spacing or direction. Reconstruct all on one grid.");
  }
  grid = information.hasGrid ? grid : own;
  information.hasGrid = information.hasGrid || array.HasSpacing();
  information.numberOfFrames = frames;
  information.imagesPerFrame += part.perFrame;

  StackLabels & labels = information.labels;
  labels.dimension = grid.dimension;
  labels.unequalPulses = labels.unequalPulses || array.labels.unequalPulses;
  labels.shape = leading.size() == 2 || frames > 1 ? Sizes{ frames, information.imagesPerFrame }
                                                   : Sizes{ information.imagesPerFrame };
}

void
StackOfFiles::Read(std::size_t frame, std::size_t n, float * pixels)
{
  auto part = m_Parts.begin();
  for (; n >= part->perFrame; ++part)
  {
    n -= part->perFrame;
  }
  // The image's box: whole along its own axes, and 1 long along those before them.
  Array &     array = *part->array;
  Sizes       first(array.shape.size());
  Sizes       size = array.shape;
  std::size_t image = frame * part->perFrame + n;
  for (std::size_t axis = array.shape.size() - part->dimension; axis-- > 0;)
  {
    first[axis] = image % size[axis];
    image /= std::exchange(size[axis], 1);
  }
  if (!array.topRowFirst && array.CopyFloats(first, size, pixels))
  {
    return;
  }
  std::vector<double> values(Count(grid.size));
  if (array.topRowFirst) // a picture, which holds one image
  {
    values = array.ReadImage();
  }
  else
  {
    array.Read(first, size, values.data());
  }
  std::transform(values.begin(), values.end(), pixels, ToFloat);
}

template <typename TName>
std::vector<TName>
Picked(const std::vector<TName> & names, const std::vector<SizeValueType> & indices)
{
  std::vector<TName> picked;
  for (std::size_t n = 0; !names.empty() && n < indices.size(); ++n)
  {
    picked.push_back(names[indices[n]]);
  }
  return indices.empty() ? names : picked;
}
} // namespace

std::unique_ptr<StoredStack>
OpenStack(const StackRequest & request)
{
  return std::make_unique<StackOfFiles>(request);
}

StackLabels
LabelsOfChoice(const StackInformation &           stack,
               const std::vector<SizeValueType> & frames,
               const std::vector<SizeValueType> & images)
{
  const auto below = [](const std::vector<SizeValueType> & indices, SizeValueType count) {
    return std::all_of(indices.begin(), indices.end(), [count](SizeValueType index) { return index < count; });
  };
  if (!below(frames, stack.numberOfFrames) || !below(images, stack.imagesPerFrame))
  {
    Refuse(stack.name,
           " has only ",
           stack.numberOfFrames,
           " frame(s) of ",
           stack.imagesPerFrame,
           " image(s), counted from 0.");
  }
  StackLabels labels = stack.labels;
  labels.wavelengths = Picked(labels.wavelengths, images);
  labels.maps = Picked(labels.maps, images);
  labels.shape.back() = images.empty() ? stack.imagesPerFrame : images.size();
  if (!frames.empty())
  {
    labels.shape = frames.size() > 1 ? Sizes{ frames.size(), labels.shape.back() } : Sizes{ labels.shape.back() };
  }
  return labels;
}
} // namespace itk::pat
