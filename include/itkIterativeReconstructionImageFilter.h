#ifndef itkIterativeReconstructionImageFilter_h
#define itkIterativeReconstructionImageFilter_h

#include "itkWaveDataToImageFilter.h"

namespace itk
{
/** \class IterativeReconstructionImageFilter
 * \brief Model-based reconstruction: fits the simulator's waves to the data, for any detectors and transducers.
 *
 * Without a regularization it is the paper's fully discrete model: conjugate gradients on the normal equations,
 * 40 steps by default, and the residual is theirs. With one it runs FISTA from the Galerkin solution, in a
 * well-conditioned basis of the same span, for up to 200 steps (40 with non-negativity alone); the residual is then the
 * image's last relative change. \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT IterativeReconstructionImageFilter : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(IterativeReconstructionImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Without one, KaiserBesselBasis::NewDefault() is used. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

  /** Both are optional. */
  itkSetInputMacro(Transducer, TransducerModel);
  itkGetInputMacro(Transducer, TransducerModel);
  itkSetInputMacro(Regularization, Regularization);
  itkGetInputMacro(Regularization, Regularization);

  /** Set the image to zero outside detectors that surround it, where it would show ghosts. On by default. */
  itkPhotoacousticFlagMacro(MaskOutside);

  itkPhotoacousticIterationMacro(3e-4);

  /** The strengths of the last update, whether they were given or chosen. */
  double
  GetUsedTotalVariationStrength() const
  {
    return m_Penalty.variation;
  }
  double
  GetUsedTikhonovStrength() const
  {
    return m_Penalty.smoothness;
  }

protected:
  IterativeReconstructionImageFilter() = default;
  ~IterativeReconstructionImageFilter() override = default;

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
  bool             m_MaskOutside{ true };
  pat::Penalty     m_Penalty;
  pat::PlanPointer m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkIterativeReconstructionImageFilter.hxx"
#endif

#endif
