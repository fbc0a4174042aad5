// The command-line module for 3D Slicer: "itkpat reconstruct" in the words of Slicer's execution model.
#include "Description.h"
#include "Form.h"
#include "FrontEnd.h"

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>

namespace
{
using Command = itk::PhotoacousticCommand;

constexpr const char * Name = "PhotoacousticReconstruction";

/** What a run says. It is printed at once, and kept for the form. */
class Messages
{
public:
  explicit Messages(bool quiet)
    : m_Quiet(quiet)
  {}

  void
  Warn(const std::string & message)
  {
    std::cerr << "Warning: " << message << '\n';
    m_Warnings.push_back(message);
  }

  /** For a warning that must not lie beyond the end of the form's line. */
  void
  WarnFirst(const std::string & message)
  {
    Warn(message);
    std::rotate(m_Warnings.begin(), m_Warnings.end() - 1, m_Warnings.end());
  }

  /** Slicer shows what goes to stderr as an error, so notes stay out of it. */
  void
  Note(const std::string & message)
  {
    std::cout << (m_Quiet ? "" : slicer::EscapedForXml(message) + '\n');
    m_Notes.push_back(message);
  }

  /** Writes the file from which Slicer fills the form's two lines of text. */
  void
  Return(const std::string & path) const
  {
    std::ofstream file(path);
    file << slicer::WarningsField << " = " << OneLine(m_Warnings) << '\n';
    file << slicer::SummaryField << " = " << OneLine(m_Notes) << '\n';
    if (!file.flush())
    {
      throw std::runtime_error("Writing '" + path + "' failed.");
    }
  }

private:
  static std::string
  OneLine(const std::vector<std::string> & messages)
  {
    std::string line;
    for (const std::string & message : messages)
    {
      line += (line.empty() ? "" : " | ") + message;
    }
    std::replace(line.begin(), line.end(), '\n', ' ');
    return line.empty() ? "none" : line;
  }

  bool                     m_Quiet;
  std::vector<std::string> m_Warnings;
  std::vector<std::string> m_Notes;
};

void
AddFields(CLI::App & program, slicer::Form & form)
{
  const auto addFile = [&program](const slicer::OwnField & field, std::string & path) {
    program.add_option(std::string("--") + field.name, path, field.help)->type_name("FILE");
  };
  addFile(slicer::ScanFile, form.scanFile);
  addFile(slicer::BodyVolume, form.bodyVolume);
  addFile(slicer::SpeedMapVolume, form.speedMapVolume);
  addFile(slicer::FoundSpeeds, form.foundSpeeds);
  program.add_flag(std::string("--") + slicer::StartsAtPulse.name, form.startsAtPulse, slicer::StartsAtPulse.help);
  for (const Command::Option & option : Command::GetOptions("reconstruct"))
  {
    frontend::AddOption(program,
                        "--" + slicer::Identifier(option.name),
                        option,
                        [&form, option](const std::string & value) { form.Take(option, value); });
  }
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
  CLI::App program("Photoacoustic reconstruction, as a command-line module of 3D Slicer.", Name);
  program.set_version_flag("--version", Command::GetVersion());
  program.get_formatter()->column_width(36);
  bool                     describe = false;
  bool                     quiet = false;
  bool                     json = false;
  std::string              returnFile;
  slicer::Form             form;
  std::vector<std::string> volumes;
  program.add_flag("--xml", describe, "Print the module's description for Slicer");
  program.add_option("volumes", volumes, "inputVolume outputVolume; the input may also be a scanner's file")
    ->type_name("");
  program.add_option("--returnparameterfile", returnFile, "Where Slicer wants the warnings and the summary")
    ->type_name("FILE");
  AddFields(program, form);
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
  form.inputVolume = volumes.front();
  form.outputVolume = volumes.back();
  quiet = quiet || json;
  Messages messages(quiet);
  Command  command("reconstruct");
  for (const std::string & doubt : form.Translate(command))
  {
    messages.WarnFirst(doubt);
  }
  command.SetMessageCallback([&messages](Command::Severity severity, const std::string & message) {
    if (severity == Command::Severity::Warning)
    {
      messages.Warn(message);
    }
    else
    {
      messages.Note(message);
    }
  });
  command.SetProgressCallback([](double) { return !frontend::Interrupted(); });
  if (quiet)
  {
    command.Run();
  }
  else
  {
    RunWithProgress(command);
  }
  for (const std::string & doubt : form.Review(command))
  {
    messages.WarnFirst(doubt);
  }
  if (!returnFile.empty())
  {
    messages.Return(returnFile);
  }
  std::cout << (json ? command.GetJson() + '\n' : "");
  return 0;
}
} // namespace

int
main(int argc, char ** argv)
{
  return frontend::Guard(Name, [&] { return RunProgram(argc, argv); });
}
