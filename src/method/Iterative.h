// The fully discrete model: fits simulated waves to the data, for any detectors and transducers.
#pragma once

#include "method/Finishing.h"
#include "method/Survey.h"

namespace itk::pat
{
/** Fits the true forward model to the data. Planned once; an instance serves one caller at a time. */
class Iterative
{
public:
  /** With the mask, sources are confined to the inside of detectors that surround them. `outerBasis` carries the
   * sources outside the grid, and must interpolate. */
  Iterative(const Acquisition &    acquisition,
            const Basis &          basis,
            Basis                  outerBasis,
            const Grid &           grid,
            const MethodSettings & settings,
            const Workers &        workers);

  /** Without a regularization: conjugate gradients on the normal equations of sum (W c - g)^2, from zero, as in the
   * paper. With one: see LatticeFit::SolveRegularized(), with pixel values as the unknowns.
   * The grid may be any part of the object: see Scout and Survey. With `analytic`, the frames are the real and the
   * imaginary parts of analytic images, in turn. */
  void
  Apply(const Batch & batch, bool analytic, const Workers & workers);

private:
  /** Unless it `scouts`, the sources outside the lattice are taken to lie where they did in the last frame. */
  ImageReport
  Solve(const Frame &             frame,
        bool                      scouts,
        const StopRule &          rule,
        const IterationObserver & observer,
        const Workers &           workers);

  /** Fits the lattice as if it held every source. If the scout sees others, it gives up and returns their box. */
  std::optional<Box>
  FitAlone(const Frame &             frame,
           Scout &                   scout,
           const StopRule &          rule,
           const IterationObserver & observer,
           ImageReport &             report,
           const Workers &           workers);

  /** Fits the lattice to what the sources outside it leave of the traces. */
  ImageReport
  FitAmongOthers(const Survey &            survey,
                 float *                   image,
                 const StopRule &          rule,
                 const IterationObserver & observer,
                 const Workers &           workers);

  ImageReport
  Fit(const float *             traces,
      Pixels &                  values,
      const StopRule &          rule,
      const IterationObserver & observer,
      const Workers &           workers);

  void
  Draw(Pixels values, float * image, const Workers & workers) const;

  Basis               m_Basis;
  Basis               m_OuterBasis;
  RegularizationTerms m_Regularization;
  Grid                m_Grid;
  std::optional<Ball> m_Enclosure;
  LatticeFit          m_Fit;
  Surroundings        m_Surroundings;
  std::optional<Box>  m_Sources; /**< What the scout saw last. */
};
} // namespace itk::pat
