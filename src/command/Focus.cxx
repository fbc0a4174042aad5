#include "command/Curves.h"
#include "command/FrameSource.h"
#include "command/GridChoice.h"
#include "itkSoundSpeedFocusImageFilter.h"

namespace itk::pat
{
namespace
{
template <unsigned int VDimension>
FocusCurve
Search(const CommandContext &      context,
       const FrameSource &         frames,
       const Grid &                grid,
       const std::vector<double> & speeds)
{
  auto reference = Image<float, VDimension>::New();
  SetGrid(*reference, grid);
  auto filter = SoundSpeedFocusImageFilter<Traces, Image<float, VDimension>>::New();
  filter->SetInput(frames.Prepared());
  filter->SetGeometry(frames.setup.geometry);
  filter->SetWaveModel(frames.setup.wave);
  filter->SetReferenceImage(reference);
  filter->SetMinimumSoundSpeed(speeds[0]);
  filter->SetMaximumSoundSpeed(speeds[1]);
  context.Update(*filter, 0.0, 1.0);
  return { filter->GetSoundSpeeds(), filter->GetSharpness(), filter->GetBestSoundSpeed() };
}

/** The same region in smaller pixels, if the data allow those: on a coarse grid a false peak may be the highest. */
Grid
FineEnough(Grid grid, double samplePath)
{
  double longest = 0.0;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    longest = std::max(longest, static_cast<double>(grid.size[axis]) * grid.spacing[axis]);
  }
  const double wanted = std::max(samplePath, longest / (grid.dimension == 2 ? 192.0 : 48.0));
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const double parts = grid.size[axis] > 1 ? std::max(std::round(grid.spacing[axis] / wanted), 1.0) : 1.0;
    grid.size[axis] = (grid.size[axis] - 1) * static_cast<std::size_t>(parts) + 1;
    grid.spacing[axis] /= parts;
  }
  return grid;
}
} // namespace

void
Focus(CommandContext & context)
{
  FrameSource         frames(context);
  ScanSetup &         setup = frames.setup;
  std::vector<double> speeds = context.options.Numbers(Flag::SpeedRange, { Quantity::Speed, Quantity::Speed }, 2);
  if (speeds.empty())
  {
    const auto standard = SoundSpeedFocusImageFilter<Traces>::New();
    speeds = { standard->GetMinimumSoundSpeed(), standard->GetMaximumSoundSpeed() };
    if (setup.soundSpeed != 0.0 && (setup.soundSpeed < 1.02 * speeds[0] || setup.soundSpeed > 0.98 * speeds[1]))
    {
      speeds = { 0.9 * setup.soundSpeed, 1.1 * setup.soundSpeed };
    }
  }
  // The default grid is laid out for the middle of the range.
  setup.soundSpeed = 0.5 * (speeds[0] + speeds[1]);
  if (setup.geometry)
  {
    setup.geometry->SetSoundSpeed(setup.soundSpeed);
  }
  frames.PlanPreparation();
  const Grid grid = FineEnough(ChooseGrid(context.options, setup, setup.geometry->GetDimension() == 2 ? 384 : 64),
                               setup.ToAcquisition().Path().step);
  const ChartOutputs outputs(context);
  frames.Prepare(0, 0.0);
  context.Note(frames.Summary() + (frames.Count() > 1 ? "; the first sinogram" : "") + "; " + GridText(grid));

  const FocusCurve curve =
    grid.dimension == 2 ? Search<2>(context, frames, grid, speeds) : Search<3>(context, frames, grid, speeds);
  if (std::min(curve.best - speeds[0], speeds[1] - curve.best) < 0.01 * (speeds[1] - speeds[0]))
  {
    context.Warn(
      "The sharpest image lies at the end of the range, so the true speed may lie beyond it. Widen --speed-range.");
  }
  outputs.Write({ { "sharpness", "sound speed", curve.speeds, { { "", curve.sharpness } }, false } });
  context.findings.Add("sound_speed", std::round(100.0 * curve.best) / 100.0);
}
} // namespace itk::pat
