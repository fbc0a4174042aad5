#pragma once

#include "gram/LatticeFilter.h"
#include "method/Response.h"
#include "trace/Attenuation.h"

namespace itk::pat
{
/** What the numbers on a grid stand for, given a generator. */
enum class GridValues
{
  Samples,      /**< Values of the function in the span that interpolates them. */
  Coefficients, /**< The c_k. */
  Orthonormal   /**< Coefficients of the orthonormalised translates, scaled to be local means of the function. */
};

/** The matrix W from the numbers on a grid to traces, and its transpose. An instance serves one caller at a time. */
class ForwardModel
{
public:
  /** Without a generator, the numbers are samples of a band-limited function. */
  ForwardModel(const Acquisition & acquisition,
               const Basis *       basis,
               GridValues          values,
               const Grid &        grid,
               unsigned            refinement,
               const Workers &     workers);

  void
  Apply(const float * image, float * traces, const Workers & workers);

  void
  ApplyTransposed(const float * traces, float * image, const Workers & workers);

  [[nodiscard]] ProjectorKind
  UsedProjector() const
  {
    return m_Waves.UsedProjector();
  }

private:
  Grid                           m_Grid;
  Response                       m_Response;
  WaveOperator                   m_Waves;
  std::vector<float>             m_Factors; /**< Of each point's source, in a medium. */
  std::optional<Attenuation>     m_Losses;
  std::optional<Attenuation>     m_LossesTransposed;
  std::unique_ptr<LatticeFilter> m_ToCoefficients;
};
} // namespace itk::pat
