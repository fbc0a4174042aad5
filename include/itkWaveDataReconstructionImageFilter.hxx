#ifndef itkWaveDataReconstructionImageFilter_hxx
#define itkWaveDataReconstructionImageFilter_hxx

#include "itkWaveDataReconstructionImageFilter.h"

namespace itk
{
namespace pat
{
/** Refuses a regularization that is out of range, and a grid that the mask would leave nothing of. */
Photoacoustic_EXPORT void
VerifyProblem(const Problem & problem);

Photoacoustic_EXPORT void
VerifyDamping(double damping);

Photoacoustic_EXPORT bool
HasTerms(const Regularization * regularization);

Photoacoustic_EXPORT std::size_t
                     CountFramesAtOnce(const Scene & scene);

/** Refuses values that cannot be computed with. */
Photoacoustic_EXPORT void
VerifyTraces(const Scene & scene, const float * traces, const Host & host);

/** Runs a method on each frame and on its Hilbert transform, and joins the two images of `pixels` values each. */
Photoacoustic_EXPORT void
ComputeEnvelopes(const Scene &                              scene,
                 const Batch &                              batch,
                 std::size_t                                pixels,
                 const Host &                               host,
                 const std::function<void(const Batch &)> & reconstruct);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
std::size_t
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::CountFramesAtOnce() const
{
  return pat::CountFramesAtOnce(this->DescribeScene());
}

template <typename TInputImage, typename TOutputImage>
bool
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::Regularizes() const
{
  return pat::HasTerms(this->GetRegularization());
}

template <typename TInputImage, typename TOutputImage>
pat::Scene
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  pat::Scene scene = Superclass::DescribeScene();
  scene.transducer = this->GetTransducer() != nullptr ? this->GetTransducer() : scene.transducer;
  scene.fNumber = m_FNumber;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  pat::VerifyTolerance(this->GetTolerance());
  if (m_Damping != AutomaticDamping)
  {
    pat::VerifyDamping(m_Damping);
  }
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  Superclass::GenerateOutputInformation();
  pat::VerifyProblem(this->DescribeProblem());
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::FloatInput traces(*this->GetInput());
  pat::VerifyTraces(this->DescribeScene(), traces.Data(), { this });
  pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
    this->ReconstructFrames({ { traces.Data(), pixels } }, { this }, [](std::size_t) {});
  });
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::UpdateModels()
{
  for (DataObject * input : this->GetInputs())
  {
    if (input != nullptr && input != this->GetInput() && input != this->GetReferenceImage())
    {
      input->Update();
    }
  }
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::ReconstructFrames(
  const std::vector<pat::Frame> &          frames,
  const pat::Host &                        host,
  const std::function<void(std::size_t)> & onImage)
{
  pat::Batch batch = this->BeginSolving(frames);
  if (m_Damping != AutomaticDamping)
  {
    batch.damping = m_Damping;
  }
  batch.onImage = [this, &onImage](std::size_t frame, const pat::ImageReport & report) {
    m_Report = report;
    onImage(frame);
  };
  if (!m_Envelope)
  {
    this->Reconstruct(batch, host);
    return;
  }
  pat::ComputeEnvelopes(this->DescribeScene(),
                        batch,
                        this->GetOutput()->GetRequestedRegion().GetNumberOfPixels(),
                        host,
                        [&](const pat::Batch & parts) { this->Reconstruct(parts, host); });
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataReconstructionImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "MaskOutside: " << this->GetMaskOutside() << '\n';
  os << indent << "Envelope: " << this->GetEnvelope() << '\n';
  os << indent << "FNumber: " << this->GetFNumber() << '\n';
  os << indent << "Damping: " << this->GetDamping() << '\n';
  this->PrintIterations(os, indent);
}
} // namespace itk

#endif
