#ifndef itkWaveDataReconstructionImageFilter_h
#define itkWaveDataReconstructionImageFilter_h

#include "itkWaveDataToImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
class StackReconstructionImageFilter;

/** \class WaveDataReconstructionImageFilter
 * \brief The base of the three reconstruction methods: Galerkin, filtered backprojection and the iterative one.
 *
 * The stop rule and the report are those of the last solver that works on the image: that of the regularization, if
 * there is one. Each step of it emits an IterationEvent.
 *
 * To reconstruct many frames at full speed, give the filter to a StackReconstructionImageFilter.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage>
class ITK_TEMPLATE_EXPORT WaveDataReconstructionImageFilter : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(WaveDataReconstructionImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);

  /** It is optional. */
  itkSetInputMacro(Regularization, Regularization);
  itkGetInputMacro(Regularization, Regularization);

  /** It is optional. The direct methods undo its band and its impulse response, but take no account of its width. */
  itkSetInputMacro(Transducer, TransducerModel);
  itkGetInputMacro(Transducer, TransducerModel);

  /** The default damping: chosen from each frame's noise. */
  static constexpr double AutomaticDamping = -1.0;

  /** The direct methods undo a transducer's response by Wiener's filter. Its damping is the noise's power over the
   * signal's, where the response is greatest: more gives less noise and a narrower band. It must be above 0.
   * A penalty takes its place. */
  itkSetMacro(Damping, double);
  itkGetConstMacro(Damping, double);

  /** Set the image to zero outside detectors that surround it, where it would show ghosts. On by default. */
  itkPhotoacousticFlagMacro(MaskOutside);

  /** Give the magnitude of the analytic image, whose imaginary part is the image of the traces' Hilbert transforms. It
   * does not oscillate along the depth, as the image of a narrow band from one side does. It takes twice the time.
   * A penalty acts on each part, and non-negativity is not needed. Off by default. */
  itkPhotoacousticFlagMacro(Envelope);

  /** Let a pixel hear only an aperture as wide as its depth over this number, and fading towards its edge. That drops
   * the streaks of oblique waves, which real elements hardly hear. The default, 0, means every detector.
   * The iterative method refuses it, since it fits all traces. */
  itkSetMacro(FNumber, double);
  itkGetConstMacro(FNumber, double);

  itkPhotoacousticIterationMacro(this->GetDefaultTolerance());

  /** The strengths of the last image, whether they were given or chosen. */
  double
  GetUsedTotalVariationStrength() const
  {
    return m_Report.penalty.variation;
  }
  double
  GetUsedTikhonovStrength() const
  {
    return m_Report.penalty.smoothness;
  }
  double
  GetUsedHessianStrength() const
  {
    return m_Report.penalty.hessian;
  }

  /** The damping of the last image, whether it was given or chosen; 0 if no Wiener filter was applied. */
  double
  GetUsedDamping() const
  {
    return m_Report.damping;
  }

  /** The one that the last image was made with. */
  PhotoacousticEnums::Projector
  GetUsedProjector() const
  {
    return m_Report.projector;
  }

protected:
  WaveDataReconstructionImageFilter() = default;
  ~WaveDataReconstructionImageFilter() override = default;

  /** Runs the method on the output's requested region. */
  virtual void
  Reconstruct(const pat::Batch & batch, const pat::Host & host) = 0;

  /** The number of frames that the method is fastest with, once the output's grid is known. */
  virtual std::size_t
  CountFramesAtOnce() const;

  virtual double
  GetDefaultTolerance() const
  {
    return pat::RegularizerTolerance;
  }

  bool
  Regularizes() const;

  pat::Scene
  DescribeScene() const override;

  pat::Problem
  DescribeProblem() const
  {
    return { this->DescribeScene(), this->GetRegularization(), m_MaskOutside, m_Envelope };
  }

  void
  VerifyPreconditions() const override;

  void
  GenerateOutputInformation() override;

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
  template <typename TInputStack, typename TOutputStack>
  friend class StackReconstructionImageFilter;

  /** Brings all inputs but the images up to date, as Update() would. */
  void
  UpdateModels();

  /** Reconstructs frames of the input's shape, whose values have been checked. While onImage(frame) runs, the report is
   * that frame's. */
  void
  ReconstructFrames(const std::vector<pat::Frame> &          frames,
                    const pat::Host &                        host,
                    const std::function<void(std::size_t)> & onImage);

  bool   m_MaskOutside{ true };
  bool   m_Envelope{ false };
  double m_FNumber{ 0.0 };
  double m_Damping{ AutomaticDamping };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkWaveDataReconstructionImageFilter.hxx"
#endif

#endif
