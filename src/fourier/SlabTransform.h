// The heart of the Fourier projector: for one wavenumber along x, from the detectors' spectra to the grid's y and z.
#pragma once

#include "fourier/FourierLayout.h"
#include "fourier/Harmonics.h"

namespace itk::pat
{
/** The cosine's and the sine's share of one harmonic along x. It is [row of detectors][wavenumber, from First() on] on
 * the side of the traces, and [y][z, up to Depths()] on that of the image. */
using Slab = std::vector<Harmonics::Pair>;

/** The harmonics that an axis of the grid, or of the box around it, is summed from. */
Harmonics
HarmonicsOfPoints(const FourierLayout & layout, unsigned axis);

/** Those that the detectors along an axis are analysed into. */
Harmonics
HarmonicsOfDetectors(const FourierLayout & layout, unsigned axis);

/** Planned once; any number of threads may apply it, each with scratch of its own. */
class SlabTransform
{
public:
  struct Scratch
  {
    explicit Scratch(const SlabTransform & transform);

    Harmonics::Scratch           rows;
    Harmonics::Scratch           y;
    Harmonics::Scratch           z;
    std::vector<Harmonics::Wave> byLength;  /**< [harmonic along y][wavenumber] */
    std::vector<Harmonics::Wave> byDepth;   /**< [harmonic along y][harmonic along z] */
    std::vector<Harmonics::Pair> columns;   /**< [y][harmonic along z] */
    std::vector<std::size_t>     depths;    /**< How many harmonics along z each along y has within the band. */
    std::vector<int>             positions; /**< Those of one such row among the wavenumbers, in the window's parts. */
    std::vector<float>           scales;
  };

  /** The layout must outlive it. */
  explicit SlabTransform(const FourierLayout & layout);

  /** The first of a trace's wavenumbers that a harmonic along x needs. It is even. */
  [[nodiscard]] std::size_t
  First(std::size_t harmonic) const;

  /** The points along z, made even. */
  [[nodiscard]] std::size_t
  Depths() const;

  [[nodiscard]] Slab
  Apply(std::size_t harmonic, const Slab & spectra, Scratch & scratch) const;

  [[nodiscard]] Slab
  ApplyTransposed(std::size_t harmonic, const Slab & image, Scratch & scratch) const;

private:
  /** Fills scratch.depths, and gives the number of harmonics along y that have any. */
  std::size_t
  CountDepths(std::size_t harmonic, Scratch & scratch) const;

  /** How many of those need a trace's j-th wavenumber. */
  [[nodiscard]] std::size_t
  RowsAtLength(std::size_t harmonic, std::size_t j, std::size_t rows) const;

  /** Fills scratch.positions and scratch.scales. */
  void
  Locate(std::size_t harmonic, std::size_t row, Scratch & scratch) const;

  /** The part of scratch.byLength for one harmonic along y, at the wavenumber 0. The window reads a few before that. */
  [[nodiscard]] Harmonics::Wave *
  Lengths(std::size_t row, Scratch & scratch) const;

  /** The wavenumber of a harmonic along an axis, in steps of a trace's spectrum. */
  [[nodiscard]] double
  InSteps(unsigned axis, std::size_t harmonic) const;

  const FourierLayout & m_Layout;
  std::size_t           m_Wavenumbers;
  std::size_t           m_HarmonicsY;
  std::size_t           m_HarmonicsZ;
  Harmonics             m_Rows;
  Harmonics             m_Y;
  Harmonics             m_Z;
  std::vector<float>    m_SquaresZ; /**< Of InSteps(). */
};
} // namespace itk::pat
