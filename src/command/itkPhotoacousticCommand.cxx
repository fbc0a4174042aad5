#include "itkPhotoacousticCommand.h"

#include "command/CommandContext.h"
#include "core/PulseLists.h"
#include "core/Version.h"

#include <utility>

namespace itk
{
using namespace pat;

struct PhotoacousticCommand::State : CommandContext
{
  using CommandContext::CommandContext;

  /** Starts afresh, with a staging area that is cleared away when the result goes out of scope. */
  auto
  Begin()
  {
    staging = std::make_unique<OutputStaging>();
    findings = {};
    remarks.clear();
    warnings.clear();
    notes.clear();
    static_cast<void>(options.Integer(Flag::Threads, 1));
    return std::shared_ptr<void>(nullptr, [this](void *) { staging.reset(); });
  }
};

std::string
PhotoacousticCommand::GetVersion()
{
  return Version();
}

PhotoacousticCommand::PhotoacousticCommand(const std::string & command)
  : m_State(std::make_unique<State>(CommandNamed(command)))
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
  m_State->options.Set(FlagNamed(name, m_State->command), value);
}

void
PhotoacousticCommand::SetOption(const std::string & name, const PhotoacousticArrayView & array)
{
  m_State->options.Set(FlagNamed(name, m_State->command), array);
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
PhotoacousticCommand::SetSpeedOutput(const std::string & fileName)
{
  m_State->speedOutput = fileName;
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
    void (*run)(CommandContext &);
    std::size_t inputs;
    bool        takesMore = false;
  };
  static const std::map<pat::Command, Runner> runners{
    { pat::Command::Reconstruct, { Reconstruct, 1 } }, { pat::Command::Simulate, { Simulate, 1 } },
    { pat::Command::Info, { Describe, 1 } },           { pat::Command::Compare, { CompareImages, 2 } },
    { pat::Command::Basis, { AnalyseBasis, 0 } },      { pat::Command::Focus, { Focus, 1 } },
    { pat::Command::Read, { ReadWaves, 1 } },          { pat::Command::Prepare, { ReadWaves, 1 } },
    { pat::Command::Unmix, { Unmix, 1, true } }
  };
  State &    context = *m_State;
  const auto runner = runners.find(context.command);
  if (runner == runners.end())
  {
    Refuse("The command ", context.command, " is not run: it serves MakeOperator().");
  }
  if (context.inputs.size() < runner->second.inputs ||
      (context.inputs.size() > runner->second.inputs && !runner->second.takesMore))
  {
    Refuse(context.command, " takes ", runner->second.inputs, " input(s), but has ", context.inputs.size(), ".");
  }
  const auto scope = context.Begin();
  try
  {
    runner->second.run(context);
  }
  catch (const MemoryAllocationError &)
  {
    throw std::bad_alloc();
  }
  context.Progress(1.0);
  context.staging->Commit();
  if (!context.outputs.empty())
  {
    context.findings.Add("outputs", context.outputs);
  }
  if (!context.warnings.empty())
  {
    context.findings.Add("warnings", context.warnings);
  }
}

void
PhotoacousticCommand::Plan()
{
  State &    context = *m_State;
  const bool reads = context.command == pat::Command::Read || context.command == pat::Command::Prepare;
  if ((context.command != pat::Command::Reconstruct && !reads) || context.inputs.size() != 1)
  {
    Refuse("Only reconstruct, read and prepare, with one input, can be planned without being run.");
  }
  const auto scope = context.Begin();
  if (reads)
  {
    PlanReading(context);
  }
  else
  {
    PlanReconstruction(context);
  }
}

std::vector<std::size_t>
PhotoacousticCommand::GetIndices(const std::string & name, std::size_t count) const
{
  const std::vector<Option> known = GetOptions(Text(m_State->command));
  const bool                taken =
    std::any_of(known.begin(), known.end(), [&](const Option & option) { return option.name == name; });
  return taken ? m_State->options.Indices(FlagNamed(name, m_State->command), count) : std::vector<std::size_t>();
}

std::vector<double>
PhotoacousticCommand::GetNumbers(const std::string & name) const
{
  return m_State->options.PositiveList(FlagNamed(name, m_State->command));
}

std::vector<double>
PhotoacousticCommand::GetPulseEnergies(const Sizes &              shape,
                                       const std::vector<Sizes> & chosen,
                                       std::size_t                wavelengthAxis) const
{
  std::vector<StackAxis> stack;
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
  {
    stack.push_back({ shape[axis], axis == wavelengthAxis, axis < chosen.size() ? chosen[axis] : Sizes() });
  }
  return SpreadEnergies(m_State->options.PositiveList(Flag::PulseEnergy), stack);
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

const std::vector<ScanRemark> &
PhotoacousticCommand::GetRemarks() const
{
  return m_State->remarks;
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
