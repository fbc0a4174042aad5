#include "command/ReconstructionPipeline.h"

#include "command/ModelOptions.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkStackReconstructionImageFilter.h"

#include <map>

namespace itk::pat
{
namespace
{
template <unsigned int VDimension>
class TypedPipeline : public ReconstructionPipeline
{
public:
  TypedPipeline(CommandContext & context, const FrameSource & frames, const Grid & grid)
    : m_Context(context)
    , m_Options(context.options)
    , m_Regularization(ChooseRegularization(context))
  {
    method = m_Options.Choice(Flag::Method, Method::Galerkin, { Method::BackProjection, Method::Iterative });
    const FilterPointer filter = MakeMethod();
    filter->SetReferenceImage(ImageOn<VDimension>(grid));
    filter->SetProjector(ChooseProjector(m_Options));
    filter->SetTableRefinement(TableRefinement(m_Options));
    filter->SetRegularization(m_Regularization);
    SetDamping(*filter, frames.setup.scan->GetTransducer());
    filter->SetMaskOutside(m_Options.IsDefault(Flag::Mask));
    filter->SetEnvelope(m_Options.Has(Flag::Envelope));
    const double fNumber = m_Options.Positive(Flag::FNumber).value_or(0.0);
    filter->SetFNumber(method == Method::Iterative ? 0.0 : fNumber);
    if (m_Regularization || method != Method::BackProjection)
    {
      SetStopRule(*filter);
    }
    m_Stack->SetInput(frames.reader->GetOutput());
    m_Stack->SetScan(frames.setup.scan);
    m_Stack->SetPreparation(frames.preparation);
    m_Stack->SetReconstruction(filter);
    m_Stack->UpdateOutputInformation();
    labels = StackLabels::Of(m_Stack->GetOutput()->GetMetaDataDictionary());
    if (const auto * galerkin = dynamic_cast<GalerkinType *>(filter.GetPointer()))
    {
      basis = BasisText(galerkin->GetUsedBasis(), VDimension);
    }
  }

  void
  Run(const Share & share, const std::function<void(const Result &)> & take) override
  {
    const Observation onImage(*m_Stack, IterationEvent(), [&] { take(CurrentResult()); });
    auto              region = m_Stack->GetOutput()->GetLargestPossibleRegion();
    const auto        progress = [&share](std::size_t done) {
      return share.from + (share.to - share.from) * static_cast<double>(done) / static_cast<double>(share.count);
    };
    for (std::size_t done = 0; done < share.count; done += region.GetSize(VDimension))
    {
      region.SetIndex(VDimension, static_cast<IndexValueType>(share.first + done));
      region.SetSize(VDimension, std::min<std::size_t>(m_Stack->GetNumberOfFramesAtOnce(), share.count - done));
      m_Stack->GetOutput()->SetRequestedRegion(region);
      m_Context.Update(*m_Stack, progress(done), progress(done + region.GetSize(VDimension)));
    }
  }

private:
  using ImageType = Image<float, VDimension>;
  using FilterType = WaveDataReconstructionImageFilter<Traces, ImageType>;
  using FilterPointer = typename FilterType::Pointer;
  using GalerkinType = GalerkinReconstructionImageFilter<Traces, ImageType>;
  using StackType = StackReconstructionImageFilter<Image<float, 3>, Image<float, VDimension + 1>>;

  [[nodiscard]] Result
  CurrentResult() const
  {
    const FilterType &    filter = *m_Stack->GetReconstruction();
    Index<VDimension + 1> start{};
    start[VDimension] = static_cast<IndexValueType>(m_Stack->GetCurrentFrame());
    Result                              result{ &m_Stack->GetOutput()->GetPixel(start),
                   { filter.GetStopReason(), filter.GetElapsedIterations(), filter.GetResidual() } };
    const std::map<std::string, double> used{ { "tv", filter.GetUsedTotalVariationStrength() },
                                              { "tikhonov", filter.GetUsedTikhonovStrength() },
                                              { "hessian", filter.GetUsedHessianStrength() } };
    for (const std::string & name : PenaltyNames(m_Options))
    {
      result.strengths.emplace_back(name, used.at(name));
    }
    result.damping = filter.GetUsedDamping();
    result.projector = filter.GetUsedProjector();
    return result;
  }

  [[nodiscard]] Solver
  GivenSolver(Solver otherwise) const
  {
    return m_Options.Choice(Flag::Solver, otherwise, { Solver::PreconditionedCG, Solver::PlainCG, Solver::Cholesky });
  }

