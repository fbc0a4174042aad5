#ifndef itkStackFileWriter_hxx
#define itkStackFileWriter_hxx

#include "itkStackFileWriter.h"

namespace itk
{
template <typename TInputImage>
template <unsigned int VSpace>
void
StackFileWriter<TInputImage>::Stream(TInputImage & stack, StackLabels labels)
{
  const auto        whole = stack.GetLargestPossibleRegion();
  const std::size_t count = pat::CountSlices(whole, VSpace);
  labels.shape = pat::ShapeOfStack(whole, VSpace, labels.shape);
  this->Begin(labels);

  const pat::Grid grid = pat::GridOfSlice<VSpace>(stack);
  for (std::size_t n = 0; n < count;)
  {
    const auto piece = pat::PieceFrom(whole, VSpace, n, labels.imagesAtOnce);
    stack.SetRequestedRegion(piece);
    stack.PropagateRequestedRegion();
    stack.UpdateOutputData();
    if (!stack.GetBufferedRegion().IsInside(piece))
    {
      pat::ThrowInputError("The stack is not all in memory, and has no source that could make the rest.");
    }
    for (const std::size_t end = n + pat::CountSlices(piece, VSpace); n < end; ++n)
    {
      const auto * pixels = &stack.GetPixel(pat::Slice(whole, VSpace, n).GetIndex());
      this->AppendPixels(grid, pixels, sizeof(*pixels));
    }
    pat::ReportProgress({ this }, static_cast<double>(n) / static_cast<double>(count));
  }
  this->Finish();
}

template <typename TInputImage>
void
StackFileWriter<TInputImage>::Write()
{
  auto * stack = const_cast<TInputImage *>(this->GetInput());
  if (stack == nullptr)
  {
    pat::ThrowInputError("StackFileWriter needs an input.");
  }
  stack->UpdateOutputInformation();
  const StackLabels labels = StackLabels::Of(stack->GetMetaDataDictionary());
  const bool        flat = labels.dimension != 0 ? labels.dimension == 2 : ImageDimension == 3 || labels.waveModel;
  this->SetAbortGenerateData(false);
  this->UpdateProgress(0.0F);
  this->InvokeEvent(StartEvent());
  try
  {
    if (flat)
    {
      this->template Stream<2>(*stack, labels);
    }
    else
    {
      this->template Stream<3>(*stack, labels);
    }
  }
  catch (...)
  {
    this->Abandon();
    throw;
  }
  this->InvokeEvent(EndEvent());
}
} // namespace itk

#endif
