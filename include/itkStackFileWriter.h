#ifndef itkStackFileWriter_h
#define itkStackFileWriter_h

#include "itkIncrementalStackWriter.h"
#include "itkPhotoacousticStackAccess.h"

namespace itk
{
/** \class StackFileWriter
 * \brief Writes a stack with its labels, and asks the pipeline for only a few images at a time.
 *
 * The input's StackLabels say how many of its axes make one image, or that it holds sinograms. Without them, a 3D input
 * is a stack of 2D images, and any other one of volumes. IncrementalStackWriter lists the formats. \ingroup
 * Photoacoustic
 */
template <typename TInputImage>
class ITK_TEMPLATE_EXPORT StackFileWriter : public IncrementalStackWriter
{
public:
  itkPhotoacousticClassMacro(StackFileWriter, IncrementalStackWriter);
  itkNewMacro(Self);
  static constexpr unsigned int ImageDimension = TInputImage::ImageDimension;
  static_assert(ImageDimension >= 3, "A stack has the axes of an image, and more.");
  static_assert(std::is_floating_point_v<typename TInputImage::PixelType>, "It must have float or double pixels.");

  using Superclass::SetInput;
  void
  SetInput(const TInputImage * stack)
  {
    this->SetPrimaryInput(const_cast<TInputImage *>(stack));
  }
  const TInputImage *
  GetInput() const
  {
    return static_cast<const TInputImage *>(this->GetPrimaryInput());
  }

  /** Brings the input up to date piece by piece, and writes it. */
  void
  Write();

  void
  Update() override
  {
    this->Write();
  }
  void
  UpdateLargestPossibleRegion() override
  {
    this->Write();
  }

protected:
  StackFileWriter() = default;
  ~StackFileWriter() override = default;

private:
  /** For images of VSpace axes. */
  template <unsigned int VSpace>
  void
  Stream(TInputImage & stack, StackLabels labels);
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkStackFileWriter.hxx"
#endif

#endif
