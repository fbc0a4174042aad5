#ifndef itkGramSolverImageFilter_hxx
#define itkGramSolverImageFilter_hxx

#include "itkGramSolverImageFilter.h"

namespace itk
{
namespace pat
{
struct GramProblem
{
  const ShiftInvariantBasis * basis;
  const DetectorGeometry *    geometry;
  PhotoacousticEnums::Solver  solver;
  PhotoacousticEnums::Lattice points;
  Grid                        grid;
};

/** The batch's one frame leads from the right-hand side to the coefficients. */
Photoacoustic_EXPORT SolveReport
SolveGram(PlanPointer & plan, const GramProblem & problem, const Batch & batch, const Host & host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
void
GramSolverImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  pat::VerifyTolerance(this->GetTolerance());
  if (m_Lattice != PhotoacousticEnums::Lattice::Box && pat::GeometryOf(*this) == nullptr)
  {
    pat::ThrowInputError("A lattice other than the box needs a detector geometry.");
  }
}

template <typename TInputImage, typename TOutputImage>
void
GramSolverImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::GramProblem problem{
    this->GetBasis(), pat::GeometryOf(*this), m_Solver, m_Lattice, pat::GridOf(*this->GetInput())
  };
  const pat::FloatInput input(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
    m_Report.solve = pat::SolveGram(m_Plan, problem, this->BeginSolving({ { input.Data(), pixels } }), { this });
  });
}

template <typename TInputImage, typename TOutputImage>
void
GramSolverImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Solver: " << this->GetSolver() << '\n';
  os << indent << "Lattice: " << this->GetLattice() << '\n';
  this->PrintIterations(os, indent);
}
} // namespace itk

#endif
