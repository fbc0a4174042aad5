// The command-line module for 3D Slicer: "itkpat reconstruct" in the words of Slicer's execution model.
#include "Description.h"
#include "FrontEnd.h"

#include <chrono>
#include <iostream>

namespace
{
using Command = itk::PhotoacousticCommand;
using Kind = Command::Option::Kind;

constexpr const char * Name = "PhotoacousticReconstruction";

/** Slicer passes every number and choice, also those that the user never touched. */
bool
IsGiven(const Command::Option & option, const std::string & value)
{
  const bool numeric = option.kind == Kind::Number || option.kind == Kind::Integer || option.name == "size" ||
                       option.name == "spacing" || option.name == "detector-count";
  return !value.empty() && !(option.kind == Kind::Choice && value == slicer::NoChoice) &&
         !(numeric && value.find_first_not_of("0.,-") == std::string::npos);
}

void
RunWithProgress(Command & command)
{
  const auto        start = std::chrono::steady_clock::now();
  const std::string name = std::string("<filter-name>") + Name + "</filter-name>\n";
  std::cout << "<filter-start>\n"
            << name << "<filter-comment>Reconstructing</filter-comment>\n</filter-start>" << std::endl;
  command.SetProgressCallback([shown = -1](double fraction) mutable {
    if (const auto percent = static_cast<int>(100.0 * fraction); percent > shown)
    {
      shown = percent;
      std::cout << "<filter-progress>" << 0.01 * percent << "</filter-progress>" << std::endl;
    }
    return !frontend::Interrupted();
  });
  command.Run();
  std::cout << "<filter-end>\n"
            << name << "<filter-time>"
            << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()
            << "</filter-time>\n</filter-end>" << std::endl;
}

int
RunProgram(int argc, char ** argv)
{
  Command  command("reconstruct");
  CLI::App program("Photoacoustic reconstruction, as a command-line module of 3D Slicer.", Name);
  program.set_version_flag("--version", Command::GetVersion());
  program.get_formatter()->column_width(36);
  bool                     describe = false;
  bool                     quiet = false;
  bool                     json = false;
  std::string              scanFile;
  std::vector<std::string> volumes;
  program.add_flag("--xml", describe, "Print the module's description for Slicer");
  program.add_option("volumes", volumes, "inputVolume outputVolume; the input may also be a scanner's file")
    ->type_name("");
  program.add_option("--scan_file", scanFile, slicer::ScanFileHelp)->type_name("FILE");
  for (const Command::Option & option : Command::GetOptions("reconstruct"))
  {
    frontend::AddOption(
      program, "--" + slicer::Identifier(option.name), option, [&command, option](const std::string & value) {
        if (IsGiven(option, value))
        {
          command.SetOption(option.name, value);
        }
      });
  }
  program.add_flag("--quiet", quiet, "No summary, notes or progress")->group("General");
  program.add_flag("--json", json, "Print the results as JSON in their place")->group("General");
  try
  {
    program.parse(argc, argv);
    if (!describe && volumes.size() != 2)
    {
      throw CLI::ValidationError("It takes an input volume and an output volume");
    }
  }
  catch (const CLI::ParseError & error)
  {
    return frontend::Explain(program, error);
  }
  if (describe)
  {
    std::cout << slicer::Describe();
    return std::cout.flush() ? 0 : 1;
  }
  command.AddInput(scanFile.empty() ? volumes.front() : scanFile);
  command.AddOutput(volumes.back());
  command.SetWriteVolumes(true);
  quiet = quiet || json;
  // Slicer shows what goes to stderr as an error, so notes stay out of it.
  command.SetMessageCallback([quiet](Command::Severity severity, const std::string & message) {
    if (severity == Command::Severity::Warning)
    {
      std::cerr << "Warning: " << message << '\n';
    }
    else if (!quiet)
    {
      std::cout << slicer::EscapedForXml(message) << '\n';
    }
  });
  command.SetProgressCallback([](double) { return !frontend::Interrupted(); });
  quiet ? command.Run() : RunWithProgress(command);
  std::cout << (json ? command.GetJson() + '\n' : "");
  return 0;
}
} // namespace

int
main(int argc, char ** argv)
{
  return frontend::Guard(Name, [&] { return RunProgram(argc, argv); });
}
