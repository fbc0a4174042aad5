// `focus`: the sound speed from the data.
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
       const ScanSetup &           setup,
       const Traces *              traces,
       const Grid &                grid,
       const std::vector<double> & speeds)
{
  auto filter = SoundSpeedFocusImageFilter<Traces, Image<float, VDimension>>::New();
  filter->SetInput(traces);
  filter->SetGeometry(setup.geometry);
  filter->SetWaveModel(setup.wave);
  filter->SetReferenceImage(ImageOn<VDimension>(grid));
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
    const double known = setup.geometry->GetSoundSpeed();
    if (known != 0.0 && (known < 1.02 * speeds[0] || known > 0.98 * speeds[1]))
    {
      speeds = { 0.9 * known, 1.1 * known };
    }
  }
  // The default grid is laid out for the middle of the range.
  setup.geometry->SetSoundSpeed(0.5 * (speeds[0] + speeds[1]));
  frames.PlanPreparation();
  const Grid grid = FineEnough(ChooseGrid(context.options, setup, setup.geometry->GetDimension() == 2 ? 384 : 64),
                               1e-3 * setup.geometry->GetSoundSpeed() / setup.samplingRate);
  const ChartOutputs outputs(context);
  const Traces *     traces = frames.Prepare(0);
  context.Note(frames.Summary() + (frames.Count() > 1 ? "; the first sinogram" : "") + "; " + GridText(grid));

  const FocusCurve curve = grid.dimension == 2 ? Search<2>(context, setup, traces, grid, speeds)
                                               : Search<3>(context, setup, traces, grid, speeds);
  if (std::min(curve.best - speeds[0], speeds[1] - curve.best) < 0.01 * (speeds[1] - speeds[0]))
  {
    context.Warn(
      "The sharpest image lies at the end of the range, so the true speed may lie beyond it. Widen --speed-range.");
  }
  outputs.Write({ { "sharpness", "sound speed", curve.speeds, { { "", curve.sharpness } }, false } });
  context.findings.Add("sound_speed", std::round(100.0 * curve.best) / 100.0);
}
} // namespace itk::pat
