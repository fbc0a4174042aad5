#ifndef itkGalerkinReconstructionImageFilter_h
#define itkGalerkinReconstructionImageFilter_h

// Programs may rely on this header for the three stages too.
#include "itkBasisSynthesisImageFilter.h"
#include "itkGalerkinRightHandSideImageFilter.h"
#include "itkGramSolverImageFilter.h"
#include "itkWaveDataReconstructionImageFilter.h"

namespace itk
{
/** \class GalerkinReconstructionImageFilter
 * \brief Galerkin least squares reconstruction: the right-hand side, the Gram solve and the synthesis in one filter.
 *
 * It needs only wave data and a geometry. The lattice follows the output grid, at its smallest spacing,
 * and is padded so that sources beyond the field of view do not make its edge ring.
 *
 * With a regularization, the image is the one nearest to the Galerkin solution under the penalties: see
 * RegularizationImageFilter. The tolerance is by default 1e-6, and with a regularization 1e-4.
 *
 * A transducer's response is undone by Wiener's filter or, with a penalty, is part of the misfit.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT GalerkinReconstructionImageFilter
  : public WaveDataReconstructionImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(GalerkinReconstructionImageFilter,
                             WaveDataReconstructionImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Without one, KaiserBesselBasis::NewWide() is used. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

  /** The one that is set or chosen, once the output's information is known. It is the narrow NewDefault() where a
   * direct solve would be too large for the wide one. */
  ShiftInvariantBasis::ConstPointer
  GetUsedBasis() const;

  /** Continue a 2D recording beyond its end, which takes away the bias of stopping early. On by default. */
  itkPhotoacousticFlagMacro(TailCompletion);

  /** See GramSolverImageFilter. The defaults are Automatic and Box. */
  itkSetMacro(Solver, PhotoacousticEnums::Solver);
  itkGetConstMacro(Solver, PhotoacousticEnums::Solver);
  itkSetMacro(Lattice, PhotoacousticEnums::Lattice);
  itkGetConstMacro(Lattice, PhotoacousticEnums::Lattice);

protected:
  GalerkinReconstructionImageFilter() = default;
  ~GalerkinReconstructionImageFilter() override = default;

  void
  Reconstruct(const pat::Batch & batch, const pat::Host & host) override;

  double
  GetDefaultTolerance() const override
  {
    return this->Regularizes() ? pat::RegularizerTolerance : pat::GramTolerance;
  }

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  bool                        m_TailCompletion{ true };
  PhotoacousticEnums::Solver  m_Solver{ PhotoacousticEnums::Solver::Automatic };
  PhotoacousticEnums::Lattice m_Lattice{ PhotoacousticEnums::Lattice::Box };
  pat::PlanPointer            m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkGalerkinReconstructionImageFilter.hxx"
#endif

#endif
