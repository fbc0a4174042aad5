#ifndef itkIterativeReconstructionImageFilter_h
#define itkIterativeReconstructionImageFilter_h

#include "itkWaveDataReconstructionImageFilter.h"

namespace itk
{
/** \class IterativeReconstructionImageFilter
 * \brief Model-based reconstruction: fits the simulator's waves to the data, for any detectors and transducers.
 *
 * Without a regularization it is the paper's fully discrete model: conjugate gradients on the normal equations,
 * 40 steps by default, and the residual is theirs. With one it runs FISTA from the Galerkin solution, in a
 * well-conditioned basis of the same span, for up to 200 steps (40 with non-negativity alone); the residual is then the
 * image's last relative change. The tolerance is by default 3e-4.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT IterativeReconstructionImageFilter
  : public WaveDataReconstructionImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(IterativeReconstructionImageFilter,
                             WaveDataReconstructionImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** Without one, KaiserBesselBasis::NewDefault() is used. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

protected:
  IterativeReconstructionImageFilter() = default;
  ~IterativeReconstructionImageFilter() override = default;

  void
  Reconstruct(const pat::Batch & batch, const pat::Host & host) override;

  void
  VerifyPreconditions() const override
  {
    Superclass::VerifyPreconditions();
    if (this->GetFNumber() != 0.0)
    {
      pat::ThrowInputError(
        "The iterative method fits all traces, so it takes no f-number. Give the elements' width instead.");
    }
  }

  std::size_t
  CountFramesAtOnce() const override
  {
    return 1;
  }

  double
  GetDefaultTolerance() const override
  {
    return pat::IterativeTolerance;
  }

private:
  pat::PlanPointer m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkIterativeReconstructionImageFilter.hxx"
#endif

#endif
