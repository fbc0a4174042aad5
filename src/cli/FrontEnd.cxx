#include "FrontEnd.h"

#include "itkPhotoacousticInputError.h"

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
