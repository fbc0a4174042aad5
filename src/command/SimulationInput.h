// What `simulate` is given: a built-in phantom, a table of sources, or an image.
#pragma once

#include "command/ScanSetup.h"
#include "itkAnalyticPhantom.h"

namespace itk::pat
{
/** What is to be simulated: shapes, or pixels on a grid. */
class SimulationInput
{
public:
  explicit SimulationInput(CommandContext & context);

  /** 3 if it needs a 3D model; 2 for a flat image; else 0. */
  [[nodiscard]] unsigned
  Dimension() const;

  /** Gives it its place, its grid and, if it has no closed form, its pixels. */
  void
  Place(CommandContext & context, const ScanSetup & setup);

  /** A copy with each source, or the image, multiplied by its factor. */
  [[nodiscard]] SimulationInput
  Scaled(const std::vector<double> & factors) const;

  [[nodiscard]] double
  FarthestFrom(const Vec3 & detector) const;

  AnalyticPhantom::Pointer phantom; /**< Null if it has no closed form. */
  Grid                     grid;
  std::vector<float>       pixels;

private:
  [[nodiscard]] std::vector<AnalyticPhantom::Source>
  Sources() const
  {
    return phantom ? phantom->GetSources() : std::vector<AnalyticPhantom::Source>();
  }

  std::string                m_BuiltIn;
  std::optional<PlacedArray> m_Array; /**< Its values go to `pixels`. */
  bool                       m_IsSlice = false;
};
} // namespace itk::pat
