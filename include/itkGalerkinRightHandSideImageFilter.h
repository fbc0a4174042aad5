#ifndef itkGalerkinRightHandSideImageFilter_h
#define itkGalerkinRightHandSideImageFilter_h

#include "itkWaveDataToImageFilter.h"

namespace itk
{
/** \class GalerkinRightHandSideImageFilter
 * \brief The inner products d_k = <W phi_k, g>_t of wave data with the waves of the basis functions.
 *
 * It filters each trace once and backprojects it radially. The output grid is the lattice, and must have the same
 * spacing along every axis. Where the detectors cover less than about half a circle or sphere, or lie on another
 * shape, the weight t gives way to that of the universal backprojection formula. The output can be streamed.
 *
 * It undoes no transducer, not even the scan's: GalerkinReconstructionImageFilter does.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT GalerkinRightHandSideImageFilter : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(GalerkinRightHandSideImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Without one, KaiserBesselBasis::NewDefault() is used. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

  /** Continue a 2D recording beyond its end, which takes away the bias of stopping early. On by default. */
  itkPhotoacousticFlagMacro(TailCompletion);

protected:
  GalerkinRightHandSideImageFilter() = default;
  ~GalerkinRightHandSideImageFilter() override = default;

  pat::Scene
  DescribeScene() const override
  {
    pat::Scene scene = Superclass::DescribeScene();
    scene.transducer = nullptr;
    return scene;
  }

  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  bool             m_TailCompletion{ true };
  pat::PlanPointer m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkGalerkinRightHandSideImageFilter.hxx"
#endif

#endif
