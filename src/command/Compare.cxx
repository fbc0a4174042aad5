// `compare`: how far an image is from a reference.
#include "command/CommandContext.h"
#include "core/Finite.h"
#include "itkImageSimilarityCalculator.h"

#include <numeric>

namespace itk::pat
{
namespace
{
/** Directions agree within this angle, and places within this share of a pixel, as far as files round them. */
constexpr double Tolerance = 1e-3;

struct Loaded
{
  std::string        name;
  Sizes              shape; /**< Without axes of length 1. */
  std::vector<float> values;
  std::vector<Vec3> steps; /**< From pixel to pixel along each axis, or 0 beyond three; none if the file has no grid. */
  Vec3              origin;
};

Loaded
Load(CommandContext & context, std::size_t input)
{
  // --dataset is for the files that hold several arrays; for one that marks its own, only if the other is no such file.
  const ArrayFileReader::Pointer reader = context.Open(context.inputs[input]);
  const ArrayFileReader::Pointer other = context.Open(context.inputs[1 - input]);
  if (reader->HasDatasets() && !(reader->MarksDataset() && other->HasDatasets() && !other->MarksDataset()))
  {
    reader->SetDataset(context.options.String(Flag::Dataset));
  }
  PlacedArray array = reader->ReadArray();
  context.Warn(reader->GetWarnings());
  Loaded loaded{ array.name, {}, std::move(array.values), {}, ToVec3(array.origin) };
  for (std::size_t axis = 0; axis < array.shape.size(); ++axis)
  {
    if (array.shape[axis] > 1)
    {
      loaded.shape.push_back(array.shape[axis]);
      loaded.steps.push_back(array.steps.empty() ? Vec3() : ToVec3(array.steps[axis]));
    }
  }
  loaded.steps.resize(array.steps.empty() ? 0 : loaded.steps.size());
  return loaded;
}

bool
IsNear(const Vec3 & a, const Vec3 & b, double scale)
{
  return Norm(a - b) <= Tolerance * scale;
}

/** True if two points lie at the same place along each axis of a grid. Slices may differ in their height. */
bool
IsSamePlace(const Vec3 & a, const Vec3 & b, const std::vector<Vec3> & steps)
{
  return std::all_of(steps.begin(), steps.end(), [&](const Vec3 & step) {
    return std::abs(Dot(a - b, step)) <= Tolerance * Dot(step, step);
  });
}

/** Brings the image's values into the reference's order, if it has the same points and only mirrors or swaps axes. */
bool
Reorder(Loaded & image, const Loaded & reference)
{
  const std::size_t rank = reference.shape.size();
  if (image.steps.size() != rank || reference.steps.size() != rank)
  {
    return false;
  }
  const Strides  dense = DenseStrides(image.shape, 1, false);
  Strides        strides(rank);
  std::ptrdiff_t first = 0;
  Vec3           origin = image.origin;
  Sizes          unused(rank);
  std::iota(unused.begin(), unused.end(), 0);
  for (std::size_t axis = 0; axis < rank; ++axis)
  {
    const Vec3 & step = reference.steps[axis];
    const auto   own = std::find_if(unused.begin(), unused.end(), [&](std::size_t n) {
      return image.shape[n] == reference.shape[axis] &&
             (IsNear(image.steps[n], step, Norm(step)) || IsNear(-1.0 * image.steps[n], step, Norm(step)));
    });
    if (own == unused.end())
    {
      return false;
    }
    strides[axis] = dense[*own];
    if (const auto last = static_cast<std::ptrdiff_t>(image.shape[*own] - 1); Dot(image.steps[*own], step) < 0.0)
    {
      first += last * strides[axis];
      origin = origin + static_cast<double>(last) * image.steps[*own];
      strides[axis] = -strides[axis];
    }
    unused.erase(own);
  }
  if (strides == dense || !IsSamePlace(origin, reference.origin, reference.steps))
  {
    return false;
  }
  std::transform(strides.begin(), strides.end(), strides.begin(), [](std::ptrdiff_t stride) {
    return stride * std::ptrdiff_t{ sizeof(float) };
  });
  const auto reader = ArrayFileReader::New();
  reader->SetArray({ image.values.data() + first, "f4", reference.shape, strides });
  image.values = reader->ReadArray().values;
  image.shape = reference.shape;
  image.steps = reference.steps;
  image.origin = origin;
  return true;
}

bool
DirectionsAgree(const Loaded & image, const Loaded & reference)
{
  return std::equal(image.steps.begin(),
                    image.steps.end(),
                    reference.steps.begin(),
                    [](const Vec3 & a, const Vec3 & b) { return IsNear(Norm(b) * a, Norm(a) * b, Norm(a) * Norm(b)); });
}

/** The spacing of the last three axes, and the origin along each of them. */
Grid
GridAlongAxes(const Loaded & loaded)
{
  Grid grid;
  for (std::size_t axis = 0; axis < std::min<std::size_t>(loaded.steps.size(), 3); ++axis)
  {
    if (const Vec3 & step = loaded.steps[loaded.steps.size() - 1 - axis]; Norm(step) > 0.0)
    {
      grid.spacing[axis] = Norm(step);
      grid.origin[axis] = Dot(loaded.origin, step) / Norm(step);
    }
  }
  return grid;
}

/** Cuts a stack down to the image that --frame names. */
void
PickFrame(const Options & options, Loaded & stack)
{
  const Sizes frames = options.Indices(Flag::Frame, stack.shape[0]);
  if (frames.size() != 1)
  {
    options.Reject(Flag::Frame, "compare takes one frame");
  }
  const auto length = static_cast<std::ptrdiff_t>(stack.values.size() / stack.shape[0]);
  const auto first = stack.values.begin() + length * static_cast<std::ptrdiff_t>(frames[0]);
  stack.values = std::vector<float>(first, first + length);
  stack.shape.erase(stack.shape.begin());
  if (!stack.steps.empty())
  {
    stack.steps.erase(stack.steps.begin());
  }
}
} // namespace

void
CompareImages(CommandContext & context)
{
  std::array<Loaded, 2> images{ Load(context, 0), Load(context, 1) };
  const std::size_t     rank = std::max({ images[0].shape.size(), images[1].shape.size(), std::size_t{ 3 } });
  for (Loaded & loaded : images)
  {
    if (context.options.Has(Flag::Frame) && loaded.shape.size() == rank)
    {
      PickFrame(context.options, loaded);
    }
  }
  Loaded &       image = images[0];
  const Loaded & reference = images[1];
  if (Reorder(image, reference))
  {
    context.Warn("The two images have the same points, but the directions of their axes differ. They are compared "
                 "point by point in space, not in the order in which they are stored.");
  }
  if (image.shape != reference.shape)
  {
    Refuse(image.name,
           " has the shape ",
           ShapeText(image.shape),
           ", but ",
           reference.name,
           " has ",
           ShapeText(reference.shape),
           ". Reconstruct on the same grid, or pick from a stack with --frame.");
  }
  Extent size{ 1, 1, 1 };
  for (std::size_t axis = 0; axis < image.shape.size(); ++axis)
  {
    size[std::min<std::size_t>(axis, 2)] *= image.shape[image.shape.size() - 1 - axis];
  }
  for (const Loaded & loaded : images)
  {
    try
    {
      RequireFiniteImage(loaded.values.data(), size, {});
    }
    catch (const PhotoacousticInputError & error)
    {
      Refuse("In ", loaded.name, ": ", error.GetDescription());
    }
  }
  const bool placed = !image.steps.empty() && !reference.steps.empty();
  const auto asVolume = [&](const Loaded & loaded) {
    Grid grid = placed ? GridAlongAxes(loaded) : Grid();
    grid.size = size;
    return ImageOn<3>(grid, loaded.values.data());
  };
  const auto calculator = ImageSimilarityCalculator<Image<float, 3>>::New();
  calculator->SetImage(asVolume(image));
  calculator->SetReferenceImage(asVolume(reference));
  calculator->Compute();
  if (placed && !DirectionsAgree(image, reference))
  {
    context.Warn("The two images differ in the directions of their axes, and do not have the same points. They are "
                 "compared pixel by pixel all the same.");
  }
  else if (!calculator->GetGridsAgree())
  {
    context.Warn("The two images differ in spacing or origin. They are compared pixel by pixel all the same.");
  }
  context.findings.Add("relative_l2", calculator->GetRelativeError());
  context.findings.Add("relative_l2_squared", Square(calculator->GetRelativeError()));
  context.findings.Add("psnr", calculator->GetPeakSignalToNoiseRatio(), "dB");
  context.findings.Add("ssim", calculator->GetStructuralSimilarity());
  context.findings.Add("correlation", calculator->GetCorrelation());
}
} // namespace itk::pat
