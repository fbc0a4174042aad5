// Images of one band of wavenumbers, one for each sector, for any guess at where the detectors are and how late the
// sound comes. The traces are filtered once; a guess only changes where their tables are read.
#pragma once

#include "acquisition/Acquisition.h"
#include "calibrate/Sectors.h"
#include "radial/Tabulator.h"

namespace itk::pat
{
/** The band b is (k / b)^2 exp(-(k / b)^2). This over b is the coarsest spacing that holds it. */
constexpr double BandPixel = 1.2;

using SectorImages = std::vector<std::vector<float>>;

/** A guess, in the terms of the hot loops: a path is scale |x - z_i| + delay_i(x). */
struct Placement
{
  std::vector<Vec3> positions; /**< In the sectors' order. */
  double            scale = 1.0;
  DelayTable        delays; /**< In mm, about the grid that is imaged. */
};

class BandImager
{
public:
  /** The filtered traces of all detectors. */
  using Tables = std::vector<float>;

  /** What the guesses may do to a path. */
  struct Leeway
  {
    Interval scale{ 1.0, 1.0 };
    Interval shift{ 0.0, 0.0 }; /**< In mm. */
  };

  /** `band` is in rad/mm. The grids that are imaged must lie within `region`, and be no coarser than `coarsest`. */
  BandImager(const Acquisition & acquisition,
             const Sectors &     sectors,
             double              band,
             const Grid &        region,
             double              coarsest,
             const Leeway &      leeway);

  /** The traces are in the sectors' order. */
  [[nodiscard]] Tables
  Tabulate(const std::vector<float> & traces, const Workers & workers) const;

  [[nodiscard]] SectorImages
  Image(const Tables & tables, const Placement & placement, const Grid & grid, const Workers & workers) const;

  /** The derivative of the sum over the sectors of <factor, image> by each of the placement's delays. */
  [[nodiscard]] DelayTable
  Differentiate(const Tables &       tables,
                const Placement &    placement,
                const Grid &         grid,
                const SectorImages & factors,
                const Workers &      workers) const;

private:
  /** Calls work(sector, job) for every block of the grid. */
  void
  ForEachJob(const Tables &                                             tables,
             const Placement &                                          placement,
             const Grid &                                               grid,
             const Workers &                                            workers,
             const std::function<void(std::size_t, const PathsJob &)> & work) const;

  /** The delays in table steps, held to where the tables reach. */
  [[nodiscard]] DelayTable
  InSteps(const Placement & placement, const Grid & grid) const;

  std::vector<Span> m_Members;
  Recording         m_Recording;
  double            m_Step;
  Interval          m_Paths{ HUGE_VAL, 0.0 };
  Tabulator         m_Tabulator;
};
} // namespace itk::pat
