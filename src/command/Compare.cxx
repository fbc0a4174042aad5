// `compare`: how far an image is from a reference.
#include "command/CommandContext.h"
#include "command/Images.h"
#include "core/Finite.h"
#include "itkImageSimilarityCalculator.h"

namespace itk::pat
{
namespace
{
struct Loaded
{
  std::string         name;
  Sizes               shape; /**< Without axes of length 1. */
  std::vector<float>  values;
  std::optional<Grid> grid; /**< The spacing and origin of its last three axes, if the file has them. */
};

Loaded
Load(CommandContext & context, const CommandContext::Input & input)
{
  const auto *        path = std::get_if<std::string>(&input);
  const ArrayFormat * format = path != nullptr ? Identify(*path) : nullptr;
  const bool          hasDatasets = format != nullptr && format->hasDatasets;
  const ArrayPointer  array =
    context.Open(input, { hasDatasets ? context.options.String(Flag::Dataset) : "" }, "The array");
  Loaded loaded{ array->name, {}, {}, {} };
  Grid   grid;
  for (std::size_t axis = array->shape.size(); axis-- > 0;)
  {
    if (array->shape[axis] == 1)
    {
      continue;
    }
    if (const std::size_t own = loaded.shape.size(); own < 3 && !array->spacing.empty() && array->spacing[axis] != 0.0)
    {
      grid.spacing[own] = std::abs(array->spacing[axis]);
      grid.origin[own] = array->origin[axis];
      loaded.grid = grid;
    }
    loaded.shape.insert(loaded.shape.begin(), array->shape[axis]);
  }
  const std::vector<double> values = array->ReadImage();
  std::transform(values.begin(), values.end(), std::back_inserter(loaded.values), ToFloat);
  return loaded;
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
}
} // namespace

void
CompareImages(CommandContext & context)
{
  std::array<Loaded, 2> images{ Load(context, context.inputs[0]), Load(context, context.inputs[1]) };
  const std::size_t     rank = std::max({ images[0].shape.size(), images[1].shape.size(), std::size_t{ 3 } });
  for (Loaded & loaded : images)
  {
    if (context.options.Has(Flag::Frame) && loaded.shape.size() == rank)
    {
      PickFrame(context.options, loaded);
    }
  }
  const auto & [image, reference] = images;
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
  const auto asVolume = [&, placed = image.grid && reference.grid](const Loaded & loaded) {
    Grid grid = placed ? *loaded.grid : Grid();
    grid.size = size;
    return ImageOn<3>(grid, loaded.values.data());
  };
  const auto calculator = ImageSimilarityCalculator<Image<float, 3>>::New();
  calculator->SetImage(asVolume(image));
  calculator->SetReferenceImage(asVolume(reference));
  calculator->Compute();
  if (!calculator->GetGridsAgree())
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
