#include "fourier/SlabTransform.h"

#include "fourier/Window.h"

#include "itk_eigen.h"
#include ITK_EIGEN(Core)

namespace itk::pat
{
namespace
{
using Pair = Harmonics::Pair;
using Wave = Harmonics::Wave;

/** A wave's four numbers, which the window's weights serve alike, as one vector. */
using Lanes = Eigen::Array4f;

Eigen::Map<Lanes>
LanesOf(Wave & wave)
{
  return Eigen::Map<Lanes>(reinterpret_cast<float *>(&wave));
}

/** In 3D a spectrum is divided by its wavenumber, so 0 is approached no closer than this many of the window's parts. */
constexpr int LeastPosition = Window::Parts / 64;

/** Positions are rounded in single precision, by less than this share of a step. */
constexpr double Slack = 0.01;

/** The steps from a position's floor to its last tap. */
constexpr double After = Window::Taps - 1 - Window::Before;
} // namespace

Harmonics
HarmonicsOfPoints(const FourierLayout & layout, unsigned axis)
{
  // Each harmonic but the first stands for both signs of its wavenumber.
  const FourierLayout::Axis & own = layout.axes[axis];
  std::vector<double>         factors(static_cast<std::size_t>(own.harmonics));
  for (std::size_t m = 0; m < factors.size(); ++m)
  {
    const double blur = layout.isAligned ? 1.0 : Window::Gain(own.Wavenumber(m) * own.points.step);
    factors[m] = (m == 0 ? 1.0 : 2.0) / (own.period * blur);
  }
  return { own.points, own.period, factors };
}

Harmonics
HarmonicsOfDetectors(const FourierLayout & layout, unsigned axis)
{
  const FourierLayout::Axis & own = layout.axes[axis];
  return { own.detectors, own.period, std::vector<double>(static_cast<std::size_t>(own.harmonics), 1.0) };
}

SlabTransform::Scratch::Scratch(const SlabTransform & transform)
  : rows(transform.m_Rows)
  , y(transform.m_Y)
  , z(transform.m_Z)
  , byLength(transform.m_HarmonicsY * (Window::Before + transform.m_Wavenumbers))
  , byDepth(transform.m_HarmonicsY * transform.m_HarmonicsZ)
  , columns(transform.m_Layout.axes[1].points.count * transform.m_HarmonicsZ)
  , depths(transform.m_HarmonicsY)
  , positions(transform.m_HarmonicsZ)
  , scales(transform.m_HarmonicsZ, 1.0F)
{}

SlabTransform::SlabTransform(const FourierLayout & layout)
  : m_Layout(layout)
  , m_Wavenumbers(static_cast<std::size_t>(layout.wavenumbers))
  , m_HarmonicsY(static_cast<std::size_t>(layout.axes[1].harmonics))
  , m_HarmonicsZ(static_cast<std::size_t>(layout.axes[2].harmonics))
  , m_Rows(HarmonicsOfDetectors(layout, 1))
  , m_Y(HarmonicsOfPoints(layout, 1))
  , m_Z(HarmonicsOfPoints(layout, 2))
  , m_SquaresZ(m_HarmonicsZ)
{
  for (std::size_t l = 0; l < m_HarmonicsZ; ++l)
  {
    m_SquaresZ[l] = static_cast<float>(Square(InSteps(2, l)));
  }
}

double
SlabTransform::InSteps(unsigned axis, std::size_t harmonic) const
{
  return static_cast<double>(harmonic) * m_Layout.radialPeriod / m_Layout.axes[axis].period;
}

std::size_t
SlabTransform::First(std::size_t harmonic) const
{
  return std::max<Offset>(Floor(InSteps(0, harmonic) - Slack) - Window::Before, 0) / 2 * 2;
}

std::size_t
SlabTransform::Depths() const
{
  return 2 * DivideUp(m_Layout.axes[2].points.count, 2);
}

std::size_t
SlabTransform::CountDepths(std::size_t harmonic, Scratch & scratch) const
{
  const double band = m_Layout.band * m_Layout.radialPeriod / (2.0 * Pi);
  for (std::size_t row = 0; row < m_HarmonicsY; ++row)
  {
    const double rest = Square(band) - Square(InSteps(0, harmonic)) - Square(InSteps(1, row));
    if (rest < 0.0)
    {
      return row;
    }
    scratch.depths[row] = std::min<std::size_t>(Floor(std::sqrt(rest) / InSteps(2, 1)) + 1, m_HarmonicsZ);
  }
  return m_HarmonicsY;
}

std::size_t
SlabTransform::RowsAtLength(std::size_t harmonic, std::size_t j, std::size_t rows) const
{
  if (rows == 1)
  {
    return 1;
  }
  const double rest = Square(static_cast<double>(j) + After + Slack) - Square(InSteps(0, harmonic));
  return std::min<std::size_t>(Floor(std::sqrt(std::max(rest, 0.0)) / InSteps(1, 1)) + 1, rows);
}

void
SlabTransform::Locate(std::size_t harmonic, std::size_t row, Scratch & scratch) const
{
  const auto    lateral = static_cast<float>(Square(InSteps(0, harmonic)) + Square(InSteps(1, row)));
  const bool    divides = m_Layout.dimension == 3;
  const auto    least = static_cast<float>(divides ? LeastPosition : 0);
  const auto    perPart = static_cast<float>(Window::Parts * m_Layout.radialPeriod / (2.0 * Pi));
  const float * squares = m_SquaresZ.data();
  int *         positions = scratch.positions.data();
  float *       scales = scratch.scales.data();
  for (std::size_t l = 0, count = scratch.depths[row]; l < count; ++l)
  {
    const float parts = Window::Parts * std::sqrt(lateral + squares[l]) + 0.5F;
    positions[l] =
      static_cast<int>(parts > least ? parts : least); // NOLINT(bugprone-incorrect-roundings): it is positive
  }
  for (std::size_t l = 0, count = divides ? scratch.depths[row] : 0; l < count; ++l)
  {
    scales[l] = perPart / static_cast<float>(positions[l]);
  }
}

Wave *
SlabTransform::Lengths(std::size_t row, Scratch & scratch) const
{
  return &scratch.byLength[row * (Window::Before + m_Wavenumbers) + Window::Before];
}

Slab
SlabTransform::Apply(std::size_t harmonic, const Slab & spectra, Scratch & scratch) const
{
  const std::size_t first = First(harmonic);
  const std::size_t width = m_Wavenumbers - first;
  const std::size_t rows = CountDepths(harmonic, scratch);
  for (std::size_t j = first; j < m_Wavenumbers; ++j)
  {
    m_Rows.Analyze([&](std::size_t y) { return spectra[y * width + j - first]; },
                   RowsAtLength(harmonic, j, rows),
                   [&](std::size_t row, const Wave & wave) { Lengths(row, scratch)[j] = wave; },
                   scratch.rows);
  }

  // The hot loop: each wave vector reads the spectrum at its length. Below 0 that is odd in 3D, and even in 2D.
  const Window & window = Window::Get();
  const float    parity = m_Layout.dimension == 3 ? -1.0F : 1.0F;
  for (std::size_t row = 0; row < rows; ++row)
  {
    Wave * lengths = Lengths(row, scratch);
    Wave * depths = &scratch.byDepth[row * m_HarmonicsZ];
    for (Offset j = 1; j <= Window::Before; ++j)
    {
      LanesOf(lengths[-j]) = parity * LanesOf(lengths[j]);
    }
    Locate(harmonic, row, scratch);
    for (std::size_t l = 0, count = scratch.depths[row]; l < count; ++l)
    {
      const unsigned          position = scratch.positions[l];
      const Window::Weights & weights = window.At(position % Window::Parts);
      Wave *                  taps = lengths + position / Window::Parts - Window::Before;
      Lanes                   sum = weights[0] * LanesOf(taps[0]);
      for (Offset tap = 1; tap < Window::Taps; ++tap)
      {
        sum += weights[tap] * LanesOf(taps[tap]);
      }
      LanesOf(depths[l]) = scratch.scales[l] * sum;
    }
  }

  const std::size_t deepest = rows > 0 ? scratch.depths[0] : 0;
  for (std::size_t l = 0, count = rows; l < deepest; ++l)
  {
    while (scratch.depths[count - 1] <= l)
    {
      --count;
    }
    m_Y.Synthesize([&](std::size_t row) { return scratch.byDepth[row * m_HarmonicsZ + l]; },
                   count,
                   [&](std::size_t y, const Pair & value) { scratch.columns[y * m_HarmonicsZ + l] = value; },
                   scratch.y);
  }
  Slab image(m_Layout.axes[1].points.count * Depths());
  for (std::size_t y = 0; y < m_Layout.axes[1].points.count; ++y)
  {
    const Pair * column = &scratch.columns[y * m_HarmonicsZ];
    Pair *       values = &image[y * Depths()];
    m_Z.Synthesize(
      [&](std::size_t l) {
        return Wave{ column[l], {} };
      },
      deepest,
      [&](std::size_t z, const Pair & value) { values[z] = value; },
      scratch.z);
  }
  return image;
}

Slab
SlabTransform::ApplyTransposed(std::size_t harmonic, const Slab & image, Scratch & scratch) const
{
  const std::size_t rows = CountDepths(harmonic, scratch);
  const std::size_t deepest = rows > 0 ? scratch.depths[0] : 0;
  for (std::size_t y = 0; y < m_Layout.axes[1].points.count; ++y)
  {
    Pair *       column = &scratch.columns[y * m_HarmonicsZ];
    const Pair * values = &image[y * Depths()];
    m_Z.Analyze([&](std::size_t z) { return values[z]; },
                deepest,
                [&](std::size_t l, const Wave & wave) { column[l] = wave.cosine; },
                scratch.z);
  }
  for (std::size_t l = 0, count = rows; l < deepest; ++l)
  {
    while (scratch.depths[count - 1] <= l)
    {
      --count;
    }
    m_Y.Analyze([&](std::size_t y) { return scratch.columns[y * m_HarmonicsZ + l]; },
                count,
                [&](std::size_t row, const Wave & wave) { scratch.byDepth[row * m_HarmonicsZ + l] = wave; },
                scratch.y);
  }

  const Window &    window = Window::Get();
  const float       parity = m_Layout.dimension == 3 ? -1.0F : 1.0F;
  const std::size_t first = First(harmonic);
  for (std::size_t row = 0; row < rows; ++row)
  {
    Wave * lengths = Lengths(row, scratch);
    Wave * depths = &scratch.byDepth[row * m_HarmonicsZ];
    std::fill(lengths + first - Window::Before, lengths + m_Wavenumbers, Wave());
    Locate(harmonic, row, scratch);
    for (std::size_t l = 0, count = scratch.depths[row]; l < count; ++l)
    {
      const unsigned          position = scratch.positions[l];
      const Window::Weights & weights = window.At(position % Window::Parts);
      Wave *                  taps = lengths + position / Window::Parts - Window::Before;
      const Lanes             value = scratch.scales[l] * LanesOf(depths[l]);
      for (Offset tap = 0; tap < Window::Taps; ++tap)
      {
        LanesOf(taps[tap]) += weights[tap] * value;
      }
    }
    for (Offset j = 1; first == 0 && j <= Window::Before; ++j)
    {
      LanesOf(lengths[j]) += parity * LanesOf(lengths[-j]);
    }
  }

  const std::size_t width = m_Wavenumbers - first;
  Slab              spectra(m_Layout.axes[1].detectors.count * width);
  for (std::size_t j = first; j < m_Wavenumbers; ++j)
  {
    m_Rows.Synthesize([&](std::size_t row) { return Lengths(row, scratch)[j]; },
                      RowsAtLength(harmonic, j, rows),
                      [&](std::size_t y, const Pair & value) { spectra[y * width + j - first] = value; },
                      scratch.rows);
  }
  return spectra;
}
} // namespace itk::pat
