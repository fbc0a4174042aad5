#include "command/Outputs.h"

#include "core/Memory.h"

namespace itk::pat
{
namespace
{
StackLabels
OneImage(unsigned dimension)
{
  StackLabels labels;
  labels.dimension = dimension;
  return labels;
}
} // namespace

PhotoacousticArray::Axis
EvenAxis(const char * name, const char * unit, const SampleTimes & samples)
{
  PhotoacousticArray::Axis axis{ name, unit, std::vector<double>(samples.count) };
  for (std::size_t i = 0; i < samples.count; ++i)
  {
    axis.coordinates[i] = samples.At(static_cast<double>(i));
  }
  return axis;
}

Axes
ImageAxes(const Grid & grid)
{
  Axes axes;
  for (unsigned axis = grid.dimension; axis-- > 0;)
  {
    axes.push_back(
      EvenAxis(std::array{ "x", "y", "z" }[axis], "mm", { grid.origin[axis], grid.spacing[axis], grid.size[axis] }));
  }
  return axes;
}

StackOutput::StackOutput(CommandContext &                 context,
                         const std::vector<std::string> & fileNames,
                         const StackLabels &              labels,
                         const PhotoacousticScan *        scan)
  : m_Context(context)
  , m_HoldsImages(labels.dimension != 0)
  , m_Missing(ValueCount(labels.shape))
{
  for (const std::string & fileName : fileNames)
  {
    m_Writer->AddFileName(fileName);
  }
  m_Writer->SetScan(scan);
  m_Writer->Begin(labels, context.staging.get());
}

StackOutput::StackOutput(CommandContext & context, const std::string & fileName, unsigned dimension)
  : StackOutput(context, std::vector(fileName.empty() ? 0 : 1, fileName), OneImage(dimension))
{}

void
StackOutput::KeepAs(Axes axes)
{
  m_Keeps = m_Context.keepResult;
  if (!m_Keeps)
  {
    return;
  }
  Sizes shape;
  for (const PhotoacousticArray::Axis & axis : axes)
  {
    shape.push_back(axis.coordinates.size());
  }
  RequireMemory(sizeof(float) * ValueCount(shape),
                "A result of " + ShapeText(shape) + " values",
                "Choose fewer frames, or write a file.");
  m_Context.result = { std::move(axes), {} };
  m_Context.result.values.reserve(static_cast<std::size_t>(ValueCount(shape)));
}

void
StackOutput::FollowPictureFlags()
{
  SetPictureFlags(*m_Writer, m_Context);
  const auto isPng = [](const std::string & output) { return Extension(output) == ".png"; };
  if (std::none_of(m_Context.outputs.begin(), m_Context.outputs.end(), isPng))
  {
    m_Context.WarnIdle({ Flag::DynamicRange, Flag::DepthDown }, "without a .png output");
    m_Writer->DepthDownOff();
  }
}

void
StackOutput::Add(const Grid & grid, const float * pixels, const std::string & summary)
{
  m_Writer->SetDescription(m_Context.options.CommandLine() + " | " + summary);
  if (m_HoldsImages) // a slice keeps its height
  {
    m_Writer->Append(ImageOn<3>(grid, pixels));
  }
  else
  {
    m_Writer->Append(ImageOn<2>(grid, pixels));
  }
  if (m_Writer->GetDepthDown() && !m_Writer->GetShowsDepthDown())
  {
    m_Context.WarnIdle({ Flag::DepthDown }, "where the detectors lie on no one side of the picture");
  }
  if (m_Keeps)
  {
    m_Context.result.values.insert(m_Context.result.values.end(), pixels, pixels + Count(grid.size));
  }
  if (--m_Missing == 0.0)
  {
    m_Writer->Finish();
  }
}
} // namespace itk::pat
