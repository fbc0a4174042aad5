// A function of one number, known where it has been asked for, and the search for its peak.
#pragma once

#include "core/Grids.h"

#include <functional>
#include <map>
#include <optional>

namespace itk::pat
{
class Profile
{
public:
  /** `settle` rounds an argument. No argument leaves the range. */
  Profile(std::function<double(double)> function, std::function<double(double)> settle, const Interval & range);

  double
  At(double x);

  /** Evaluates it across the whole range, ends included. */
  void
  Scan(std::size_t steps);

  /** Walks uphill from `start` in steps, and then closes in on the peak by this many parabolas. */
  void
  Climb(double start, double step, int parabolas);

  /** The argument and the value of the highest so far. */
  [[nodiscard]] std::pair<double, double>
  Peak() const;

  /** How far from the peak it has fallen by `drop`, on the gentler side; or how far it is known not to. */
  [[nodiscard]] double
  HalfWidth(double drop) const;

  /** The argument of another peak that is at least `height` high, and lies beyond a dip to below `dip`. */
  [[nodiscard]] std::optional<double>
  Rival(double height, double dip) const;

  std::map<double, double> known;

private:
  std::function<double(double)> m_Function;
  std::function<double(double)> m_Settle;
  Interval                      m_Range;
};
} // namespace itk::pat
