#ifndef itkGramSolverImageFilter_hxx
#define itkGramSolverImageFilter_hxx

#include "itkGramSolverImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
void
GramSolverImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::GramProblem problem{
    this->GetBasis(), this->GetGeometry(), m_Solver, m_Lattice, pat::GridOf(*this->GetInput())
  };
  const pat::FloatInput input(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
    pat::SolveGram(
      m_Plan, problem, input.Data(), pixels, { { m_Tolerance, m_MaximumNumberOfIterations }, m_Report }, this);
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
