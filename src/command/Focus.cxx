// `focus`: what is not known of a scan, from its traces; and that as numbers, files and pictures.
#include "command/GridChoice.h"
#include "command/ReconstructionPipeline.h"
#include "command/ScanCalibration.h"
#include "itkChartWriter.h"
#include "itkOverlayPictureWriter.h"
#include "itkPhotoacousticIO.h"

namespace itk::pat
{
namespace
{
/** The command's outputs, sorted by what they take. All are opened before the search. */
struct Outputs
{
  Outputs(CommandContext & context, const CalibrationRequest & sought, unsigned dimension)
  {
    const bool medium = sought.body || sought.tissueSpeed || sought.speedMap;
    const bool curve = sought.soundSpeed || sought.startTime || sought.radius || sought.shape || sought.tissueSpeed;
    for (const std::string & output : context.outputs)
    {
      const std::string extension = Extension(output);
      if (extension == ".geom" || extension == ".txt" || extension == ".vtp")
      {
        geometries.push_back(context.staging->Add(output));
      }
      else if (extension == ".png" && (medium || !curve))
      {
        pictures.push_back(context.staging->Add(output));
      }
      else if (curve && (extension == ".csv" || extension == ".png"))
      {
        curves.push_back(context.staging->Add(output));
      }
      else if (medium && extension != ".csv")
      {
        maps.emplace_back(context, output, dimension);
      }
      else
      {
        Refuse("focus writes the curve of a number as .csv or .png, the detectors as .geom, and with --find map or "
               "tissue the speeds as an image; not ",
               Named(output),
               ".");
      }
    }
    if (context.options.Has(Flag::SaveBody) && !sought.body && !sought.tissueSpeed)
    {
      Refuse("--save-body needs a body to be found: add body or tissue to --find.");
    }
    body.emplace(context, context.options.String(Flag::SaveBody), dimension);
  }

  std::vector<std::string>   geometries;
  std::vector<std::string>   pictures;
  std::vector<std::string>   curves;
  std::vector<StackOutput>   maps;
  std::optional<StackOutput> body;
};

std::vector<float>
BodyOn(const Grid & grid, const ScanSetup & setup)
{
  std::vector<float> mask(Count(grid.size));
  setup.scan->GetMedium()->DrawBody(&setup.Geometry(), ImageOn<3>(grid, mask.data()));
  return mask;
}

/** The speeds in colour and the outline, over the image that they give. */
void
DrawPictures(CommandContext &                 context,
             FrameSource &                    frames,
             const ScanCalibration &          calibration,
             const std::vector<std::string> & paths,
             double                           from)
{
  const Grid &       grid = calibration.searched;
  const auto         water = static_cast<float>(frames.setup.scan->GetSoundSpeed());
  std::vector<float> tissue = BodyOn(grid, frames.setup);
  if (!frames.setup.scan->GetMedium()->HasBody())
  {
    std::transform(calibration.speeds.begin(), calibration.speeds.end(), tissue.begin(), [water](float speed) {
      return speed != water ? 1.0F : 0.0F;
    });
  }
  const auto writer = OverlayPictureWriter<Image<float, 3>>::New();
  writer->SetMap(ImageOn<3>(grid, calibration.speeds.data()));
  writer->SetOutlineMask(ImageOn<3>(grid, tissue.data()));
  writer->SetLabel("sound speed (m/s)");
  ReconstructionPipeline::Make(context, frames, grid)
    ->Run({ 0, 1, from, 1.0 }, [&](const ReconstructionPipeline::Result & result) {
      writer->SetInput(ImageOn<3>(grid, result.pixels));
      for (const std::string & path : paths)
      {
        writer->SetFileName(path);
        writer->Update();
      }
    });
}

/** Over the first number that was sought. The agreement keeps the name that its column has always had. */
void
WriteCurve(const ScanCalibration & calibration, const std::string & path)
{
  const CalibrationRequest & sought = calibration.sought;
  const char *               variable = sought.shape ? "oval" : "tissue speed";
  variable = sought.radius ? "radius" : variable;
  variable = sought.startTime ? "start time" : variable;
  variable = sought.soundSpeed ? "sound speed" : variable;
  const auto writer = ChartWriter::New();
  writer->AddChart("sharpness", variable, calibration.report.curve.speeds);
  writer->AddCurve("", calibration.report.curve.sharpness);
  writer->SetFileName(path);
  writer->Write();
}
} // namespace

void
Focus(CommandContext & context)
{
  FrameSource     frames(context);
  ScanCalibration calibration(context, frames);
  Outputs         outputs(context, calibration.sought, calibration.grid.dimension);
  const double    searchEnd = outputs.pictures.empty() ? 1.0 : 0.95;
  calibration.Run(0, 0.0, searchEnd);

  const Grid &      grid = calibration.searched;
  const std::string summary = frames.Summary() + (frames.Count() > 1 ? "; the first sinogram" : "") + "; " +
                              GridText(grid) + "; " + calibration.Summary();
  context.Note(summary);
  for (const std::string & path : outputs.curves)
  {
    WriteCurve(calibration, path);
  }
  for (StackOutput & map : outputs.maps)
  {
    map.Add(grid, calibration.speeds.data(), summary);
  }
  if (context.options.Has(Flag::SaveBody))
  {
    outputs.body->Add(grid, BodyOn(grid, frames.setup).data(), summary);
  }
  const DetectorGeometry * all = frames.setup.scan->GetGeometry();
  for (const std::string & path : outputs.geometries)
  {
    PhotoacousticIO::WriteGeometry(all, path);
  }
  if (!outputs.pictures.empty())
  {
    DrawPictures(context, frames, calibration, outputs.pictures, searchEnd);
  }
  calibration.Report(context.findings);

  // A caller who keeps the result gets what no number holds: the speeds and the body, and the detectors.
  const CalibrationRequest & sought = calibration.sought;
  if (context.keepResult && (sought.body || sought.tissueSpeed || sought.speedMap))
  {
    Axes axes = ImageAxes(grid);
    axes.insert(axes.begin(), { "layer", "", { 0.0, 1.0 } });
    const std::vector<float> body = BodyOn(grid, frames.setup);
    context.result = { axes, calibration.speeds };
    context.result.values.insert(context.result.values.end(), body.begin(), body.end());
  }
  if (context.keepResult && (sought.radius || sought.shape))
  {
    std::vector<double> coordinates;
    for (SizeValueType i = 0; i < all->GetNumberOfDetectors(); ++i)
    {
      const DetectorGeometry::PointType position = all->GetPosition(i);
      coordinates.insert(coordinates.end(), position.begin(), position.begin() + grid.dimension);
    }
    context.findings.Add("positions", coordinates, "mm");
    context.findings.Add("dimension", std::size_t{ grid.dimension });
    if (all->HasFieldOfView())
    {
      context.findings.Add("field_of_view", all->GetFieldOfView(), "mm");
    }
  }
}
} // namespace itk::pat
