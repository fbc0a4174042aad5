#include "command/CommandContext.h"
#include "core/Finite.h"
#include "core/Metrics.h"

namespace itk::pat
{
namespace
{
struct Loaded
{
  std::string         name;
  Sizes               shape; /**< Without axes of length 1. */
  std::vector<float>  values;
  std::vector<double> place; /**< The spacing and origin of each axis, if the file has them. */
};

Loaded
Load(CommandContext & context, const CommandContext::Input & input)
{
  const auto *       path = std::get_if<std::string>(&input);
  const FileKind     kind = path != nullptr ? Identify(*path) : FileKind::Npy;
  const bool         hasDatasets = kind == FileKind::Hdf5 || kind == FileKind::MatHdf5 || kind == FileKind::Mat;
  const ArrayPointer array =
    context.Open(input, { hasDatasets ? context.options.String(Flag::Dataset) : "" }, "The array");
  Loaded loaded{ array->name, {}, {}, {} };
  for (std::size_t axis = 0; axis < array->shape.size(); ++axis)
  {
    if (array->shape[axis] > 1)
    {
      loaded.shape.push_back(array->shape[axis]);
      if (!array->spacing.empty())
      {
        loaded.place.insert(loaded.place.end(), { array->spacing[axis], array->origin[axis] });
      }
    }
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
  stack.place.clear();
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
  for (std::size_t n = 0; n < std::min(image.place.size(), reference.place.size()); ++n)
  {
    if (std::abs(image.place[n] - reference.place[n]) >
        (n % 2 == 0 ? 1e-4 : 1e-2) * std::abs(reference.place[n - n % 2]))
    {
      context.Warn("The two images differ in spacing or origin. They are compared pixel by pixel all the same.");
    }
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
  const Likeness likeness = Compare(image.values.data(), reference.values.data(), size);
  context.findings.Add("relative_l2", likeness.relativeL2);
  context.findings.Add("relative_l2_squared", likeness.relativeL2 * likeness.relativeL2);
  context.findings.Add("psnr", likeness.psnr, "dB");
  context.findings.Add("ssim", likeness.ssim);
  context.findings.Add("correlation", likeness.correlation);
}
} // namespace itk::pat
