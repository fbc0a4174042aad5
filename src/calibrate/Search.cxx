#include "calibrate/Search.h"

#include "calibrate/Profile.h"

#include <memory>

namespace itk::pat
{
namespace
{
/** The lowest band has this many points along the region, in 2D and in 3D. */
constexpr double FewestPixels = 48.0;
constexpr double FewestVoxels = 15.0;

/** The agreement's peak has a deviation of about 1.4 / b in path. Steps of this over b cannot miss it. */
constexpr double PathStep = 1.2;

/** A scan of a range takes from so many steps to so many. Beyond the middle figure it is the last resort. */
constexpr std::size_t FewestSteps = 16;
constexpr std::size_t CheapSteps = 48;
constexpr std::size_t MostSteps = 200;

/** Once a band has decided, a finer one is tried only if its window holds this share of the signal. */
constexpr double LeastShareInWindow = 0.5;

/** Straight rays and ideal detectors are wrong by about this share of the agreement, so a smaller gain means nothing.
 */
constexpr double ModelTolerance = 0.01;

/** Unknowns trade off where freeing one widens the other's peak this many times. */
constexpr double TradeOffInflation = 5.0;

/** An uncertainty of this share of the path halves the confidence. */
constexpr double VagueShare = 0.04;

/** A second peak is a rival from this share of the first's height on, beyond a dip to this share. */
constexpr double RivalHeight = 0.8;
constexpr double RivalDip = 0.6;

bool
IsOval(Unknown which)
{
  return which == Unknown::OvalCosine || which == Unknown::OvalSine;
}

/** The search within one band. */
class BandSearch
{
public:
  BandSearch(std::unique_ptr<Trial> ownTrial, const std::vector<Sought> & sought, const Guess & start)
    : trial(std::move(ownTrial))
    , guess(start)
    , chance(trial->ChanceOfScore())
    , m_Sought(sought)
    , m_First(Along(0, start))
    , m_Certainties(sought.size())
  {}

  /** Each gives whether the views then agree beyond chance. */
  bool
  ClimbFirst()
  {
    m_First.Climb(guess[m_Sought[0].which], Step(0), 2);
    return TakePeak();
  }
  bool
  ScanFirst(std::size_t steps)
  {
    m_First.Scan(steps);
    m_First.Climb(m_First.Peak().first, std::min(Step(0), Width(0) / static_cast<double>(steps)), 2);
    return TakePeak();
  }

  [[nodiscard]] std::size_t
  StepsOfScan() const
  {
    return std::clamp(static_cast<std::size_t>(Ceil(Width(0) / Step(0))), FewestSteps, MostSteps);
  }

  /** Moves each further unknown along the ridge on which the first is at its best. */
  void
  FollowRidges()
  {
    for (std::size_t k = 1; k < m_Sought.size(); ++k)
    {
      FollowRidge(k);
    }
    if (m_Sought.size() > 1)
    {
      m_First = Along(0, guess);
      ClimbFirst();
    }
  }

  /** The waves' own agreement, or from one side the image's sharpness, has a narrower peak than the envelopes'
   * agreement. But a phase of the electronics moves the one, and the other has false peaks. So they only decide within
   * what the envelopes leave open. */
  void
  PolishFirst(bool opposite)
  {
    const Unknown which = m_Sought[0].which;
    const double  open = (opposite ? 0.5 : 1.0) * m_First.HalfWidth(Tolerance());
    Profile       waves = ProfileOf(0, [&](double x) {
      const Guess own = guess.With(which, x);
      return opposite ? trial->WaveScore(own) : Sharpness(trial->Images(own));
    });
    waves.Climb(guess[which], opposite ? 0.25 * Step(0) : std::max(0.5 * open, 0.25 * Step(0)), 2);
    if (const double peak = waves.Peak().first; std::abs(peak - guess[which]) < open)
    {
      guess = guess.With(which, peak);
    }
  }

  [[nodiscard]] double
  Clearance() const
  {
    return chance.Clearance(score);
  }

