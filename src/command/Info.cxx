// `info`: what a file holds, what is still needed to reconstruct it, and a drawing of the scan.
#include "command/FrameSource.h"
#include "command/GridChoice.h"
#include "command/Remarks.h"
#include "core/Finite.h"
#include "itkPhotoacousticIO.h"
#include "itkScanPictureWriter.h"
#include "itkStackFileReader.h"

namespace itk::pat
{
namespace
{
void
WriteOutputs(CommandContext & context, const ScanSetup & setup, const std::optional<Grid> & grid, const Traces * traces)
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
    if (extension != ".png" && !setup.HasDetectors())
    {
      Refuse(Named(output), " needs the detector positions. Give --ring, --line, --sphere or --detectors.");
    }
    const std::string path = context.staging->Add(output);
    if (extension != ".png")
    {
      PhotoacousticIO::WriteGeometry(&setup.Geometry(), path);
      continue;
    }
    const auto writer = ScanPictureWriter::New();
    writer->SetScan(setup.scan);
    writer->SetWaveData(traces);
    writer->SetReferenceImage(grid ? ImageOn<3>(*grid) : nullptr);
    writer->SetFileName(path);
    writer->Write();
  }
}

bool
HoldsDetectors(CommandContext & context)
{
  return !PlacesDetectors(context.options) && context.options.Given({ Flag::RawType, Flag::RawShape }).empty() &&
         context.Open(context.inputs[0])->HoldsDetectors();
}

void
DescribeDetectors(CommandContext & context)
{
  context.options.Set(Flag::Detectors, std::get<std::string>(context.inputs[0]));
  ScanSetup setup(context);
  setup.Settle(0);
  context.findings.Add("format", "detectors");
  context.findings.Add("detectors", setup.Geometry().GetNumberOfDetectors());
  setup.Report(context.findings);
  context.findings.Add("still_needed",
                       std::vector<std::string>{ "wave data, for which this file serves as --detectors" });
  WriteOutputs(context, setup, {}, nullptr);
}

void
DescribeImages(CommandContext & context)
{
  if (!context.outputs.empty())
  {
    Refuse("info draws a scan, and writes nothing of a file of images.");
  }
  const auto reader = StackFileReader<Image<float, 4>>::New();
  reader->SetFileName(std::get<std::string>(context.inputs[0]));
  reader->SetDataset(context.options.String(Flag::Dataset));
  reader->UpdateOutputInformation();
  const StackInformation & stack = reader->ReadInformation();
  const auto &             images = *reader->GetOutput();
  context.Warn(stack.warnings);
  context.findings.Add("format", "images");
  context.findings.Add("grid", GridText(stack.labels.dimension == 2 ? GridOfSlice<2>(images) : GridOfSlice<3>(images)));
  context.findings.Add("frames", stack.numberOfFrames);
  if (!stack.labels.wavelengths.empty())
  {
    context.findings.Add("wavelength_values", stack.labels.wavelengths, "nm");
  }
  if (!stack.labels.maps.empty())
  {
    context.findings.Add("maps", stack.labels.maps);
  }
}
} // namespace

void
Describe(CommandContext & context)
{
  if (context.options.Given({ Flag::TimeAxis, Flag::RawType, Flag::RawShape }).empty() &&
      context.Open(context.inputs[0])->HoldsImages())
  {
    DescribeImages(context);
    return;
  }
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
      grid = ChooseGrid(context, frames.setup);
      RequireNo(Concern::InaudibleGrid, context, *Judge(frames.setup.scan, grid));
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
  WriteOutputs(context, frames.setup, grid, traces);
}
} // namespace itk::pat
