#include "calibrate/Verdict.h"

#include "core/Refuse.h"

#include <iomanip>

namespace itk::pat
{
namespace
{
using Doubt = CalibrationEstimate::Doubt;
using Parameter = CalibrationEstimate::Parameter;

/** Below this confidence a result is always warned of. */
constexpr double Doubtful = 0.5;

struct Naming
{
  Parameter    parameter;
  const char * name;
  const char * unit;
};

/** In the order of Unknown. */
constexpr std::array<Naming, 6> Namings{ { { Parameter::SoundSpeed, "the sound speed", "m/s" },
                                           { Parameter::StartTime, "the start time", "us" },
                                           { Parameter::Radius, "the radius", "mm" },
                                           { Parameter::Shape, "the ring's shape", "mm" },
                                           { Parameter::Shape, "the ring's shape", "mm" },
                                           { Parameter::TissueSpeed, "the tissue's speed", "m/s" } } };

const Naming &
NamingOf(Unknown which)
{
  return Namings[static_cast<std::size_t>(which)];
}

std::string
TradeOff(const std::vector<Sought> & sought, const Found & found)
{
  std::string each;
  for (std::size_t k = 0; k < sought.size(); ++k)
  {
    if (const Certainty & own = found.certainties[k]; own.tradesOff)
    {
      const Naming & naming = NamingOf(sought[k].which);
      each += Text(
        each.empty() ? "" : ", ", naming.name, " to within ", std::setprecision(2), own.uncertainty, " ", naming.unit);
    }
  }
  return "These trade off against each other, so together they focus the image, but each is known only roughly: " +
         each + ". Give one of them to pin down the other.";
}

std::pair<Doubt, std::string>
WarningOn(std::size_t k, const std::vector<Sought> & sought, const Found & found)
{
  const Certainty & own = found.certainties[k];
  const Naming &    naming = NamingOf(sought[k].which);
  const Interval &  range = sought[k].range;
  const std::string tried = Text(range.low, " to ", range.high, " ", naming.unit);
  if (!found.clear)
  {
    return { Doubt::NoAgreement,
             NothingClear(naming.name) + Text(" Or the true value lies beyond the end of the range, ", tried, ".") };
  }
  if (own.atEnd)
  {
    return { Doubt::EndOfRange,
             Text("The views agree best at the end of the range for ",
                  naming.name,
                  ", ",
                  tried,
                  ", so the true value may lie beyond it.") +
               (own.tradesOff ? " " + TradeOff(sought, found) : "") };
  }
  if (own.tradesOff)
  {
    return { Doubt::TradeOff, TradeOff(sought, found) };
  }
  if (own.rival)
  {
    return { Doubt::RivalValue,
             Text("The views agree nearly as well at ",
                  *own.rival,
                  " ",
                  naming.unit,
                  ", so ",
                  naming.name,
                  " is uncertain. Look at both images.") };
  }
  if (own.confidence < Doubtful)
  {
    return { Doubt::WeakAgreement,
             Text("The views agree only weakly, so ",
                  naming.name,
                  " is uncertain, by ",
                  std::setprecision(2),
                  own.uncertainty,
                  " ",
                  naming.unit,
                  " or more.") };
  }
  return { Doubt::None, {} };
}
} // namespace

std::string
NothingClear(const std::string & thing)
{
  return "The views agree no better than noise would, so " + thing +
         " could not be found. Check that the grid holds a source, and the detectors and the sampling.";
}

std::vector<CalibrationEstimate>
EstimatesOf(const std::vector<Sought> & sought, const Found & found)
{
  std::vector<CalibrationEstimate> estimates;
  for (std::size_t k = 0; k < sought.size(); ++k)
  {
    const Certainty & own = found.certainties[k];
    const auto [doubt, warning] = WarningOn(k, sought, found);
    CalibrationEstimate estimate{
      NamingOf(sought[k].which).parameter, found.best[sought[k].which], own.uncertainty, own.confidence, warning, doubt
    };
    if (sought[k].which == Unknown::OvalSine) // it follows the cosine, and the two make one shape
    {
      const CalibrationEstimate cosine = estimates.back();
      estimates.pop_back();
      const CalibrationEstimate & doubted = cosine.doubt == Doubt::None ? estimate : cosine;
      estimate = { Parameter::Shape,
                   std::hypot(cosine.value, estimate.value),
                   std::max(cosine.uncertainty, estimate.uncertainty),
                   std::min(cosine.confidence, estimate.confidence),
                   doubted.warning,
                   doubted.doubt };
    }
    estimates.push_back(estimate);
  }
  return estimates;
}
} // namespace itk::pat
