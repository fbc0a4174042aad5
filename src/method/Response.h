// Real detectors: elements of some width, and electronics with a band.
#pragma once

#include "acquisition/Acquisition.h"
#include "trace/Convolution.h"
#include "wave/WaveOperator.h"

namespace itk::pat
{
/** The linear map from the traces of ideal points to those of real detectors. */
class Response
{
public:
  /** `wavenumber` is the highest that the ideal traces hold. */
  Response(const Acquisition & acquisition, double wavenumber);

  [[nodiscard]] bool
  IsIdeal() const
  {
    return m_Shares.size() == 1 && !m_Convolution;
  }

  /** The ideal traces that are needed: of several points on each element, and over a longer time. */
  [[nodiscard]] const Recording &
  Ideal() const
  {
    return m_Ideal;
  }

  [[nodiscard]] std::size_t
  IdealSize() const
  {
    return m_Ideal.positions.size() * m_Ideal.time.count;
  }

  void
  Apply(const float * ideal, float * traces, const Workers & workers) const;

  void
  ApplyTransposed(const float * traces, float * ideal, const Workers & workers) const;

private:
  void
  PlanElements(double width, const Surface & surface, double wavenumber);

  void
  PlanConvolution(const Transducer & transducer, double interval);

  Recording                    m_Ideal;
  std::vector<float>           m_Shares; /**< Of the points on one element. */
  Convolution::Window          m_Recorded;
  std::unique_ptr<Convolution> m_Convolution;
};
} // namespace itk::pat
