#ifndef itkBasisSynthesisImageFilter_hxx
#define itkBasisSynthesisImageFilter_hxx

#include "itkBasisSynthesisImageFilter.h"

namespace itk
{
namespace pat
{
/** The first and the last lattice index, along each axis, whose function may reach a grid. */
Photoacoustic_EXPORT std::array<Vec3, 2>
                     CoefficientsReaching(const ShiftInvariantBasis * basis, const Grid & lattice, const Grid & grid);

Photoacoustic_EXPORT void
ComputeSynthesis(const ShiftInvariantBasis * basis,
                 const Grid &                lattice,
                 const float *               coefficients,
                 const Grid &                grid,
                 float *                     image,
                 const Host &                host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
void
BasisSynthesisImageFilter<TInputImage, TOutputImage>::GenerateInputRequestedRegion()
{
  auto *               input = const_cast<TInputImage *>(this->GetInput());
  const TOutputImage & output = *this->GetOutput();
  const auto [first, last] =
    pat::CoefficientsReaching(this->GetBasis(), pat::GridOf(*input), pat::GridOf(output, output.GetRequestedRegion()));
  auto region = input->GetLargestPossibleRegion();
  for (unsigned int axis = 0; axis < TInputImage::ImageDimension; ++axis)
  {
    const double end = region.GetSize(axis) - 1.0;
    const auto   low = static_cast<IndexValueType>(std::clamp(first[axis], 0.0, end));
    region.SetSize(axis, static_cast<IndexValueType>(std::clamp(last[axis], 0.0, end)) - low + 1);
    region.SetIndex(axis, region.GetIndex(axis) + low);
  }
  input->SetRequestedRegion(region);
}

template <typename TInputImage, typename TOutputImage>
void
BasisSynthesisImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const TInputImage &   input = *this->GetInput();
  TOutputImage &        output = *this->GetOutput();
  const pat::FloatInput coefficients(input);
  pat::FillOutput(output, [&](float * pixels) {
    pat::ComputeSynthesis(this->GetBasis(),
                          pat::GridOf(input, input.GetBufferedRegion()),
                          coefficients.Data(),
                          pat::GridOf(output, output.GetRequestedRegion()),
                          pixels,
                          { this });
  });
}
} // namespace itk

#endif
