// Finds the numbers at which the views agree best, from coarse bands to fine ones, and how well each is determined.
#pragma once

#include "calibrate/Trial.h"

#include <map>

namespace itk::pat
{
/** How well one unknown is determined. */
struct Certainty
{
  double                uncertainty = 0.0; /**< Within this, the views agree about as well. */
  double                confidence = 0.0;
  bool                  atEnd = false;     /**< Of its range. */
  bool                  tradesOff = false; /**< Another unknown makes up for most of a change in it. */
  std::optional<double> rival{};           /**< A far value that does nearly as well. */
};

struct Found
{
  Guess                    best;
  bool                     clear = false; /**< The views agree beyond chance. */
  double                   band = 0.0;    /**< That decided. */
  double                   score = 0.0;
  Chance                   chance{};
  std::vector<Certainty>   certainties{}; /**< In the order of the unknowns. */
  std::map<double, double> curve{};       /**< The agreement along the first unknown. */
};

enum class Effort
{
  Rough, /**< A step on the way: coarse bands, and no certainties. */
  Full
};

/** The first unknown is searched over its whole range. The others start from their stated values, and the first follows
 * them. Where the views do not agree beyond chance, only a sound speed is moved from its stated value. */
Found
Search(const Acquisition &         acquisition,
       const Evidence &            evidence,
       const Grid &                region,
       const std::vector<Sought> & sought,
       Effort                      effort,
       const Workers &             workers);

/** From 0 at the edge of chance towards 1. */
double
ConfidenceOf(double clearance);

/** The most points of a window along an axis, at which a guess takes some hundredths of a second. */
std::size_t
WindowPoints(unsigned dimension);
} // namespace itk::pat
