// Interpolation between samples of a band-limited function, by a short window whose blur is divided out beforehand.
#pragma once

#include "core/Math.h"

#include <array>

namespace itk::pat
{
/** The Kaiser-Bessel window. Its error is about 2e-4 at the edge of the band, and less within. */
class Window
{
public:
  static constexpr Offset Taps = 6;

  /** The taps of a position begin this many samples before its floor. */
  static constexpr Offset Before = Taps / 2 - 1;

  /** The samples must be this much denser than the band demands. */
  static constexpr double Oversampling = 1.25;

  /** Positions are counted in such parts of a sample, which shifts a phase by less than 3e-4. */
  static constexpr int Parts = 4096;

  using Weights = std::array<float, Taps>;

  static const Window &
  Get();

  [[nodiscard]] const Weights &
  At(int part) const
  {
    return m_Weights[part];
  }

  /** The factor by which it weakens a wave of so many radians per sample. */
  static double
  Gain(double radians);

private:
  Window();

  std::vector<Weights> m_Weights;
};
} // namespace itk::pat
