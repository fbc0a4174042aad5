#include "command/CommandContext.h"

#include "core/Memory.h"
#include "io/file/Files.h"
#include "io/image/ImageFiles.h"
#include "io/image/ImageHeaders.h"
#include "itkMultiThreaderBase.h"
#include "itkProcessObject.h"

namespace itk::pat
{
namespace
{
class MemorySink : public ImageSink
{
public:
  explicit MemorySink(std::vector<float> & values)
    : m_Values(values)
  {}

  void
  Add(const Picture & picture, const Provenance &) override
  {
    const auto * pixels = static_cast<const float *>(picture.pixels);
    m_Values.insert(m_Values.end(), pixels, pixels + Count(picture.grid.size));
  }

private:
  std::vector<float> & m_Values;
};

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

} // namespace

void
CommandContext::Note(const std::string & message)
{
  if (notes.insert(message).second && onMessage)
  {
    onMessage(PhotoacousticCommand::Severity::Note, message);
  }
}

void
CommandContext::Warn(const std::string & message)
{
  if (std::find(warnings.begin(), warnings.end(), message) == warnings.end())
  {
    warnings.push_back(message);
    if (onMessage)
    {
      onMessage(PhotoacousticCommand::Severity::Warning, message);
    }
  }
}

void
CommandContext::WarnIdle(std::initializer_list<Flag> flags, const std::string & when)
{
  if (const std::vector<std::string> given = options.Given(flags); !given.empty())
  {
    Warn(Join(given, ", ") + (given.size() == 1 ? " has" : " have") + " no effect " + when + ".");
  }
}

void
ReportOrAbort(const PhotoacousticCommand::ProgressCallback & callback, double fraction)
{
  if (callback && !callback(fraction))
  {
    throw ProcessAborted(__FILE__, __LINE__);
  }
}

void
CommandContext::Update(ProcessObject & filter, double from, double to) const
{
  UseThreads(filter);
  const Observation relay(filter, ProgressEvent(), [&] { Progress(from + (to - from) * filter.GetProgress()); });
  filter.Update();
}

void
CommandContext::UseThreads(ProcessObject & filter) const
{
  if (const auto threads = options.Integer(Flag::Threads, 1))
  {
    const auto count = static_cast<ThreadIdType>(std::min<std::size_t>(*threads, ITK_MAX_THREADS));
    filter.GetMultiThreader()->SetMaximumNumberOfThreads(count);
    filter.SetNumberOfWorkUnits(count);
  }
}

const std::string &
CommandContext::Reads(const std::string & path)
{
  staging->Protect(path);
  staging->Protect(PixelFileOf(path));
  return path;
}

ArrayPointer
CommandContext::Open(const Input & input, const ArrayRequest & request, const std::string & name)
{
  const auto * path = std::get_if<std::string>(&input);
  ArrayPointer array =
    path != nullptr ? OpenArray(Reads(*path), request) : OpenMemory(std::get<PhotoacousticArrayView>(input), name);
  for (const std::string & warning : array->warnings)
  {
    Warn(warning);
  }
  return array;
}

ArrayPointer
CommandContext::OpenOption(Flag option, const ArrayRequest & request)
{
  return Open(options.Array(option) != nullptr ? Input(*options.Array(option)) : Input(options.String(option)),
              request,
              Text("The array for ", option));
}

ArrayRequest
CommandContext::Request() const
{
  return { options.String(Flag::Dataset),
           options.String(Flag::RawType),
           options.Counts(Flag::RawShape, 4),
           options.Integer(Flag::RawOffset, 0).value_or(0) };
}

void
CommandContext::RequireOutput() const
{
  if (outputs.empty() && !keepResult)
  {
    Refuse("No output is named. Give one with -o, such as -o result.nrrd.");
  }
}

std::unique_ptr<ImageSink>
CommandContext::KeepAs(Axes axes)
{
  Sizes shape;
  std::transform(
    axes.begin(), axes.end(), std::back_inserter(shape), [](const auto & axis) { return axis.coordinates.size(); });
  RequireMemory(sizeof(float) * ValueCount(shape),
                "A result of " + ShapeText(shape) + " values",
                "Choose fewer frames, or write a file.");
  result = { std::move(axes), {} };
  result.values.reserve(static_cast<std::size_t>(ValueCount(shape)));
  return std::make_unique<MemorySink>(result.values);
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

Axes
TraceAxes(std::size_t detectors, const SampleTimes & time)
{
  return { EvenAxis("detector", "", { 0.0, 1.0, detectors }), EvenAxis("time", "us", time) };
}
} // namespace itk::pat
