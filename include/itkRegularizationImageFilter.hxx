#ifndef itkRegularizationImageFilter_hxx
#define itkRegularizationImageFilter_hxx

#include "itkRegularizationImageFilter.h"

namespace itk
{
namespace pat
{
struct RegularizationProblem
{
  const Regularization *      regularization;
  const ShiftInvariantBasis * basis;
  const DetectorGeometry *    geometry;
  Grid                        grid;
};

/** The batch's one frame leads from the direct image to the regularised one. */
Photoacoustic_EXPORT ImageReport
ComputeRegularized(PlanPointer & plan, const RegularizationProblem & problem, const Batch & batch, const Host & host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
void
RegularizationImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  pat::VerifyTolerance(this->GetTolerance());
}

template <typename TInputImage, typename TOutputImage>
void
RegularizationImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::RegularizationProblem problem{
    this->GetRegularization(), this->GetBasis(), pat::GeometryOf(*this), pat::GridOf(*this->GetInput())
  };
  const pat::FloatInput input(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
    m_Report = pat::ComputeRegularized(m_Plan, problem, this->BeginSolving({ { input.Data(), pixels } }), { this });
  });
}

template <typename TInputImage, typename TOutputImage>
void
RegularizationImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  this->PrintIterations(os, indent);
}
} // namespace itk

#endif
