// One band of a scan on one window, ready to judge guesses.
#pragma once

#include "calibrate/Agreement.h"
#include "calibrate/Evidence.h"
#include "calibrate/Guess.h"

namespace itk::pat
{
/** What a measure gives for traces that share no source. */
struct Chance
{
  double mean = 0.0;
  double spread = 0.0;
  double margin = 0.0; /**< Noise alone exceeds the mean by this in about one search of a thousand. */

  /** Above 1, a value stands clear of chance. */
  [[nodiscard]] double
  Clearance(double value) const
  {
    return margin > 0.0 ? (value - mean) / margin : 0.0;
  }
};

/** The longest side of the box that a grid's points span, in mm. */
double
LongestSide(const Grid & grid);

/** The highest band that an acquisition's samples hold whole. */
double
HighestBand(const Acquisition & acquisition);

class Trial
{
public:
  /** The window is the region at the band's spacing or, if that takes more than `mostPoints` along an axis, the part of
   * it that holds the most signal by the guess `start`. The acquisition and the evidence must outlive it. */
  Trial(const Acquisition &         acquisition,
        const Evidence &            evidence,
        const Grid &                region,
        double                      band,
        std::size_t                 mostPoints,
        const std::vector<Sought> & sought,
        const Guess &               start,
        const Workers &             workers);

  [[nodiscard]] AnalyticImages
  Images(const Guess & guess) const;

  [[nodiscard]] double
  Score(const Guess & guess) const
  {
    return Agreement(m_Evidence.sectors, Images(guess), m_Weights, m_Workers);
  }

  /** WaveAgreement(), for opposite views. */
  [[nodiscard]] double
  WaveScore(const Guess & guess) const;

  /** The same for the stated acquisition with other delays, which lie about the window. With a `gradient`, it
   * sets that to the derivative by them. */
  double
  WaveScore(const DelayTable & delays, DelayTable * gradient) const;

  /** Of Score(), and of the moment of MostPositivePhase(). */
  [[nodiscard]] Chance
  ChanceOfScore() const;
  [[nodiscard]] Chance
  ChanceOfMoment() const;

  /** By how many mm a unit more of an unknown lengthens the typical path. An oval lengthens as many as it shortens, and
   * this is the typical size of that. */
  [[nodiscard]] double
  Lever(Unknown which) const;

  /** Those of the images' pixels; none if all count fully. */
  [[nodiscard]] const std::vector<float> &
  Weights() const
  {
    return m_Weights;
  }

  /** A table of zeros for WaveScore(). */
  [[nodiscard]] DelayTable
  NoDelays() const;

  const double      band;
  Grid              window;
  double            shareInWindow = 1.0; /**< Of the region's signal. */
  std::vector<Vec3> positions;           /**< The stated ones, in the sectors' order. */

private:
  /** The delays of the stated medium about a grid, and the lengths of the rays within it. */
  struct Rays
  {
    DelayTable delays;
    DelayTable chords;
  };

  [[nodiscard]] Rays
  Trace(const Grid & grid) const;

  [[nodiscard]] Placement
  Place(const Guess & guess, const Rays & rays) const;

  void
  MoveWindowToSignal(const Grid & region, const Guess & start);

  /** Calls take(images) for several draws of traces that share no source. */
  void
  DrawByChance(int draws, const std::function<void(const AnalyticImages &)> & take) const;

  const Acquisition & m_Acquisition;
  const Evidence &    m_Evidence;
  Workers             m_Workers;
  bool                m_SeeksTissue;
  bool                m_Magnifies;
  BandImager          m_Imager;
  BandImager::Tables  m_Real;
  BandImager::Tables  m_Imaginary;
  Rays                m_Rays;
  std::vector<float>  m_Weights;
};
} // namespace itk::pat