  [[nodiscard]] Found
  Result() const
  {
    Found       found{ guess, Clearance() > 1.0, trial->band, score, chance, m_Certainties, m_First.known };
    Certainty & first = found.certainties[0];
    first.uncertainty = std::hypot(first.uncertainty, m_First.HalfWidth(Tolerance()));
    const double height = score - chance.mean;
    first.rival = m_First.Rival(chance.mean + RivalHeight * height, chance.mean + RivalDip * height);
    const double path = std::abs(trial->Lever(Unknown::SoundSpeed)) * guess[Unknown::SoundSpeed];
    for (std::size_t k = 0; k < m_Sought.size(); ++k)
    {
      Certainty & own = found.certainties[k];
      const auto & [which, range] = m_Sought[k];
      own.atEnd = std::min(guess[which] - range.low, range.high - guess[which]) < 0.01 * Width(k);
      const double vague = own.uncertainty * std::abs(trial->Lever(which)) / (VagueShare * path);
      own.confidence = ConfidenceOf(Clearance()) / (1.0 + Square(vague));
      own.confidence *= (own.atEnd ? 0.1 : 1.0) * (own.rival ? 0.3 : 1.0) * (own.tradesOff ? 0.3 : 1.0);
    }
    return found;
  }

  std::unique_ptr<Trial> trial;
  Guess                  guess;
  Chance                 chance;
  double                 score = 0.0;

private:
  [[nodiscard]] double
  Step(std::size_t k) const
  {
    return std::min(PathStep / trial->band / std::abs(trial->Lever(m_Sought[k].which)), 0.25 * Width(k));
  }

  [[nodiscard]] double
  Width(std::size_t k) const
  {
    return m_Sought[k].range.high - m_Sought[k].range.low;
  }

  [[nodiscard]] double
  Tolerance() const
  {
    return ModelTolerance * std::abs(score - chance.mean) + 0.5 * chance.spread;
  }

  [[nodiscard]] Profile
  ProfileOf(std::size_t k, const std::function<double(double)> & function) const
  {
    const Unknown which = m_Sought[k].which;
    return { function, [which, any = guess](double x) { return any.With(which, x)[which]; }, m_Sought[k].range };
  }

  /** The agreement along one unknown, with the others held. */
  [[nodiscard]] Profile
  Along(std::size_t k, const Guess & held) const
  {
    return ProfileOf(
      k, [own = trial.get(), held, which = m_Sought[k].which](double x) { return own->Score(held.With(which, x)); });
  }

  bool
  TakePeak()
  {
    guess = guess.With(m_Sought[0].which, m_First.Peak().first);
    score = m_First.Peak().second;
    return Clearance() > 1.0;
  }

  void
  FollowRidge(std::size_t k)
  {
    const Unknown first = m_Sought[0].which;
    const Unknown which = m_Sought[k].which;
    // The first unknown at each value of this one. A new one is foreseen from the nearest two, or else by the levers.
    std::map<double, double> ridge{ { guess[which], guess[first] } };
    double                   slope = IsOval(which) || IsOval(first) ? 0.0 : -trial->Lever(which) / trial->Lever(first);
    Profile                  best = ProfileOf(k, [&](double x) {
      const auto nearest = *std::min_element(ridge.begin(), ridge.end(), [x](const auto & a, const auto & b) {
        return std::abs(a.first - x) < std::abs(b.first - x);
      });
      Profile    inner = Along(0, guess.With(which, x));
      inner.Climb(nearest.second + slope * (x - nearest.first), 0.5 * Step(0), 1);
      ridge[x] = inner.Peak().first;
      // A point off the ridge, or at the end of the first's range, says nothing of its direction.
      const bool onRidge = inner.Peak().second > score - Tolerance() && ridge[x] > m_Sought[0].range.low &&
                           ridge[x] < m_Sought[0].range.high;
      slope =
        onRidge && std::abs(x - nearest.first) > Step(k) ? (ridge[x] - nearest.second) / (x - nearest.first) : slope;
      return inner.Peak().second;
    });
    const double             start = guess[which];
    best.known[start] = score;
    // A ridge is far longer than a peak is wide.
    best.Climb(start, IsOval(which) || IsOval(first) ? Step(k) : std::max(Step(k), Width(k) / 12.0), 3);

    // Along a level ridge, the value that was there stays.
    constexpr double LeastGain = 0.1; // of the tolerance
    if (best.Peak().second - score > LeastGain * Tolerance())
    {
      guess = guess.With(which, best.Peak().first).With(first, ridge.at(best.Peak().first));
      score = best.Peak().second;
    }
    for (double apart = Step(k), peak = best.Peak().first; apart < Width(k); apart *= 3.0)
    {
      if (std::max(best.At(peak - apart), best.At(peak + apart)) < score - Tolerance())
      {
        break;
      }
    }
    Profile held = Along(k, guess);
    held.known[guess[which]] = score;
    held.At(guess[which] - Step(k));
    held.At(guess[which] + Step(k));
    Certainty & own = m_Certainties[k];
    own.uncertainty = best.HalfWidth(Tolerance());
    own.tradesOff = own.uncertainty > TradeOffInflation * held.HalfWidth(Tolerance()) && slope != 0.0;
    m_Certainties[0].tradesOff = m_Certainties[0].tradesOff || own.tradesOff;
    m_Certainties[0].uncertainty = std::hypot(m_Certainties[0].uncertainty, slope * own.uncertainty);
  }

