#pragma once

#include <cstddef>
#include <functional>

namespace itk::pat
{
/** The threads, progress report and abort check that a caller lends to the numerics. By default: one thread, and
 * neither. */
struct Workers
{
  unsigned count = 1;

  /** Runs body(0) ... body(n - 1) side by side. */
  std::function<void(unsigned n, const std::function<void(unsigned)> & body)> launch;

  /** Throws if the work is to stop. Any thread may call it. */
  std::function<void()> checkAbort;

  std::function<void(double)> progress;

  /** Runs task(item, worker) for all items, in any order, with worker < count. An exception stops the rest and is
   * rethrown. */
  void
  For(std::size_t items, const std::function<void(std::size_t, unsigned)> & task) const;

  /** The same for a long step, which also reports the share of the items that is done, a few times a second. */
  void
  ForAndReport(std::size_t items, const std::function<void(std::size_t, unsigned)> & task) const;

  /** Reports the share of the work that is done. Only the calling thread may. */
  void
  Report(double fraction) const;

  /** The same workers for a step that fills the given span of the progress. */
  [[nodiscard]] Workers
  Part(double from, double to) const;

  /** The same for a step that does `length` of `total` equal items, from `first` on. */
  [[nodiscard]] Workers
  Items(std::size_t first, std::size_t length, std::size_t total) const
  {
    const double each = 1.0 / static_cast<double>(total);
    return Part(each * static_cast<double>(first), each * static_cast<double>(first + length));
  }

  /** The same workers for a step that reports no progress. */
  [[nodiscard]] Workers
  Silent() const;
};
} // namespace itk::pat
