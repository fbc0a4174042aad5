// A quick estimate of all sources, in and around a region: good enough that the outside explains its share of the data.
#pragma once

#include "method/Scout.h"

namespace itk::pat
{
/** Fits lattices from coarse to fine. The first covers all that can be heard, the others only the sources' box.
 *
 * Each hands over to the next, and the last to the region, in the same way: the new lattice starts from the image so
 * far, and its data are the waves of that start plus the residual so far. So it corrects the image where it lies, the
 * sources elsewhere keep their share of the data, and there is no seam. */
class Survey
{
public:
  /** `basis` must interpolate. The survey is non-negative if `terms` are, but for any penalty it takes total variation
   * of automatic strength. It takes up to the share `effort` of its usual steps. The surroundings must outlive it. */
  Survey(const Surroundings & surroundings, Basis basis, const RegularizationTerms & terms, double effort);

  /** `sources` is what the scout has seen in these traces. */
  void
  Run(const float * traces, Scout & scout, Box sources, const Workers & workers);

  /** What no source explains. */
  [[nodiscard]] const Pixels &
  Residual() const
  {
    return m_Estimate.residual;
  }

  /** The image, on a grid within the sources' box. */
  [[nodiscard]] Pixels
  ImageOn(const Grid & grid, const Workers & workers) const;

  /** Sets the start of a fit on such a grid, and returns its data. */
  [[nodiscard]] Pixels
  HandOver(LatticeFit & fit, Pixels & start, const Workers & workers) const;

private:
  /** Improves the estimate on a lattice. `blur` is the sigma of a Gaussian, in mm. */
  void
  Refine(const Grid & lattice, double blur, const Workers & workers);

  /** The spacing at which a box is fitted last. */
  [[nodiscard]] double
  FinestSpacing(const Box & box, const SignalBand & band) const;

  struct Estimate
  {
    Grid   lattice; /**< The last that was fitted. */
    Pixels coefficients;
    Pixels residual;
    double misfit = 0.0; /**< The share of the energy of that lattice's data that it left. */
  };

  const Surroundings & m_Surroundings;
  Basis                m_Basis;
  RegularizationTerms  m_Terms;
  double               m_Effort;
  double               m_Points; /**< That a lattice should not exceed. */
  Estimate             m_Estimate;
};
} // namespace itk::pat
