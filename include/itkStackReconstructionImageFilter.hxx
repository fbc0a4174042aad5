#ifndef itkStackReconstructionImageFilter_hxx
#define itkStackReconstructionImageFilter_hxx

#include "itkStackReconstructionImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  if (!m_Reconstruction)
  {
    pat::ThrowInputError("The stack has no reconstruction filter. Give it one with SetReconstruction().");
  }
}

template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::Connect()
{
  pat::CopyLeadingAxes(*this->GetInput(), *m_Sinogram);
  m_Sinogram->SetRegions(m_Sinogram->GetLargestPossibleRegion());
  if (const PhotoacousticScan * scan = this->GetScan())
  {
    m_DefaultPreparation->SetWaveModel(m_Reconstruction->GetWaveModel());
    m_Preparation = m_Preparation ? m_Preparation : m_DefaultPreparation;
    m_Preparation->SetScan(scan);
    m_Reconstruction->SetScan(m_Preparation->GetOutputScan());
  }
  if (m_Preparation)
  {
    m_Preparation->SetInput(m_Sinogram);
    m_Preparation->GetMultiThreader()->SetMaximumNumberOfThreads(this->GetMultiThreader()->GetMaximumNumberOfThreads());
    m_Preparation->SetNumberOfWorkUnits(this->GetNumberOfWorkUnits());
  }
  m_Reconstruction->SetInput(m_Preparation ? m_Preparation->GetOutput() : m_Sinogram.GetPointer());
  m_Reconstruction->UpdateOutputInformation();
}

template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::UpdateOutputInformation()
{
  this->VerifyPreconditions();
  const_cast<TInputImage *>(this->GetInput())->UpdateOutputInformation();
  this->Connect();
  if (m_Reconstruction->GetOutput()->GetPipelineMTime() > m_LastUse.GetMTime())
  {
    this->Modified();
  }
  Superclass::UpdateOutputInformation();
  m_LastUse.Modified();
}

template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  pat::CopyLeadingAxes(*m_Reconstruction->GetOutput(), *this->GetOutput());
  pat::CopyAxes(*this->GetInput(), 2, *this->GetOutput(), SpaceDimension, StackDimension);
  m_NumberOfFramesAtOnce = m_Reconstruction->CountFramesAtOnce();

  StackLabels               labels = StackLabels::Of(this->GetInput()->GetMetaDataDictionary());
  const PhotoacousticScan * scan = m_Reconstruction->GetScan();
  if (labels.wavelengths.empty() && scan != nullptr && !scan->GetWavelengths().empty() &&
      pat::CountSlices(this->GetInput()->GetLargestPossibleRegion(), 2) % scan->GetWavelengths().size() == 0)
  {
    labels.wavelengths = scan->GetWavelengths();
  }
  labels.dimension = SpaceDimension;
  labels.waveModel.reset();
  labels.imagesAtOnce = m_NumberOfFramesAtOnce;
  labels.StoreIn(this->GetOutput()->GetMetaDataDictionary());
}

template <typename TInputImage, typename TOutputImage>
std::size_t
StackReconstructionImageFilter<TInputImage, TOutputImage>::FrameAt(std::size_t n) const
{
  const TOutputImage & output = *this->GetOutput();
  const auto           slice = pat::Slice(output.GetRequestedRegion(), SpaceDimension, n);
  return pat::SliceNumber(output.GetLargestPossibleRegion(), slice, SpaceDimension);
}

template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::GenerateInputRequestedRegion()
{
  auto * input = const_cast<TInputImage *>(this->GetInput());
  if (this->GetOutput()->GetRequestedRegion().GetNumberOfPixels() > 0)
  {
    input->SetRequestedRegion(pat::Slice(input->GetLargestPossibleRegion(), 2, this->FrameAt(0)));
  }
}

