#include "FrontEnd.h"

#include <algorithm>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <list>

#if __has_include(<unistd.h>)
#  include <unistd.h>
#else
#  include <io.h>
#endif

namespace
{
using Command = itk::PhotoacousticCommand;

void
PrintTable(const std::vector<Command::Finding> & findings)
{
  for (Command::Finding finding : findings)
  {
    if (finding.key != "warnings")
    {
      std::replace(finding.key.begin(), finding.key.end(), '_', ' ');
      std::cout << std::left << std::setw(30) << finding.key + ":" << finding.text << '\n';
    }
  }
}

/** A sound speed comes last, as a bare number for scripts. If nothing else was found, it is all. */
void
PrintFocus(const std::vector<Command::Finding> & findings)
{
  const auto isOther = [](const Command::Finding & finding) {
    return finding.key.rfind("sound_speed", 0) != 0 && finding.key != "confidence" && finding.key != "warnings" &&
           finding.key != "outputs";
  };
  if (std::any_of(findings.begin(), findings.end(), isOther))
  {
    PrintTable(findings);
  }
  if (findings.front().key == "sound_speed")
  {
    std::cout << findings.front().text << '\n';
  }
}

/** Appears on a terminal once the work has taken a moment. */
class ProgressBar
{
public:
  explicit ProgressBar(bool wanted)
    : m_Wanted(wanted && isatty(2) != 0)
  {}
  ProgressBar(const ProgressBar &) = delete;
  ProgressBar &
  operator=(const ProgressBar &) = delete;
  ~ProgressBar()
  {
    Clear();
  }

  void
  Show(double fraction)
  {
    const auto percent = static_cast<int>(100.0 * fraction);
    if (m_Wanted && percent > m_Shown && std::chrono::steady_clock::now() - m_Start > std::chrono::milliseconds(300))
    {
      m_Shown = percent;
      const int filled = Width * percent / 100;
      std::cerr << "\r[" << std::string(filled, '#') << std::string(Width - filled, '.') << "] " << std::setw(3)
                << percent << '%' << std::flush;
    }
  }

  void
  Clear()
  {
    if (m_Shown >= 0)
    {
      std::cerr << '\r' << std::string(Width + 7, ' ') << '\r' << std::flush;
      m_Shown = -1;
    }
  }

private:
  static constexpr int                  Width = 40;
  bool                                  m_Wanted;
  int                                   m_Shown = -1;
  std::chrono::steady_clock::time_point m_Start = std::chrono::steady_clock::now();
};

/** One subcommand, and what the user gave it. */
class Call
{
public:
  Call(CLI::App & program, const Command::Description & description, bool showsAll)
    : m_Name(description.name)
    , m_App(program.add_subcommand(description.name, description.help))
    , m_Inputs(description.repeatsInput ? 0 : description.inputs.size())
  {
    m_App->group("Commands");
    for (std::size_t n = 0; n < m_Inputs.size(); ++n)
    {
      m_App->add_option(description.inputs[n], m_Inputs[n])->required()->type_name("");
    }
    if (description.repeatsInput)
    {
      m_App->add_option(description.inputs[0], m_Inputs)->required()->type_name("");
    }
    if (!description.outputs.empty())
    {
      m_App->add_option("-o,--output", m_Outputs, description.outputs + "; may be given several times")
        ->type_name("FILE")
        ->allow_extra_args(false);
    }
    std::size_t hidden = 0;
    for (const Command::Option & option : Command::GetOptions(m_Name))
    {
      const auto    keep = [this, name = option.name](const std::string & value) { m_Options[name] = value; };
      CLI::Option * added = frontend::AddOption(*m_App, "--" + option.name, option, keep);
      if (!option.common && !showsAll)
      {
        added->group(""); // CLI11 leaves that group out of the help
        ++hidden;
      }
    }
    std::string footer = "Examples:";
    for (const std::string & example : description.examples)
    {
      footer.append("\n  itkpat ").append(m_Name).append(" ").append(example);
    }
    m_App->footer(hidden > 0 ? footer + "\n\n--help-all shows " + std::to_string(hidden) + " more flags." : footer);
    m_App->add_flag("-q,--quiet", m_Quiet, "No summary, notes or progress bar")->group("General");
    m_App->add_flag("--json", m_Json, "Print the results as JSON")->group("General");
  }

  [[nodiscard]] bool
  IsChosen() const
  {
    return m_App->parsed();
  }

  void
  Run() const
  {
    Command command(m_Name);
    for (const std::string & input : m_Inputs)
    {
      command.AddInput(input);
    }
    for (const std::string & output : m_Outputs)
    {
      command.AddOutput(output);
    }
    for (const auto & [name, value] : m_Options)
    {
      command.SetOption(name, value);
    }
    ProgressBar bar(!m_Quiet);
    command.SetProgressCallback([&bar](double fraction) {
      bar.Show(fraction);
      return !frontend::Interrupted();
    });
    command.SetMessageCallback([&](Command::Severity severity, const std::string & message) {
      bar.Clear();
      if (severity == Command::Severity::Warning || !m_Quiet)
      {
        std::cerr << (severity == Command::Severity::Warning ? "Warning: " : "") << message << '\n';
      }
    });
    command.Run();
    bar.Clear();
    Print(command);
  }

private:
  void
  Print(const Command & command) const
  {
    if (m_Json)
    {
      std::cout << command.GetJson() << '\n';
    }
    else if (m_Name == "focus")
    {
      PrintFocus(command.GetFindings());
    }
    else if (m_Name != "reconstruct" && m_Name != "simulate" && m_Name != "unmix") // their results are files
    {
      PrintTable(command.GetFindings());
    }
  }

  std::string                        m_Name;
  CLI::App *                         m_App;
  std::vector<std::string>           m_Inputs;
  std::vector<std::string>           m_Outputs;
  std::map<std::string, std::string> m_Options;
  bool                               m_Quiet = false;
  bool                               m_Json = false;
};

int
RunProgram(int argc, char ** argv)
{
  CLI::App program(
    "Photoacoustic tomography. Lengths are in mm, times in us, rates in MHz, speeds in m/s and angles in degrees;\n"
    "a value may also carry its unit, as in 0.04m or 40e6Hz.",
    "itkpat");
  program.set_version_flag("--version", "itkpat " + Command::GetVersion());
  program.get_formatter()->column_width(36);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.require_subcommand(0, 1);
  // Both flags ask for the help, and the commands inherit them.
  program.set_help_flag("-h,--help,--help-all", "Print the flags that most users need, or with --help-all every one");
  const bool      showsAll = std::find(argv, argv + argc, std::string("--help-all")) != argv + argc;
  std::list<Call> calls;
  for (const Command::Description & description : Command::GetCommands())
  {
    calls.emplace_back(program, description, showsAll);
  }
  program.footer("Examples:\n  itkpat info scan.hdf5\n  itkpat reconstruct scan.hdf5 -o image.png\n\n"
                 "'itkpat COMMAND --help' shows a command's flags.");
  try
  {
    program.parse(argc, argv);
  }
  catch (const CLI::ParseError & error)
  {
    return frontend::Explain(program, error);
  }
  const auto call = std::find_if(calls.begin(), calls.end(), [](const Call & c) { return c.IsChosen(); });
  if (call == calls.end())
  {
    std::cerr << program.help();
    return 2;
  }
  call->Run();
  return std::cout.flush() ? 0 : 1;
}
} // namespace

int
main(int argc, char ** argv)
{
  return frontend::Guard("itkpat", [&] { return RunProgram(argc, argv); });
}
