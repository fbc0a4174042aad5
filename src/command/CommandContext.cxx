#include "command/CommandContext.h"

#include "itkMultiThreaderBase.h"
#include "itkProcessObject.h"

namespace itk::pat
{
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
CommandContext::Warn(const std::vector<std::string> & messages)
{
  for (const std::string & message : messages)
  {
    Warn(message);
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
  return path;
}

ArrayFileReader::Pointer
CommandContext::Open(const Input & input, const std::string & name)
{
  auto reader = ArrayFileReader::New();
  if (const auto * path = std::get_if<std::string>(&input))
  {
    reader->SetFileName(Reads(*path));
  }
  else
  {
    reader->SetArray(std::get<PhotoacousticArrayView>(input), name);
  }
  return reader;
}

void
CommandContext::RequireOutput() const
{
  if (outputs.empty() && !keepResult)
  {
    Refuse("No output is named. Give one with -o, such as -o result.nrrd.");
  }
}
} // namespace itk::pat
