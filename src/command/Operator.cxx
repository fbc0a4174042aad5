// The simulator and its transpose on the caller's own buffers, for languages that bring their own solvers.
#include "command/FrameSource.h"
#include "command/GridChoice.h"
#include "command/MediumOptions.h"
#include "command/SamplingPlan.h"
#include "itkWaveDataAdjointImageFilter.h"

namespace itk::pat
{
namespace
{
template <unsigned int VDimension>
class PlannedOperator : public PhotoacousticCommand::Operator
{
public:
  using ProgressCallback = PhotoacousticCommand::ProgressCallback;

  PlannedOperator(CommandContext & context, const ScanSetup & setup, const Grid & grid)
    : m_Grid(grid)
    , m_TraceGrid(TraceGrid(setup.Times(), setup.Geometry().GetNumberOfDetectors()))
    , m_Simulator(MakeSimulator<VDimension>(context, setup))
  {
    imageAxes = ImageAxes(grid);
    traceAxes = setup.TraceAxes(setup.scan->GetGeometry()->GetNumberOfDetectors());

    m_Adjoint->SetScan(m_Simulator->GetScan());
    m_Adjoint->SetBasis(m_Simulator->GetBasis());
    m_Adjoint->SetImageIsCoefficients(m_Simulator->GetImageIsCoefficients());
    m_Adjoint->SetProjector(m_Simulator->GetProjector());
    m_Adjoint->SetTableRefinement(m_Simulator->GetTableRefinement());
    m_Adjoint->SetReferenceImage(ImageOn<VDimension>(grid));
    context.UseThreads(*m_Simulator);
    context.UseThreads(*m_Adjoint);

    // An empty image costs next to nothing. It makes the plan, so that whatever is to be refused is refused now.
    const std::vector<float> empty(Count(grid.size));
    m_Simulator->SetInput(ImageOn<VDimension>(grid, empty.data()));
    m_Simulator->Update();
    context.findings.Add("projector", Text(m_Simulator->GetUsedProjector()));
  }

  void
  Forward(const float * image, float * traces, const ProgressCallback & progress) override
  {
    m_Simulator->SetInput(ImageOn<VDimension>(m_Grid, image));
    Run(*m_Simulator, traces, progress);
  }

  void
  Adjoint(const float * traces, float * image, const ProgressCallback & progress) override
  {
    m_Adjoint->SetInput(ImageOn<2>(m_TraceGrid, traces));
    Run(*m_Adjoint, image, progress);
  }

private:
  using ImageType = Image<float, VDimension>;
  using AdjointType = WaveDataAdjointImageFilter<Traces, ImageType>;

  template <typename TFilter>
  static void
  Run(TFilter & filter, float * result, const ProgressCallback & progress)
  {
    const Observation onProgress(filter, ProgressEvent(), [&] { ReportOrAbort(progress, filter.GetProgress()); });
    filter.ResetPipeline(); // an earlier call may have been interrupted
    filter.Update();
    const auto * output = filter.GetOutput();
    std::copy_n(output->GetBufferPointer(), output->GetBufferedRegion().GetNumberOfPixels(), result);
  }

  Grid                                                       m_Grid;
  Grid                                                       m_TraceGrid;
  typename WaveDataSimulationImageFilter<ImageType>::Pointer m_Simulator;
  typename AdjointType::Pointer                              m_Adjoint = AdjointType::New();
};

std::unique_ptr<PhotoacousticCommand::Operator>
OperatorFor(CommandContext & context, const ScanSetup & setup, const Grid & grid)
{
  setup.Report(context.findings);
  setup.ReportPositions(context.findings);
  return WithDimension(grid.dimension, [&](auto dimension) -> std::unique_ptr<PhotoacousticCommand::Operator> {
    return std::make_unique<PlannedOperator<dimension>>(context, setup, grid);
  });
}
} // namespace

std::unique_ptr<PhotoacousticCommand::Operator>
PlanOperator(CommandContext & context)
{
  if (context.inputs.size() > 1)
  {
    Refuse("An operator takes the scan of one input, or none, but has ", context.inputs.size(), ".");
  }
  if (context.inputs.empty())
  {
    context.WarnIdle({ Flag::Baseline,
                       Flag::BandPass,
                       Flag::MuteBefore,
                       Flag::Invert,
                       Flag::Phase,
                       Flag::PulseEnergy,
                       Flag::Dataset,
                       Flag::TimeAxis,
                       Flag::Demodulation,
                       Flag::Poses,
                       Flag::Gains,
                       Flag::Frame,
                       Flag::Wavelength,
                       Flag::RawType,
                       Flag::RawShape,
                       Flag::RawOffset },
                     "without wave data");
    ScanSetup   setup = SetupForSimulation(context, 0);
    const Sizes skipped = context.options.Indices(Flag::SkipDetectors, setup.Geometry().GetNumberOfDetectors());
    const Grid  grid = ChooseMediumAndGrid(context, setup);
    FitSamples(context.options, setup, [&](const Vec3 & detector) { return DistanceRange(grid, detector).high; });
    SettleDispersion(context, setup);
    setup.skipped.assign(skipped.begin(), skipped.end());
    return OperatorFor(context, setup, grid);
  }
  FrameSource frames(context);
  if (context.options.Integer(Flag::Samples, 2).value_or(frames.File().numberOfSamples) !=
      frames.File().numberOfSamples)
  {
    context.options.Reject(Flag::Samples, Text("the wave data have ", frames.File().numberOfSamples));
  }
  frames.PlanPreparation();
  frames.AdviseOnWave();
  const Grid grid = ChooseMediumAndGrid(context, frames.setup);
  SettleDispersion(context, frames.setup, grid, [&] { return frames.Prepare(0); });
  return OperatorFor(context, frames.setup, grid);
}
} // namespace itk::pat
