#ifndef itkGalerkinReconstructionImageFilter_h
#define itkGalerkinReconstructionImageFilter_h

#include "itkBasisSynthesisImageFilter.h"
#include "itkGalerkinRightHandSideImageFilter.h"
#include "itkGramSolverImageFilter.h"
#include "itkProgressAccumulator.h"

namespace itk
{
/** \class GalerkinReconstructionImageFilter
 * \brief Galerkin least squares reconstruction: the right-hand side, the Gram solve and the synthesis in one filter.
 *
 * It needs only wave data, a geometry and an output grid. The lattice follows that grid, at its smallest spacing,
 * and is padded so that sources beyond the field of view do not make its edge ring.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT GalerkinReconstructionImageFilter : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(GalerkinReconstructionImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Without one, KaiserBesselBasis::NewDefault() is used. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

  /** Continue a 2D recording beyond its end, which takes away the bias of stopping early. On by default. */
  itkPhotoacousticFlagMacro(TailCompletion);

  /** Set the image to zero outside detectors that surround it, where it would show ghosts. On by default. */
  itkPhotoacousticFlagMacro(MaskOutside);

  /** See GramSolverImageFilter. The defaults are Automatic and Box. */
  itkSetMacro(Solver, PhotoacousticEnums::Solver);
  itkGetConstMacro(Solver, PhotoacousticEnums::Solver);
  itkSetMacro(Lattice, PhotoacousticEnums::Lattice);
  itkGetConstMacro(Lattice, PhotoacousticEnums::Lattice);

  itkPhotoacousticIterationMacro(1e-6);

protected:
  GalerkinReconstructionImageFilter();
  ~GalerkinReconstructionImageFilter() override = default;

  pat::Scene
  DescribeScene() const override;
  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }
  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  using LatticeImageType = Image<float, TOutputImage::ImageDimension>;
  using ProjectorType = GalerkinRightHandSideImageFilter<TInputImage, LatticeImageType>;
  using GramSolverType = GramSolverImageFilter<LatticeImageType>;
  using SynthesisType = BasisSynthesisImageFilter<LatticeImageType, LatticeImageType>;

  void
  CopyReport()
  {
    m_Report = { m_GramSolver->GetStopReason(), m_GramSolver->GetElapsedIterations(), m_GramSolver->GetResidual() };
  }

  void
  Configure(const pat::GramProblem & problem);

  bool                             m_TailCompletion{ true };
  bool                             m_MaskOutside{ true };
  PhotoacousticEnums::Solver       m_Solver{ PhotoacousticEnums::Solver::Automatic };
  PhotoacousticEnums::Lattice      m_Lattice{ PhotoacousticEnums::Lattice::Box };
  typename ProjectorType::Pointer  m_Projector{ ProjectorType::New() };
  typename GramSolverType::Pointer m_GramSolver{ GramSolverType::New() };
  typename SynthesisType::Pointer  m_Synthesis{ SynthesisType::New() };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkGalerkinReconstructionImageFilter.hxx"
#endif

#endif
