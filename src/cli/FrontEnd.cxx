#include "FrontEnd.h"

#include <atomic>
#include <csignal>
#include <iostream>

namespace frontend
{
namespace
{
std::atomic<int> received{ 0 };

extern "C" void
OnSignal(int signal)
{
  received = signal;
  std::signal(signal, SIG_DFL); // a second one ends the program at once
}

int
Complain(const char * program, const char * message, int status)
{
  std::cerr << program << ": error: " << message << '\n';
  return status;
}
} // namespace

CLI::Option *
AddOption(CLI::App &                                       program,
          const std::string &                              flag,
          const itk::PhotoacousticCommand::Option &        option,
          const std::function<void(const std::string &)> & keep)
{
  CLI::Option * added = option.kind == itk::PhotoacousticCommand::Option::Kind::Flag
                          ? program.add_flag_callback(
                              flag, [keep] { keep("true"); }, option.help)
                          : program.add_option_function<std::string>(flag, keep, option.help)->type_name(option.value);
  added->group(option.group);
  return option.value == "LIST" ? added->join(',') : added->take_last();
}

int
Explain(const CLI::App & program, const CLI::ParseError & error)
{
  if (error.get_exit_code() == 0)
  {
    return program.exit(error);
  }
  const std::vector<CLI::App *> chosen = program.get_subcommands();
  const std::string             call = program.get_name() + (chosen.empty() ? "" : " " + chosen[0]->get_name());
  return Complain(program.get_name().c_str(), (error.what() + (". See '" + call + " --help'.")).c_str(), 2);
}

bool
Interrupted()
{
  return received != 0;
}

int
Guard(const char * program, const std::function<int()> & body)
{
  std::signal(SIGINT, OnSignal);
  std::signal(SIGTERM, OnSignal);
#ifdef SIGHUP
  if (std::signal(SIGHUP, OnSignal) == SIG_IGN) // under nohup, the work goes on
  {
    std::signal(SIGHUP, SIG_IGN);
  }
#endif
#ifdef SIGXFSZ
  std::signal(SIGXFSZ, SIG_IGN); // a limit on file sizes then acts like a full disk
#endif
  try
  {
    return body();
  }
  catch (const itk::PhotoacousticInputError & error)
  {
    return Complain(program, error.GetDescription(), 2);
  }
  catch (const itk::ProcessAborted &)
  {
    Complain(program, "Interrupted. No output was changed.", 1);
    std::raise(received);
    return 1;
  }
  catch (const itk::ExceptionObject & error)
  {
    return Complain(program, error.GetDescription(), 1);
  }
  catch (const std::bad_alloc &)
  {
    return Complain(program, "The job needs more memory than there is. Use a smaller grid, or less data.", 2);
  }
  catch (const std::exception & error)
  {
    return Complain(program, error.what(), 1);
  }
}
} // namespace frontend
