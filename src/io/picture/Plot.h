#pragma once

#include "core/Grids.h"
#include "io/picture/Preview.h"
#include "io/picture/Raster.h"

#include <string>
#include <vector>

namespace itk::pat
{
constexpr std::array<Colour, 3> Palette{ { { 31, 119, 180 }, { 214, 95, 14 }, { 44, 140, 64 } } };

/** Round numbers within a range, about five of them. */
std::vector<double>
Ticks(const Interval & range);

/** A row of square charts with labelled axes, saved as a PNG. */
class Figure
{
public:
  explicit Figure(std::size_t charts);

  /** Draws the frame of the next chart. What follows is drawn in its coordinates. */
  void
  NextChart(const std::string & title, const std::string & xLabel, Interval x, Interval y);

  /** A chart that fits some curves, each named in its own colour. With `logarithmic`, y is shown as its log10. */
  void
  NextCurves(const std::string &                                      title,
             const std::string &                                      xLabel,
             const std::vector<double> &                              x,
             std::vector<std::pair<std::string, std::vector<double>>> curves,
             bool                                                     logarithmic);

  void
  Line(double x0, double y0, double x1, double y1, const Colour & colour);

  void
  Mark(double x, double y, int radius, const Colour & colour);

  /** Fills the chart. Where the canvas is larger, each pixel shows the value that stands out most. */
  void
  Show(const Canvas & canvas);

  void
  Save(const std::string & path) const;

private:
  [[nodiscard]] double
  Column(double x) const;
  [[nodiscard]] double
  Row(double y) const;

  Raster   m_Raster;
  Offset   m_Left;
  Interval m_X{};
  Interval m_Y{};
};
} // namespace itk::pat
