#include "itkPhotoacousticCommand.h"

#include "command/CommandContext.h"

#include <utility>

namespace itk
{
using namespace pat;

struct PhotoacousticCommand::State : Job
{
  using Job::Job;

  /** Starts afresh, with a staging area that is cleared away when the result goes out of scope. */
  auto
  Begin()
  {
    staging = std::make_unique<Staging>();
    findings = {};
    warnings.clear();
    notes.clear();
    static_cast<void>(options.Integer("threads", 1));
    return std::shared_ptr<void>(nullptr, [this](void *) { staging.reset(); });
  }
};

std::string
PhotoacousticCommand::GetVersion()
{
  return Provenance::Version();
}

PhotoacousticCommand::PhotoacousticCommand(const std::string & command)
  : m_State(std::make_unique<State>(command))
{}

PhotoacousticCommand::~PhotoacousticCommand() = default;

void
PhotoacousticCommand::AddInput(const std::string & fileName)
{
  m_State->inputs.emplace_back(fileName);
}

void
PhotoacousticCommand::AddInput(const PhotoacousticArrayView & array)
{
  m_State->inputs.emplace_back(array);
}

void
PhotoacousticCommand::AddOutput(const std::string & fileName)
{
  m_State->outputs.push_back(fileName);
}

void
PhotoacousticCommand::SetOption(const std::string & name, const std::string & value)
{
  m_State->options.Set(name, value);
}

void
PhotoacousticCommand::SetOption(const std::string & name, const PhotoacousticArrayView & array)
{
  m_State->options.Set(name, array);
}

void
PhotoacousticCommand::SetKeepResult(bool keep)
{
  m_State->keepResult = keep;
}

void
PhotoacousticCommand::SetWriteVolumes(bool volumes)
{
  m_State->writeVolumes = volumes;
}

void
PhotoacousticCommand::SetMessageCallback(std::function<void(Severity, const std::string &)> callback)
{
  m_State->onMessage = std::move(callback);
}

void
PhotoacousticCommand::SetProgressCallback(ProgressCallback callback)
{
  m_State->onProgress = std::move(callback);
}

void
PhotoacousticCommand::Run()
{
  struct Runner
  {
    void (*run)(Job &);
    std::size_t inputs;
  };
  static const std::map<std::string, Runner> runners{
    { "reconstruct", { Reconstruct, 1 } }, { "simulate", { Simulate, 1 } },  { "info", { Describe, 1 } },
    { "compare", { CompareImages, 2 } },   { "basis", { AnalyseBasis, 0 } }, { "focus", { Focus, 1 } },
    { "read", { ReadWaves, 1 } }
  };
  State &    job = *m_State;
  const auto runner = runners.find(job.command);
  if (runner == runners.end())
  {
    Refuse("The command ", job.command, " is not run: it serves MakeOperator().");
  }
  if (job.inputs.size() != runner->second.inputs)
  {
    Refuse(job.command, " takes ", runner->second.inputs, " input(s), but has ", job.inputs.size(), ".");
  }
  const auto scope = job.Begin();
  try
  {
    runner->second.run(job);
  }
  catch (const MemoryAllocationError &)
  {
    throw std::bad_alloc();
  }
  job.Progress(1.0);
  job.staging->Commit();
  if (!job.outputs.empty())
  {
    job.findings.Add("outputs", job.outputs);
  }
  if (!job.warnings.empty())
  {
    job.findings.Add("warnings", job.warnings);
  }
}

void
PhotoacousticCommand::Plan()
{
  State & job = *m_State;
  if ((job.command != "reconstruct" && job.command != "read") || job.inputs.size() != 1)
  {
    Refuse("Only reconstruct and read, with one input, can be planned without being run.");
  }
  const auto scope = job.Begin();
  (job.command == "read" ? PlanReading : PlanReconstruction)(job);
}

std::vector<std::size_t>
PhotoacousticCommand::GetIndices(const std::string & name, std::size_t count) const
{
  return m_State->options.Indices(name, count);
}

auto
PhotoacousticCommand::MakeOperator() -> std::unique_ptr<Operator>
{
  const auto scope = m_State->Begin();
  return PlanOperator(*m_State);
}

auto
PhotoacousticCommand::GetFindings() const -> const std::vector<Finding> &
{
  return m_State->findings.list;
}

std::string
PhotoacousticCommand::GetJson() const
{
  return m_State->findings.Json();
}

PhotoacousticArray
PhotoacousticCommand::TakeResult()
{
  return std::exchange(m_State->result, {});
}
} // namespace itk
