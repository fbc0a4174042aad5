// Fits a map of the medium's contrast, so that opposite views agree wave for wave.
#pragma once

#include "calibrate/Trial.h"

namespace itk::pat
{
/** The contrast is multilinear between the nodes of a coarse lattice within a body, and zero outside.
 * Its total variation is rounded off, because the ascent needs a gradient. The Denoiser's has none: it is a proximal
 * map, for convex fits. */
class MapFit
{
public:
  /** It starts from the medium's tissue speed. The map covers the part of the medium's body that lies in `grid`. The
   * evidence must outlive it. */
  MapFit(const Acquisition & acquisition, const Evidence & evidence, const Grid & grid);

  /** Starts from another fit's contrast instead. */
  void
  StartFrom(const MapFit & other);

  /** The agreement in one band: in water alone, and through the map before and after it was refined. */
  struct Gain
  {
    double water;
    double before;
    double after;
  };

  /** Refines the map in a band, by at most this many evaluations. */
  Gain
  Refine(double band, int evaluations, const Workers & workers);

  /** The highest band in which the body fits a window that is affordable, and that the samples hold well. */
  [[nodiscard]] double
  FinestBand() const;

  /** The sound speeds on the grid, in m/s. */
  [[nodiscard]] Field
  Speeds() const;

private:
  /** The contrast in the raster's cells, for values at the nodes. */
  [[nodiscard]] Field
  Raster(const std::vector<double> & nodes) const;

  Acquisition         m_Water; /**< With the body, and no speed in it. */
  const Evidence &    m_Evidence;
  Grid                m_Grid;
  Grid                m_Region; /**< The part of the grid about the body. */
  Field               m_Cover;  /**< The body's share of each cell that the rays are traced through. */
  Grid                m_Lattice;
  std::vector<double> m_Nodes;
};

/** The part of a grid that holds a box, with a margin of a tenth of that. */
Grid
RegionAbout(const Box & box, const Grid & grid);
} // namespace itk::pat
