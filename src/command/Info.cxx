// `info`: what a file holds, what is still needed to reconstruct it, and a drawing of the scan.
#include "command/FrameSource.h"
#include "command/GridChoice.h"
#include "command/Remarks.h"
#include "core/Finite.h"
#include "io/file/Files.h"
#include "io/picture/Plot.h"
#include "io/scanner/ScannerFormats.h"
#include "io/text/GeometryFile.h"
#include "itk/Convert.h"

namespace itk::pat
{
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
DrawSinogram(Figure & figure, const Traces & traces, bool timed)
{
  const SampleTimes  time = SampleTimesOf(traces);
  Canvas             canvas = MakeCanvas({ GridOf(traces), traces.GetBufferPointer() });
  std::vector<float> row(canvas.width);
  for (auto trace = canvas.values.begin(); trace != canvas.values.end(); trace += static_cast<Offset>(canvas.width))
  {
    std::replace_if(
      trace, trace + static_cast<Offset>(canvas.width), [](float value) { return !std::isfinite(value); }, 0.0F);
    std::copy_n(trace, canvas.width, row.begin());
    std::nth_element(row.begin(), row.begin() + static_cast<Offset>(canvas.width / 2), row.end());
    std::transform(trace,
                   trace + static_cast<Offset>(canvas.width),
                   trace,
                   [median = row[canvas.width / 2]](float value) { return value - median; });
  }
  figure.NextChart("detector",
                   timed ? "time (us)" : "sample",
                   { time.At(-0.5), time.End() },
                   { -0.5, static_cast<double>(canvas.height) - 0.5 });
  figure.Show(canvas);
}

void
WriteOutputs(CommandContext &            context,
             const DetectorGeometry *    geometry,
             const std::optional<Grid> & grid,
             const Traces *              traces,
             bool                        timed)
{
  for (const std::string & output : context.outputs)
  {
    const std::string extension = Extension(output);
    if (extension != ".png" && extension != ".vtp" && extension != ".geom" && extension != ".txt")
    {
      Refuse("info writes a drawing as .png, and detectors as .vtp or as a geometry file, .geom or .txt; not ",
             Named(output),
             ".");
    }
    if (extension != ".png" && geometry == nullptr)
    {
      Refuse(Named(output), " needs the detector positions. Give --ring, --line, --sphere or --detectors.");
    }
    const std::string path = context.staging->Add(output);
    if (extension != ".png")
    {
      WriteGeometryFile(path, *geometry);
      continue;
    }
    const unsigned views = geometry != nullptr ? geometry->GetDimension() - 1 : 0;
    Figure         figure(views + (traces != nullptr ? 1 : 0));
    for (unsigned up = 1; up <= views; ++up)
    {
      DrawLayout(figure, *geometry, grid, up);
    }
    if (traces != nullptr)
    {
      DrawSinogram(figure, *traces, timed);
    }
    figure.Save(path);
  }
}

/** True for a geometry file, and for a table too narrow to be wave data. */
bool
HoldsDetectors(const CommandContext & context)
{
  const auto * path = std::get_if<std::string>(context.inputs.data());
  if (path == nullptr ||
      !context.options
         .Given({ Flag::RawType,
                  Flag::RawShape,
                  Flag::Detectors,
                  Flag::Ring,
                  Flag::Line,
                  Flag::Plane,
                  Flag::Sphere,
                  Flag::Hemisphere })
         .empty() ||
      IsScannerFile(*path) || !IsText(*path) || InputSize(*path) > 1 << 26)
  {
    return false;
  }
  const std::string text = DecodeText(ReadBytes(*path), Named(*path));
  if (IsGeometryText(text))
  {
    return true;
  }
  const Table table = ParseTable(text, Named(*path));
  return std::min(table.rows, table.columns) <= 3 ||
         (table.columns < 12 && std::any_of(table.header.begin(), table.header.end(), [](const std::string & name) {
            return ColumnName(name).Has({ "x" });
          }));
}

void
DescribeDetectors(CommandContext & context)
{
  context.options.Set(Flag::Detectors, std::get<std::string>(context.inputs[0]));
  ScanSetup setup(context);
  setup.Settle({});
  context.findings.Add("format", "detectors");
  context.findings.Add("detectors", setup.geometry->GetNumberOfDetectors());
  setup.Report(context.findings);
  context.findings.Add("still_needed",
                       std::vector<std::string>{ "wave data, for which this file serves as --detectors" });
  WriteOutputs(context, setup.geometry, {}, nullptr, false);
}
} // namespace

void
Describe(CommandContext & context)
{
  if (HoldsDetectors(context))
  {
    const Options given = context.options;
    DescribeDetectors(context);
    context.options = given;
    return;
  }
  FrameSource              frames(context);
  const Traces *           traces = frames.Raw(0);
  const float *            values = traces->GetBufferPointer();
  const std::size_t        count = traces->GetBufferedRegion().GetNumberOfPixels();
  std::vector<std::string> needed = frames.setup.Missing();
  std::optional<Grid>      grid;
  try
  {
    RequireFiniteTraces(values, frames.File().numberOfDetectors, frames.File().numberOfSamples, {});
    if (needed.empty())
    {
      frames.setup.RequireComplete();
      grid = ChooseGrid(context.options, frames.setup);
      RequireNoError(RemarksOn(frames.setup, grid));
      frames.PlanPreparation();
      frames.Prepare(0); // for its report on the channels
    }
  }
  catch (const PhotoacousticInputError & obstacle)
  {
    needed.emplace_back(obstacle.GetDescription());
  }
  if (!frames.File().impulseResponseFault.empty())
  {
    needed.push_back(frames.File().impulseResponseFault + " Give one, or none, with --impulse-response.");
  }
  frames.Report(context.findings);
  const auto [least, greatest] = std::minmax_element(values, values + count);
  context.findings.Add("value_range", std::vector<double>{ *least, *greatest });
  if (!frames.File().fieldOfView.empty())
  {
    context.findings.Add("field_of_view", frames.File().fieldOfView, "mm");
  }
  if (grid)
  {
    context.findings.Add("grid", GridText(*grid));
  }
  context.findings.Add("still_needed", needed);
  WriteOutputs(context,
               frames.setup.HasDetectors() ? frames.setup.geometry : nullptr,
               grid,
               traces,
               frames.setup.samplingRate != 0.0);
}
} // namespace itk::pat