template <typename TInputImage, typename TOutputImage>
const float *
StackReconstructionImageFilter<TInputImage, TOutputImage>::Prepare(std::size_t frame)
{
  auto *     input = const_cast<TInputImage *>(this->GetInput());
  const auto slice = pat::Slice(input->GetLargestPossibleRegion(), 2, frame);
  input->SetRequestedRegion(slice);
  input->PropagateRequestedRegion();
  input->UpdateOutputData();
  if (!input->GetBufferedRegion().IsInside(slice))
  {
    pat::ThrowInputError("The stack of wave data is not all in memory, and has no source that could read the rest.");
  }

  auto * raw = input->GetBufferPointer() + input->ComputeOffset(slice.GetIndex());
  if constexpr (std::is_same_v<typename TInputImage::PixelType, float>)
  {
    m_Sinogram->GetPixelContainer()->SetImportPointer(raw, slice.GetNumberOfPixels());
  }
  else
  {
    m_Sinogram->Allocate();
    std::transform(raw, raw + slice.GetNumberOfPixels(), m_Sinogram->GetBufferPointer(), pat::ToFloat);
  }
  m_Sinogram->Modified();

  try
  {
    if (!m_Preparation)
    {
      pat::VerifyTraces(m_Reconstruction->DescribeScene(), m_Sinogram->GetBufferPointer(), { this });
      return m_Sinogram->GetBufferPointer();
    }
    m_Preparation->UpdateLargestPossibleRegion();
    return m_Preparation->GetOutput()->GetBufferPointer();
  }
  catch (const PhotoacousticInputError & error)
  {
    if (pat::CountSlices(input->GetLargestPossibleRegion(), 2) == 1)
    {
      throw;
    }
    pat::ThrowInputError("In sinogram " + std::to_string(frame) + " of the stack: " + error.GetDescription());
  }
}

template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::ReconstructTogether(std::size_t first,
                                                                               std::size_t count,
                                                                               float *     images)
{
  const std::size_t samples = m_Reconstruction->GetInput()->GetLargestPossibleRegion().GetNumberOfPixels();
  const std::size_t pixels = m_Reconstruction->GetOutput()->GetLargestPossibleRegion().GetNumberOfPixels();

  std::vector<pat::Frame> frames;
  m_Waiting.resize(std::max(m_Waiting.size(), count - 1));
  for (std::size_t n = 0; n < count; ++n)
  {
    const float * traces = this->Prepare(this->FrameAt(first + n));
    if (n + 1 < count) // the next frame overwrites them
    {
      m_Waiting[n].assign(traces, traces + samples);
      traces = m_Waiting[n].data();
    }
    frames.push_back({ traces, images + (first + n) * pixels });
  }

  const auto total = static_cast<double>(pat::CountSlices(this->GetOutput()->GetRequestedRegion(), SpaceDimension));
  const pat::Host host{ this, static_cast<double>(first) / total, static_cast<double>(first + count) / total };
  m_Reconstruction->UpdateModels();
  m_Reconstruction->ReconstructFrames(frames, host, [this, first](std::size_t n) {
    m_CurrentFrame = this->FrameAt(first + n);
    this->InvokeEvent(IterationEvent());
  });
}

template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  m_Reconstruction->GetOutput()->SetRequestedRegionToLargestPossibleRegion();
  const std::size_t frames = pat::CountSlices(this->GetOutput()->GetRequestedRegion(), SpaceDimension);
  pat::FillOutput(*this->GetOutput(), [&](float * images) {
    for (std::size_t first = 0; first < frames; first += m_NumberOfFramesAtOnce)
    {
      this->ReconstructTogether(first, std::min<std::size_t>(m_NumberOfFramesAtOnce, frames - first), images);
    }
  });
  m_LastUse.Modified();
}

template <typename TInputImage, typename TOutputImage>
void
StackReconstructionImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Reconstruction: " << m_Reconstruction.GetPointer() << '\n';
  os << indent << "Preparation: " << m_Preparation.GetPointer() << '\n';
  os << indent << "NumberOfFramesAtOnce: " << m_NumberOfFramesAtOnce << '\n';
}
} // namespace itk

#endif
