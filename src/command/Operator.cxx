#include "command/GridChoice.h"
#include "command/ModelOptions.h"
#include "command/SamplingPlan.h"
#include "core/Finite.h"

namespace itk::pat
{
namespace
{
class PlannedOperator : public PhotoacousticCommand::Operator
{
public:
  using ProgressCallback = PhotoacousticCommand::ProgressCallback;

  PlannedOperator(CommandContext & context, const Acquisition & acquisition, const Grid & grid)
    : m_Workers(context.MakeWorkers().Silent())
    , m_Model(PlanModel(context, acquisition, grid, m_Workers))
  {
    imageAxes = ImageAxes(grid);
    traceAxes = TraceAxes(acquisition.surface.positions.size(), acquisition.time);
    m_Size = grid.size;
  }

  void
  Forward(const float * image, float * traces, const ProgressCallback & progress) override
  {
    RequireFiniteImage(image, m_Size, m_Workers);
    m_Model.Apply(image, traces, Reporting(progress));
  }

  void
  Adjoint(const float * traces, float * image, const ProgressCallback & progress) override
  {
    RequireFiniteTraces(traces, traceAxes[0].coordinates.size(), traceAxes[1].coordinates.size(), m_Workers);
    m_Model.ApplyTransposed(traces, image, Reporting(progress));
  }

private:
  [[nodiscard]] Workers
  Reporting(const ProgressCallback & progress) const
  {
    Workers workers = m_Workers;
    workers.progress = [&progress](double fraction) { ReportOrAbort(progress, fraction); };
    return workers;
  }

  Workers      m_Workers;
  ForwardModel m_Model;
  Extent       m_Size{};
};
} // namespace

std::unique_ptr<PhotoacousticCommand::Operator>
PlanOperator(CommandContext & context)
{
  ScanSetup  setup = SetupForSimulation(context, 0);
  const Grid grid = ChooseGrid(context.options, setup);
  FitSamples(context.options, setup, [&](const Vec3 & detector) { return DistanceRange(grid, detector).high; });
  setup.Report(context.findings);
  setup.ReportPositions(context.findings);
  return std::make_unique<PlannedOperator>(context, setup.ToAcquisition(ChooseTransducer(context)), grid);
}
} // namespace itk::pat
