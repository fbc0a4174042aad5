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

  /** Set the image to zero outside detectors that surround it, where it would show ghosts. On by default. */
  itkPhotoacousticFlagMacro(MaskOutside);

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

  pat::Problem
  DescribeProblem() const
  {
    return { this->DescribeScene(), this->GetRegularization(), m_MaskOutside };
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

  bool m_MaskOutside{ true };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkWaveDataReconstructionImageFilter.hxx"
#endif

#endif
