// Looks for sources outside a lattice, in what a fit of that lattice leaves of one frame's traces.
#pragma once

#include "acquisition/TraceFacts.h"
#include "method/LatticeFit.h"
#include "method/Surroundings.h"

#include <optional>

namespace itk::pat
{
/** Backprojects the residual to everywhere. A source outside comes into focus there. Noise and the errors of the model
 * do not: they are as strong inside the lattice, or as strong when the traces are scrambled. */
class Scout
{
public:
  /** The surroundings must outlive it. */
  Scout(const Surroundings & surroundings, const float * traces, const Workers & workers);

  [[nodiscard]] const SignalBand &
  Band() const
  {
    return m_Band;
  }

  /** If there are sources outside `fitted`: a box that holds the region and the brighter of them. */
  [[nodiscard]] std::optional<Box>
  Look(const Grid & fitted, const Pixels & residual, const Workers & workers);

  /** The same after a better fit. It looks only if the residual could harm the region. */
  [[nodiscard]] std::optional<Box>
  LookAgain(const Grid & fitted, const Pixels & residual, const Workers & workers);

  /** Whether the residual of the last look held enough, beside its noise, to harm the region. */
  [[nodiscard]] bool
  SawHarm() const;

  /** Looks again after a longer fit, unless that has explained what the last look saw. */
  [[nodiscard]] std::optional<Box>
  Confirm(const Grid & fitted, const Pixels & residual, const Workers & workers);

private:
  /** What of a residual's energy is no noise. */
  [[nodiscard]] double
  Unexplained(double residualEnergy) const;

  [[nodiscard]] Pixels
  Focus(Pixels traces, const Workers & workers);

  [[nodiscard]] Box
  BoxOfSources(const Pixels & image, const Mask & outside) const;

  const Surroundings & m_Surroundings;
  double               m_Energy;          /**< Of the traces. */
  double               m_Explained = 0.0; /**< The part of it that was not in the residual of the last look. */
  SignalBand           m_Band;
  Grid                 m_Grid;
  Mask                 m_Possible;
  ForwardModel         m_Model;
};
} // namespace itk::pat
