#include "calibrate/Profile.h"

#include <utility>

namespace itk::pat
{
namespace
{
template <typename TIterator>
TIterator
Highest(TIterator first, TIterator last)
{
  return std::max_element(first, last, [](const auto & a, const auto & b) { return a.second < b.second; });
}
} // namespace

Profile::Profile(std::function<double(double)> function, std::function<double(double)> settle, const Interval & range)
  : m_Function(std::move(function))
  , m_Settle(std::move(settle))
  , m_Range(range)
{}

double
Profile::At(double x)
{
  x = std::clamp(m_Settle(x), m_Range.low, m_Range.high);
  if (known.count(x) == 0)
  {
    const double value = m_Function(x);
    known[x] = value;
  }
  return known[x];
}

void
Profile::Scan(std::size_t steps)
{
  for (std::size_t n = 0; n <= steps; ++n)
  {
    At(m_Range.low + (m_Range.high - m_Range.low) * static_cast<double>(n) / static_cast<double>(steps));
  }
}

void
Profile::Climb(double start, double step, int parabolas)
{
  double x = std::clamp(start, m_Range.low, m_Range.high);
  for (const double direction : { step, -step })
  {
    while (At(x + direction) > At(x))
    {
      x += direction;
    }
  }
  for (int n = 0; n < parabolas; ++n)
  {
    const auto peak = Highest(known.begin(), known.end());
    if (peak == known.begin() || std::next(peak) == known.end())
    {
      // A peak that lies just within the range hides between its end and the next sample.
      const auto inner = peak == known.begin() ? std::next(peak) : std::prev(peak);
      At(inner == known.end() ? peak->first : 0.5 * (peak->first + inner->first));
      continue;
    }
    const double before = peak->first - std::prev(peak)->first;
    const double after = std::next(peak)->first - peak->first;
    const double rise = (peak->second - std::prev(peak)->second) / before;
    const double fall = (peak->second - std::next(peak)->second) / after;
    if (rise + fall > 0.0)
    {
      At(peak->first + 0.5 * (rise * after - fall * before) / (rise + fall));
    }
  }
}

std::pair<double, double>
Profile::Peak() const
{
  return *Highest(known.begin(), known.end());
}

double
Profile::HalfWidth(double drop) const
{
  const std::pair<double, double> peak = Peak();
  const auto                      along = [&](auto sample, auto end) {
    double width = 0.0;
    for (; sample != end; ++sample)
    {
      const double apart = std::abs(sample->first - peak.first);
      if (const double fallen = peak.second - sample->second; fallen >= drop && fallen > 0.0)
      {
        return std::max(width, apart * std::sqrt(drop / fallen)); // as on a parabola
      }
      width = apart;
    }
    return width;
  };
  const auto top = known.find(peak.first);
  return std::max(along(top, known.end()), along(std::make_reverse_iterator(top), known.rend()));
}

std::optional<double>
Profile::Rival(double height, double dip) const
{
  const auto along = [&](auto sample, auto end) -> std::optional<double> {
    sample = std::find_if(sample, end, [dip](const auto & own) { return own.second < dip; });
    sample = Highest(sample, end);
    return sample != end && sample->second >= height ? std::optional(sample->first) : std::nullopt;
  };
  const auto                  top = known.find(Peak().first);
  const std::optional<double> above = along(top, known.end());
  return above ? above : along(std::make_reverse_iterator(top), known.rend());
}
} // namespace itk::pat