  const std::vector<Sought> & m_Sought;
  Profile                     m_First;
  std::vector<Certainty>      m_Certainties;
};

std::vector<double>
Bands(const Acquisition & acquisition, const Grid & region)
{
  const double        highest = HighestBand(acquisition);
  const double        fewest = region.dimension == 2 ? FewestPixels : FewestVoxels;
  std::vector<double> bands{ std::min(BandPixel * (fewest - 1.0) / LongestSide(region), 0.5 * highest) };
  while (2.0 * bands.back() <= highest)
  {
    bands.push_back(2.0 * bands.back());
  }
  return bands;
}
} // namespace

double
ConfidenceOf(double clearance)
{
  return clearance > 1.0 ? 1.0 - 1.0 / Square(clearance) : 0.0;
}

std::size_t
WindowPoints(unsigned dimension)
{
  return dimension == 2 ? 192 : 32;
}

Found
Search(const Acquisition &         acquisition,
       const Evidence &            evidence,
       const Grid &                region,
       const std::vector<Sought> & sought,
       Effort                      effort,
       const Workers &             workers)
{
  const std::vector<double>   bands = Bands(acquisition, region);
  const std::size_t           points = WindowPoints(region.dimension);
  std::unique_ptr<BandSearch> decided; // the band that says most
  bool                        clear = false;
  Guess                       guess(acquisition);
  for (std::size_t n = 0; n < bands.size(); ++n)
  {
    const bool whole =
      LongestSide(region) * bands[n] / BandPixel < static_cast<double>(effort == Effort::Rough ? points / 2 : points);
    if (clear && effort == Effort::Rough && !whole)
    {
      break;
    }
    auto trial = std::make_unique<Trial>(acquisition, evidence, region, bands[n], points, sought, guess, workers);
    if (clear && trial->shareInWindow < LeastShareInWindow)
    {
      break;
    }
    auto       search = std::make_unique<BandSearch>(std::move(trial), sought, guess);
    const bool scans = !clear || search->StepsOfScan() <= CheapSteps;
    const bool agrees = (clear && search->ClimbFirst()) || (scans && search->ScanFirst(search->StepsOfScan()));
    workers.Report((static_cast<double>(n) + 0.5) / static_cast<double>(bands.size()));
    if (clear && !agrees)
    {
      break;
    }
    if (agrees)
    {
      search->FollowRidges();
      guess = search->guess;
    }
    // A peak is as much narrower as its band is higher.
    const auto worth = [agrees](const BandSearch & own) { return own.Clearance() * (agrees ? own.trial->band : 1.0); };
    if (!decided || agrees != clear || worth(*search) > worth(*decided))
    {
      decided = std::move(search);
    }
    clear = agrees;
    workers.Report((static_cast<double>(n) + 1.0) / (static_cast<double>(bands.size()) + 0.5));
  }
  if (effort == Effort::Full)
  {
    decided->ScanFirst(FewestSteps);
    // The envelopes fix well enough what acts on the whole path, and the curve of a sound speed is to peak at its
    // result.
    const bool    opposite = evidence.sectors.opposite;
    const Unknown first = sought[0].which;
    if (clear && sought.size() == 1 && (first == Unknown::TissueSpeed || (!opposite && first != Unknown::SoundSpeed)))
    {
      decided->PolishFirst(opposite);
    }
  }
  Found found = decided->Result();
  if (!found.clear && sought[0].which != Unknown::SoundSpeed)
  {
    found.best = Guess(acquisition);
  }
  workers.Report(1.0);
  return found;
}
} // namespace itk::pat
