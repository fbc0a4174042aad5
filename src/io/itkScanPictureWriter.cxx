#include "itkScanPictureWriter.h"

#include "core/Quantile.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/picture/Plot.h"
#include "itkOutputStaging.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
using namespace pat;

namespace
{
/** The detectors, the first one marked, and the outline of the grid, seen along the third axis. */
void
DrawLayout(Figure & figure, const DetectorGeometry & geometry, const std::optional<Grid> & grid, unsigned up)
{
  const std::size_t detectors = geometry.GetNumberOfDetectors();
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < detectors; ++i)
  {
    points.push_back(ToVec3(geometry.GetPosition(i)));
  }
  if (grid)
  {
    points.push_back(grid->origin);
    points.push_back(grid->Point(ToVec3(grid->size) - Vec3(1, 1, 1)));
  }
  const auto range = [&](unsigned axis) {
    const auto [low, high] = std::minmax_element(
      points.begin(), points.end(), [axis](const Vec3 & a, const Vec3 & b) { return a[axis] < b[axis]; });
    return Interval{ (*low)[axis], (*high)[axis] };
  };
  const Interval x = range(0);
  const Interval y = range(up);
  const double   half = 0.55 * std::max(x.high - x.low, y.high - y.low);
  const auto     widened = [half](const Interval & span) {
    return Interval{ 0.5 * (span.low + span.high) - half, 0.5 * (span.low + span.high) + half };
  };
  figure.NextChart(Text("xyz"[up], " (mm) - detector 0 orange, grid green"), "x (mm)", widened(x), widened(y));
  for (std::size_t side = 0; grid && side < 2; ++side)
  {
    const Vec3 & a = points[points.size() - 1 - side];
    const Vec3 & b = points[points.size() - 2 + side];
    figure.Line(a[0], a[up], b[0], a[up], Palette[2]);
    figure.Line(a[0], a[up], a[0], b[up], Palette[2]);
  }
  // The first few shrink, which shows the order.
  for (std::size_t i = detectors; i-- > 0;)
  {
    figure.Mark(points[i][0], points[i][up], i == 0 ? 5 : (20 * i < detectors ? 3 : 2), Palette[i == 0 ? 1 : 0]);
  }
}

void
DrawSinogram(Figure & figure, const Image<float, 2> & traces, bool timed)
{
  const SampleTimes time = SampleTimesOf(traces);
  Canvas            canvas = MakeCanvas({ GridOf(traces), traces.GetBufferPointer() });
  // Each trace is shown without its offset.
  const auto width = static_cast<std::ptrdiff_t>(canvas.width);
  std::replace_if(
    canvas.values.begin(), canvas.values.end(), [](float value) { return !std::isfinite(value); }, 0.0F);
  for (auto trace = canvas.values.begin(); trace != canvas.values.end(); trace += width)
  {
    const float median = Median(std::vector(trace, trace + width));
    std::transform(trace, trace + width, trace, [median](float value) { return value - median; });
  }
  figure.NextChart("detector",
                   timed ? "time (us)" : "sample",
                   { time.At(-0.5), time.End() },
                   { -0.5, static_cast<double>(canvas.height) - 0.5 });
  figure.Show(canvas);
}

} // namespace

void
ScanPictureWriter::Write() const
{
  const bool     placed = m_Scan && m_Scan->GetGeometry()->GetNumberOfDetectors() > 0;
  const unsigned views = placed ? m_Scan->GetGeometry()->GetDimension() - 1 : 0;
  const bool     whole = m_WaveData && m_WaveData->GetBufferPointer() != nullptr &&
                     m_WaveData->GetBufferedRegion() == m_WaveData->GetLargestPossibleRegion();
  if (Extension(m_FileName) != ".png" || (m_WaveData ? !whole : !placed))
  {
    Refuse("A scan's picture needs detectors or wave data that are up to date, and a name that ends in .png.");
  }
  Figure figure(views + (m_WaveData ? 1 : 0));
  for (unsigned up = 1; up <= views; ++up)
  {
    DrawLayout(
      figure, *m_Scan->GetGeometry(), m_ReferenceImage ? std::optional(GridOf(*m_ReferenceImage)) : std::nullopt, up);
  }
  if (m_WaveData)
  {
    DrawSinogram(figure, *m_WaveData, !m_Scan || m_Scan->GetSamplingRate() != 0.0);
  }
  OutputStaging staging;
  figure.Save(staging.Add(m_FileName));
  staging.Commit();
}

void
ScanPictureWriter::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Scan: " << m_Scan.GetPointer() << '\n'
     << indent << "WaveData: " << m_WaveData.GetPointer() << '\n'
     << indent << "ReferenceImage: " << m_ReferenceImage.GetPointer() << '\n'
     << indent << "FileName: " << m_FileName << '\n';
}
} // namespace itk
