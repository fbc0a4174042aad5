#include "core/Workers.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <thread>

#ifdef __SSE2__
#  include <xmmintrin.h>
#endif

namespace itk::pat
{
namespace
{
/** The far flanks of a pulse are subnormal numbers, which x86 handles a hundred times slower unless it may drop them.
 */
class FlushSubnormals
{
#ifdef __SSE2__
public:
  FlushSubnormals()
  {
    _mm_setcsr(m_Saved | FlushToZero | DenormalsAreZero);
  }
  FlushSubnormals(const FlushSubnormals &) = delete;
  FlushSubnormals &
  operator=(const FlushSubnormals &) = delete;
  ~FlushSubnormals()
  {
    _mm_setcsr(m_Saved);
  }

private:
  static constexpr unsigned FlushToZero = 0x8000;
  static constexpr unsigned DenormalsAreZero = 0x40;
  unsigned                  m_Saved = _mm_getcsr();
#endif
};
} // namespace

void
Workers::For(std::size_t items, const std::function<void(std::size_t, unsigned)> & task) const
{
  std::atomic<std::size_t> next{ 0 };
  std::exception_ptr       failure;
  std::mutex               lock;
  const auto               body = [&](unsigned worker) {
    [[maybe_unused]] const FlushSubnormals flush;
    std::exception_ptr                     own;
    try
    {
      for (std::size_t item = next++; item < items; item = next++)
      {
        if (checkAbort)
        {
          checkAbort();
        }
        task(item, worker);
      }
    }
    catch (...)
    {
      next = items;
      own = std::current_exception();
    }
    // The lock also publishes what this worker wrote, whatever threads it was lent.
    const std::lock_guard<std::mutex> guard(lock);
    failure = own ? own : failure;
  };
  const auto threads = static_cast<unsigned>(std::min<std::size_t>(count, items));
  if (threads > 1 && launch)
  {
    launch(threads, body);
  }
  else
  {
    body(0);
  }
  if (const std::lock_guard<std::mutex> guard(lock); failure)
  {
    std::rethrow_exception(failure);
  }
}

void
Workers::ForAndReport(std::size_t items, const std::function<void(std::size_t, unsigned)> & task) const
{
  using Clock = std::chrono::steady_clock;
  constexpr auto Pause = std::chrono::milliseconds(100);
  const auto     caller = std::this_thread::get_id();
  auto           due = Clock::now() + Pause;
  For(items, [&](std::size_t item, unsigned worker) {
    task(item, worker);
    if (std::this_thread::get_id() == caller && Clock::now() > due)
    {
      Report(static_cast<double>(item) / static_cast<double>(items));
      due = Clock::now() + Pause;
    }
  });
  Report(1.0);
}

void
Workers::Report(double fraction) const
{
  if (progress)
  {
    progress(std::clamp(fraction, 0.0, 1.0));
  }
  if (checkAbort)
  {
    checkAbort();
  }
}

Workers
Workers::Part(double from, double to) const
{
  Workers part = *this;
  if (progress)
  {
    part.progress = [whole = progress, from, to](double fraction) { whole(from + fraction * (to - from)); };
  }
  return part;
}

Workers
Workers::Silent() const
{
  Workers silent = *this;
  silent.progress = nullptr;
  return silent;
}
} // namespace itk::pat
