#ifndef itkSoundSpeedFocusImageFilter_h
#define itkSoundSpeedFocusImageFilter_h

#include "itkCalibrationImageFilter.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT CalibrationReport
ComputeFocus(PlanPointer & plan,
             const Scene & scene,
             double        slowest,
             double        fastest,
             const Frame & frame,
             const Host &  host);

} // namespace pat

/** \class SoundSpeedFocusImageFilter
 * \brief Finds the sound speed that focuses best. The output is the backprojection at that speed.
 *
 * It searches as CalibrationImageFilter does, which finds other things too. The geometry's own sound speed is neither
 * read nor changed.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT SoundSpeedFocusImageFilter : public WaveDataToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(SoundSpeedFocusImageFilter, WaveDataToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** The range to search, in m/s: by default 1350 to 1700. */
  itkSetMacro(MinimumSoundSpeed, double);
  itkGetConstMacro(MinimumSoundSpeed, double);
  itkSetMacro(MaximumSoundSpeed, double);
  itkGetConstMacro(MaximumSoundSpeed, double);

  double
  GetBestSoundSpeed() const
  {
    return m_Report.soundSpeed;
  }

  /** From 0 to 1. Noise alone gives 0. */
  double
  GetConfidence() const
  {
    return m_Report.Confidence();
  }

  /** The speeds that were tried, ascending, and how well the views from different detectors agree at each. */
  const std::vector<double> &
  GetSoundSpeeds() const
  {
    return m_Report.curve.speeds;
  }
  const std::vector<double> &
  GetSharpness() const
  {
    return m_Report.curve.sharpness;
  }

protected:
  SoundSpeedFocusImageFilter() = default;
  ~SoundSpeedFocusImageFilter() override = default;

  pat::Scene
  DescribeScene() const override
  {
    pat::Scene scene = Superclass::DescribeScene();
    if (scene.geometry != nullptr)
    {
      m_Fastest->Graft(scene.geometry);
      m_Fastest->SetSoundSpeed(m_MaximumSoundSpeed);
      scene.geometry = m_Fastest;
    }
    return scene;
  }

  void
  VerifyPreconditions() const override
  {
    Superclass::VerifyPreconditions();
    pat::VerifySpeedRange(m_MinimumSoundSpeed, m_MaximumSoundSpeed);
  }

  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }

  void
  GenerateData() override
  {
    const pat::FloatInput traces(*this->GetInput());
    pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
      m_Report = pat::ComputeFocus(
        m_Plan, this->DescribeScene(), m_MinimumSoundSpeed, m_MaximumSoundSpeed, { traces.Data(), pixels }, { this });
    });
  }

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "MinimumSoundSpeed: " << m_MinimumSoundSpeed << '\n'
       << indent << "MaximumSoundSpeed: " << m_MaximumSoundSpeed << '\n'
       << indent << "BestSoundSpeed: " << m_Report.soundSpeed << '\n';
  }

private:
  double                 m_MinimumSoundSpeed{ pat::CalibrationRequest().slowest };
  double                 m_MaximumSoundSpeed{ pat::CalibrationRequest().fastest };
  pat::CalibrationReport m_Report;
  pat::PlanPointer       m_Plan;

  /** The detectors in the fastest medium that is tried, in which the recording hears farthest. */
  DetectorGeometry::Pointer m_Fastest{ DetectorGeometry::New() };
};
} // namespace itk

#endif
