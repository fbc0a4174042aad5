#ifndef itkWaveDataAdjointImageFilter_h
#define itkWaveDataAdjointImageFilter_h

#include "itkWaveDataToImageFilter.h"

namespace itk
{
/** \class WaveDataAdjointImageFilter
 * \brief The transpose of WaveDataSimulationImageFilter with the same settings.
 *
 * The inner products are plain sums over samples and over pixels, with no weights. It is a building block for
 * iterative methods, not a reconstruction.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT WaveDataAdjointImageFilter : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(WaveDataAdjointImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);
  itkSetInputMacro(Transducer, TransducerModel);
  itkGetInputMacro(Transducer, TransducerModel);
  itkPhotoacousticFlagMacro(ImageIsCoefficients);

protected:
  WaveDataAdjointImageFilter() = default;
  ~WaveDataAdjointImageFilter() override = default;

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
  bool             m_ImageIsCoefficients{ false };
  pat::PlanPointer m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkWaveDataAdjointImageFilter.hxx"
#endif

#endif