  void
  SetDamping(FilterType & filter, const TransducerModel * transducer) const
  {
    filter.SetDamping(ChooseDamping(m_Options).value_or(FilterType::AutomaticDamping));
    if (method == Method::Iterative)
    {
      m_Context.WarnIdle({ Flag::Damping }, "with --method iterative");
      return;
    }
    m_Context.WarnIdle({ Flag::DetectorWidth }, "without --method iterative");
    if (m_Options.Has(Flag::Attenuation)) // its compensation is damped too
    {
      return;
    }
    if (!Filters(transducer))
    {
      m_Context.WarnIdle({ Flag::Damping }, "without --transducer or --impulse-response");
    }
    else if (!PenaltyNames(m_Options).empty())
    {
      m_Context.WarnIdle({ Flag::Damping }, "with --regularize");
    }
  }

  void
  SetStopRule(FilterType & filter) const
  {
    // The paper's plain CG takes all the steps that it is given.
    const bool plain =
      !m_Regularization && (GivenSolver(Solver::Automatic) == Solver::PlainCG || method == Method::Iterative);
    const bool exhausts = plain && m_Options.Has(Flag::Iterations);
    filter.SetTolerance(m_Options.Number(Flag::Tolerance).value_or(exhausts ? 0.0 : filter.GetTolerance()));
    const std::size_t steps = m_Options.Integer(Flag::Iterations, 1).value_or(0);
    filter.SetMaximumNumberOfIterations(static_cast<unsigned>(std::min<std::size_t>(steps, UINT_MAX)));
  }

  FilterPointer
  MakeMethod()
  {
    if (method == Method::BackProjection)
    {
      return MakeBackProjection();
    }
    const ShiftInvariantBasis::Pointer chosen = ChooseBasis(m_Context, VDimension);
    return method == Method::Galerkin ? MakeGalerkin(chosen) : MakeIterative(chosen);
  }

  FilterPointer
  MakeBackProjection()
  {
    m_Context.WarnIdle({ Flag::Basis, Flag::Kb, Flag::Shift, Flag::Lattice, Flag::Solver }, "with --method fbp");
    if (!m_Regularization)
    {
      m_Context.WarnIdle({ Flag::Iterations, Flag::Tolerance }, "with --method fbp");
    }
    auto filter = PhotoacousticBackProjectionImageFilter<Traces, ImageType>::New();
    filter->SetTailCompletion(m_Options.IsDefault(Flag::Tail));
    filter->SetAntialiasing(m_Options.IsDefault(Flag::Antialias));
    return filter;
  }

  FilterPointer
  MakeGalerkin(const ShiftInvariantBasis * chosen)
  {
    m_Context.WarnIdle({ Flag::Antialias }, "without --method fbp");
    auto filter = GalerkinType::New();
    filter->SetBasis(chosen);
    filter->SetTailCompletion(m_Options.IsDefault(Flag::Tail));
    filter->SetLattice(m_Options.Choice(Flag::Lattice, Lattice::Box, { Lattice::Centers, Lattice::Supports }));
    // A stop rule is for the regularization if there is one. Else it asks for a solver that iterates.
    const bool ruled = !m_Regularization && !m_Options.Given({ Flag::Iterations, Flag::Tolerance }).empty();
    filter->SetSolver(GivenSolver(ruled ? Solver::PreconditionedCG : Solver::Automatic));
    return filter;
  }

  FilterPointer
  MakeIterative(const ShiftInvariantBasis * chosen)
  {
    m_Context.WarnIdle({ Flag::Antialias, Flag::Lattice, Flag::Tail, Flag::FNumber }, "with --method iterative");
    if (GivenSolver(Solver::PlainCG) != Solver::PlainCG)
    {
      m_Options.Reject(Flag::Solver, "--method iterative has only its own solvers");
    }
    auto filter = IterativeReconstructionImageFilter<Traces, ImageType>::New();
    filter->SetBasis(chosen);
    basis = BasisText(chosen, VDimension);
    return filter;
  }

  CommandContext &            m_Context;
  const Options &             m_Options;
  Regularization::Pointer     m_Regularization;
  typename StackType::Pointer m_Stack = StackType::New();
};
} // namespace

std::unique_ptr<ReconstructionPipeline>
ReconstructionPipeline::Make(CommandContext & context, const FrameSource & frames, const Grid & grid)
{
  return WithDimension(grid.dimension, [&](auto dimension) -> std::unique_ptr<ReconstructionPipeline> {
    return std::make_unique<TypedPipeline<dimension>>(context, frames, grid);
  });
}
} // namespace itk::pat
