#include "command/ReconstructionPipeline.h"

#include "command/ModelOptions.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkRegularizationImageFilter.h"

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
    name = m_Options.Has(Flag::Method) ? m_Options.String(Flag::Method) : "galerkin";
    const ShiftInvariantBasis::Pointer chosen = name == "fbp" ? nullptr : ChooseBasis(context, VDimension);
    basis = name == "fbp" ? "" : BasisText(chosen, VDimension);
    name == "fbp" ? MakeBackProjection() : (name == "galerkin" ? MakeGalerkin(chosen) : MakeIterative(chosen));
    auto reference = ImageType::New();
    SetGrid(*reference, grid);
    m_First->SetInput(frames.Prepared());
    m_First->SetGeometry(frames.setup.geometry);
    m_First->SetWaveModel(frames.setup.wave);
    m_First->SetTableRefinement(TableRefinement(m_Options));
    m_First->SetReferenceImage(reference);
    m_First->UpdateOutputInformation();

    if (name != "iterative")
    {
      context.WarnIdle({ Flag::Transducer, Flag::ImpulseResponse, Flag::DetectorWidth }, "without --method iterative");
    }
    if (m_Regularization && name != "iterative")
    {
      m_Regularizer = RegularizationImageFilter<ImageType>::New();
      m_Regularizer->SetInput(m_First->GetOutput());
      m_Regularizer->SetRegularization(m_Regularization);
      m_Regularizer->SetGeometry(Masks() ? frames.setup.geometry : nullptr);
      m_Regularizer->SetBasis(
        chosen || name == "fbp" ? chosen : ShiftInvariantBasis::Pointer(KaiserBesselBasis::NewDefault(VDimension)));
      SetStopRule(*m_Regularizer);
    }
  }

  const float *
  Run(double from, double to) override
  {

    const double between = m_Regularizer ? 0.5 * (from + to) : to;
    m_Context.Update(*m_First, from, between);
    m_ReadReport();
    if (!m_Regularizer)
    {
      return m_First->GetOutput()->GetBufferPointer();
    }
    m_Context.Update(*m_Regularizer, between, to);
    ReadReport(*m_Regularizer);
    ReadStrengths(*m_Regularizer);
    return m_Regularizer->GetOutput()->GetBufferPointer();
  }

private:
  using ImageType = Image<float, VDimension>;

  [[nodiscard]] bool
  Masks() const
  {
    return m_Options.String(Flag::Mask) != "none";
  }

  template <typename TFilter>
  void
  SetStopRule(TFilter & filter) const
  {
    // The paper's plain CG takes all the steps that it is given.
    const bool plain = !m_Regularization && (m_Options.String(Flag::Solver) == "cg" || name == "iterative");
    filter.SetTolerance(m_Options.Number(Flag::Tolerance)
                          .value_or(plain && m_Options.Has(Flag::Iterations) ? 0.0 : filter.GetTolerance()));
    filter.SetMaximumNumberOfIterations(
      static_cast<unsigned>(std::min<std::size_t>(m_Options.Integer(Flag::Iterations, 1).value_or(0), UINT_MAX)));
  }

  template <typename TFilter>
  void
  ReadReport(const TFilter & filter)
  {
    report = { filter.GetStopReason(), filter.GetElapsedIterations(), filter.GetResidual() };
  }

  template <typename TFilter>
  void
  ReadStrengths(const TFilter & filter)
  {
    variation = m_Regularization && m_Regularization->GetTotalVariation()
                  ? std::optional(filter.GetUsedTotalVariationStrength())
                  : std::nullopt;
    smoothness = m_Regularization && m_Regularization->GetTikhonov() ? std::optional(filter.GetUsedTikhonovStrength())
                                                                     : std::nullopt;
  }

  void
  MakeBackProjection()
  {
    m_Context.WarnIdle({ Flag::Basis, Flag::Kb, Flag::Shift, Flag::Lattice, Flag::Solver }, "with --method fbp");
    if (!m_Regularization)
    {
      m_Context.WarnIdle({ Flag::Iterations, Flag::Tolerance }, "with --method fbp");
    }
    auto filter = PhotoacousticBackProjectionImageFilter<Traces, ImageType>::New();
    filter->SetTailCompletion(m_Options.String(Flag::Tail) != "cut");
    filter->SetAntialiasing(m_Options.String(Flag::Antialias) != "off");
    filter->SetMaskOutside(Masks());
    m_First = filter;
  }

  void
  MakeGalerkin(const ShiftInvariantBasis * chosen)
  {
    m_Context.WarnIdle({ Flag::Antialias }, "without --method fbp");
    auto filter = GalerkinReconstructionImageFilter<Traces, ImageType>::New();
    filter->SetBasis(chosen);
    filter->SetTailCompletion(m_Options.String(Flag::Tail) != "cut");
    filter->SetMaskOutside(Masks());
    filter->SetLattice(m_Options.Choice(Flag::Lattice, Lattice::Box, { Lattice::Centers, Lattice::Supports }));
    // The stop rule is for the regulariser if there is one. Else it asks for a solver that iterates.
    const bool ruled = !m_Regularization && !m_Options.Given({ Flag::Iterations, Flag::Tolerance }).empty();
    filter->SetSolver(m_Options.Choice(Flag::Solver,
                                       ruled ? Solver::PreconditionedCG : Solver::Automatic,
                                       { Solver::PreconditionedCG, Solver::PlainCG, Solver::Cholesky }));
    if (ruled)
    {
      SetStopRule(*filter);
    }
    m_ReadReport = [this, filter] { ReadReport(*filter); };
    m_First = filter;
  }

  void
  MakeIterative(const ShiftInvariantBasis * chosen)
  {
    m_Context.WarnIdle({ Flag::Antialias, Flag::Lattice, Flag::Tail }, "with --method iterative");
    if (m_Options.String(Flag::Solver) == "direct" || m_Options.String(Flag::Solver) == "pcg")
    {
      m_Options.Reject(Flag::Solver, "--method iterative has only its own solvers");
    }
    auto filter = IterativeReconstructionImageFilter<Traces, ImageType>::New();
    filter->SetBasis(chosen);
    filter->SetTransducer(ChooseTransducer(m_Context));
    filter->SetRegularization(m_Regularization);
    filter->SetMaskOutside(Masks());
    SetStopRule(*filter);
    m_ReadReport = [this, filter] {
      ReadReport(*filter);
      ReadStrengths(*filter);
    };
    m_First = filter;
  }

  CommandContext &                                           m_Context;
  const Options &                                            m_Options;
  Regularization::Pointer                                    m_Regularization;
  typename WaveDataToImageFilter<Traces, ImageType>::Pointer m_First;
  std::function<void()>                                      m_ReadReport = [] {};
  typename RegularizationImageFilter<ImageType>::Pointer     m_Regularizer;
};
} // namespace

std::unique_ptr<ReconstructionPipeline>
ReconstructionPipeline::Make(CommandContext & context, const FrameSource & frames, const Grid & grid)
{
  if (grid.dimension == 2)
  {
    return std::make_unique<TypedPipeline<2>>(context, frames, grid);
  }
  return std::make_unique<TypedPipeline<3>>(context, frames, grid);
}
} // namespace itk::pat
