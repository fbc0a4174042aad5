#pragma once

#include "command/ScanSetup.h"
#include "phantom/Shapes.h"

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
  Place(const Options & options, const ScanSetup & setup);

  [[nodiscard]] double
  FarthestFrom(const Vec3 & detector) const;

  std::vector<Shape> shapes;
  Grid               grid;
  std::vector<float> pixels;

private:
  std::string  m_BuiltIn;
  ArrayPointer m_Array;
};
} // namespace itk::pat
