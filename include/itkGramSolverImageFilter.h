#ifndef itkGramSolverImageFilter_h
#define itkGramSolverImageFilter_h

#include "itkImageToImageFilter.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
/** \class GramSolverImageFilter
 * \brief Solves the Galerkin equation kappa G c = d on the input's lattice, without storing the matrix.
 *
 * G is the basis's Gram matrix, a small Toeplitz stencil, and kappa is the geometry's isometry constant, or 1 without
 * a geometry. The residual is |d - kappa G c| / |d|. The limit on the steps is 3000 unless one is set.
 * A source that reaches past the lattice makes its edge ring, so pad the lattice, as the composite filter does.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT GramSolverImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(GramSolverImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Without one, KaiserBesselBasis::NewDefault() is used. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

  itkPhotoacousticScanMacro();

  /** The default is PreconditionedCG. */
  itkSetMacro(Solver, PhotoacousticEnums::Solver);
  itkGetConstMacro(Solver, PhotoacousticEnums::Solver);

  /** The default is Box. The other choices need the geometry, and leave the other coefficients zero. */
  itkSetMacro(Lattice, PhotoacousticEnums::Lattice);
  itkGetConstMacro(Lattice, PhotoacousticEnums::Lattice);

  itkPhotoacousticIterationMacro(pat::GramTolerance);

protected:
  GramSolverImageFilter() = default;
  ~GramSolverImageFilter() override = default;

  void
  GenerateInputRequestedRegion() override
  {
    pat::RequestAll(this->GetInput());
  }
  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }
  void
  VerifyPreconditions() const override;

  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  PhotoacousticEnums::Solver  m_Solver{ PhotoacousticEnums::Solver::PreconditionedCG };
  PhotoacousticEnums::Lattice m_Lattice{ PhotoacousticEnums::Lattice::Box };
  pat::PlanPointer            m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkGramSolverImageFilter.hxx"
#endif

#endif
