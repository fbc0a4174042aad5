// The data term for an image that shows the true one through a transducer's band.
#pragma once

#include "gram/PeriodicFilter.h"
#include "regularize/Denoiser.h"
#include "surface/Enclosure.h"

#include <functional>
#include <optional>

namespace itk::pat
{
/** The gain of a blur that is the same in every direction, by the wavenumber in radians per mm. */
using RadialBlur = std::function<double(double)>;

/** Half the squared distance of blur * u from an observed image, over the blur's mean squared gain. By the isometry
 * that is the misfit of the traces. Its gradient is blur * (blur * u - observed): the symbol |h|^2, and the matched
 * filter.
 *
 * Sources just beyond the grid blur into it. So u has a margin, where nothing is observed; nor is anything outside the
 * enclosure. Planned once; an instance serves one caller at a time. */
class BlurredMisfit
{
public:
  BlurredMisfit(const RadialBlur & blur, const Grid & grid, const std::optional<Ball> & enclosure);

  /** The grid with its margin, on which u lives. */
  [[nodiscard]] const Grid &
  Domain() const
  {
    return m_Domain;
  }

  /** The blur's root mean square over the grid's frequencies. */
  [[nodiscard]] double
  TypicalGain() const
  {
    return m_TypicalGain;
  }

  /** Takes an image on the grid as the observation, and gives a first u. */
  Pixels
  Observe(const float * image, const Workers & workers);

  void
  Gradient(const Pixels & u, Pixels & gradient, const Workers & workers);

  /** Writes the part of u that lies on the grid. */
  void
  Crop(const Pixels & u, float * image) const;

private:
  /** Where a row of the grid begins in the domain. */
  [[nodiscard]] std::size_t
  RowInDomain(std::size_t row) const;

  Extent                m_Size;
  Extent                m_Margin;
  Grid                  m_Domain;
  PeriodicFilter<float> m_Box;
  std::vector<float>    m_Gains; /**< Over the typical one. */
  double                m_TypicalGain = 0.0;
  Mask                  m_Seen;     /**< On the domain. */
  Pixels                m_Observed; /**< On the domain, over the typical gain. */
};
} // namespace itk::pat
