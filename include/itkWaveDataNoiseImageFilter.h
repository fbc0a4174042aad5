#ifndef itkWaveDataNoiseImageFilter_h
#define itkWaveDataNoiseImageFilter_h

#include "itkImageToImageFilter.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT void
ComputeNoisy(const float * clean, std::size_t count, double ratio, std::uint64_t seed, float * noisy);
} // namespace pat

/** \class WaveDataNoiseImageFilter
 * \brief Adds white Gaussian noise whose norm is a given share of the norm of the whole input.
 *
 * The same seed gives the same noise on every machine and number of threads.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT WaveDataNoiseImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(WaveDataNoiseImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** The norm of the noise over that of the input. The default is 0. */
  itkSetMacro(NoiseRatio, double);
  itkGetConstMacro(NoiseRatio, double);

  itkSetMacro(Seed, SizeValueType);
  itkGetConstMacro(Seed, SizeValueType);

protected:
  WaveDataNoiseImageFilter() = default;
  ~WaveDataNoiseImageFilter() override = default;

  void
  VerifyPreconditions() const override
  {
    Superclass::VerifyPreconditions();
    if (!(m_NoiseRatio >= 0.0 && std::isfinite(m_NoiseRatio)))
    {
      pat::ThrowInputError("The noise ratio must be a number from 0 up.");
    }
  }

  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }

  void
  GenerateData() override
  {
    const pat::FloatInput clean(*this->GetInput());
    const std::size_t     count = this->GetOutput()->GetRequestedRegion().GetNumberOfPixels();
    pat::FillOutput(*this->GetOutput(),
                    [&](float * noisy) { pat::ComputeNoisy(clean.Data(), count, m_NoiseRatio, m_Seed, noisy); });
  }

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "NoiseRatio: " << m_NoiseRatio << '\n';
    os << indent << "Seed: " << m_Seed << '\n';
  }

private:
  double        m_NoiseRatio{ 0.0 };
  SizeValueType m_Seed{ 0 };
};
} // namespace itk

#endif
