// The radial sums for detectors on an even line or raster, in N log N steps.
//
// Each detector adds its filtered trace q(|x - z|), which is a convolution along the array. So the image's transform at
// a wave vector is that of q at its length, summed over the detectors by FFT. Wavenumbers beyond the Nyquist limit of
// the detectors or the grid are kept, and no wave wraps round, so the result is that of the radial sums, aliases and
// all.
#pragma once

#include "fourier/SlabTransform.h"
#include "fourier/TraceSpectra.h"

namespace itk::pat
{
class FourierProjector : public Projector
{
public:
  FourierProjector(const Recording & recording, const RadialSource & source, const Grid & grid, FourierLayout layout);
  FourierProjector(const FourierProjector &) = delete;
  FourierProjector &
  operator=(const FourierProjector &) = delete;

  void
  Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const override;

  void
  Project(const float * image, float * traces, const Workers & workers) const override;

private:
  /** One for each harmonic along x. */
  using Slabs = std::vector<Slab>;

  enum class Direction
  {
    ToImage,
    ToTraces
  };

  /** Between the traces and the slabs of their spectra. It reads one of the two pointers, and writes the other. */
  void
  LinkTraces(Direction direction, const float * input, float * output, Slabs & slabs, const Workers & workers) const;

  /** Replaces each slab by that of the other side. */
  void
  Transform(Direction direction, Slabs & slabs, const Workers & workers) const;

  /** Between the slabs of the image and the layout's points. */
  void
  SumAlongX(const Slabs & slabs, float * values, const Workers & workers) const;
  void
  AnalyzeAlongX(const float * values, Slabs & slabs, const Workers & workers) const;

  /** The number of the layout's points. */
  [[nodiscard]] std::size_t
  Points() const;

  FourierLayout            m_Layout;
  Grid                     m_Grid;
  bool                     m_IsOblique; /**< Each term is multiplied by the height above the detectors. */
  TraceSpectra             m_Spectra;
  SlabTransform            m_Slabs;
  Harmonics                m_Detectors; /**< This and the next are along x. */
  Harmonics                m_Points;
  std::vector<std::size_t> m_Firsts; /**< SlabTransform::First() of each slab. */
};
} // namespace itk::pat
