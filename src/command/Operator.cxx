// The simulator and its transpose on the caller's own buffers, for languages that bring their own solvers.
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
    , m_TraceGrid(GridOf(*setup.BlankSinogram()))
    , m_Simulator(MakeSimulator<VDimension>(context, setup))
  {
    imageAxes = ImageAxes(grid);
    traceAxes = TraceAxes(setup.geometry->GetNumberOfDetectors(), setup.Times());

    m_Adjoint->SetGeometry(m_Simulator->GetGeometry());
    m_Adjoint->SetTransducer(m_Simulator->GetTransducer());
    m_Adjoint->SetMedium(m_Simulator->GetMedium());
    m_Adjoint->SetWaveModel(m_Simulator->GetWaveModel());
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
} // namespace

std::unique_ptr<PhotoacousticCommand::Operator>
PlanOperator(CommandContext & context)
{
  ScanSetup  setup = SetupForSimulation(context, 0);
  const Grid grid = ChooseMediumAndGrid(context, setup);
  FitSamples(context.options, setup, [&](const Vec3 & detector) { return DistanceRange(grid, detector).high; });
  setup.Report(context.findings);
  setup.ReportPositions(context.findings);
  return WithDimension(grid.dimension, [&](auto dimension) -> std::unique_ptr<PhotoacousticCommand::Operator> {
    return std::make_unique<PlannedOperator<dimension>>(context, setup, grid);
  });
}
} // namespace itk::pat
