#ifndef itkStackReconstructionImageFilter_h
#define itkStackReconstructionImageFilter_h

#include "itkPhotoacousticStackAccess.h"
#include "itkStackLabels.h"
#include "itkWaveDataPreparationImageFilter.h"
#include "itkWaveDataReconstructionImageFilter.h"

namespace itk
{
/** \class StackReconstructionImageFilter
 * \brief Turns a stack of sinograms into a stack of images, several times as fast as one frame after another.
 *
 * The input has time along axis 0, the detectors along axis 1, and one or two more axes, such as wavelength and frame.
 * The output has the axes of a 2D or 3D image, and then those same further axes.
 *
 * Give it a scan and a reconstruction filter, and perhaps a preparation filter, each set up as for one frame but
 * without wave data: this filter connects them, and lends them its threads. The input's StackLabels pass to the output.
 *
 * The input is asked for one sinogram at a time, and the output can be streamed by frame. Pieces of
 * GetNumberOfFramesAtOnce() frames lose no speed. An IterationEvent follows each image; the reconstruction filter's
 * report is then that image's.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT StackReconstructionImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(StackReconstructionImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  /** The number of axes that count frames, and the number of those of one image. */
  static constexpr unsigned int StackDimension = TInputImage::ImageDimension - 2;
  static constexpr unsigned int SpaceDimension = TOutputImage::ImageDimension - StackDimension;
  static_assert(StackDimension >= 1 && (SpaceDimension == 2 || SpaceDimension == 3),
                "The output needs the axes of a 2D or 3D image, and those of the input beyond time and detector.");

  using SinogramType = Image<float, 2>;
  using FrameImageType = Image<float, SpaceDimension>;
  using ReconstructionFilterType = WaveDataReconstructionImageFilter<SinogramType, FrameImageType>;
  using PreparationFilterType = WaveDataPreparationImageFilter<SinogramType, SinogramType>;

  /** It is handed to both inner filters, without the detectors that the preparation skips. Without one, set them up
   * yourself, and give the reconstruction the preparation's output geometry if that skips any. */
  itkSetInputMacro(Scan, PhotoacousticScan);
  itkGetInputMacro(Scan, PhotoacousticScan);

  itkSetObjectMacro(Reconstruction, ReconstructionFilterType);
  itkGetModifiableObjectMacro(Reconstruction, ReconstructionFilterType);

  /** It is optional. With a scan and none, one is made with the defaults, which remove each channel's offset. It
   * follows the reconstruction's wave model. */
  itkSetObjectMacro(Preparation, PreparationFilterType);
  itkGetModifiableObjectMacro(Preparation, PreparationFilterType);

  /** The number of frames that are reconstructed together. It is known once the output's information is. */
  itkGetConstMacro(NumberOfFramesAtOnce, SizeValueType);

  /** During an IterationEvent, the place of that image in the whole stack, counted from 0 in memory order. */
  itkGetConstMacro(CurrentFrame, SizeValueType);

  /** Also notices a change to the inner filters, or to their inputs. */
  void
  UpdateOutputInformation() override;

protected:
  StackReconstructionImageFilter() = default;
  ~StackReconstructionImageFilter() override = default;

  void
  VerifyPreconditions() const override;

  void
  GenerateOutputInformation() override;

  void
  EnlargeOutputRequestedRegion(DataObject *) override
  {
    pat::RequestWholeSlices(*this->GetOutput(), SpaceDimension);
  }

  /** Only the first sinogram: GenerateData() asks for each of the others when it needs it. */
  void
  GenerateInputRequestedRegion() override;

  void
  GenerateData() override;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  /** Connects the inner filters, and brings their information up to date. */
  void
  Connect();

  /** Which frame of the whole stack the n-th of the requested region is. */
  std::size_t
  FrameAt(std::size_t n) const;

  /** Reads and prepares a frame. The traces stay valid until the next call. */
  const float *
  Prepare(std::size_t frame);

  /** Reconstructs `count` frames of the requested region, from `first` on. */
  void
  ReconstructTogether(std::size_t first, std::size_t count, float * images);

  typename ReconstructionFilterType::Pointer m_Reconstruction;
  typename PreparationFilterType::Pointer    m_Preparation;
  SizeValueType                              m_NumberOfFramesAtOnce{ 1 };
  SizeValueType                              m_CurrentFrame{ 0 };

  typename PreparationFilterType::Pointer m_DefaultPreparation{ PreparationFilterType::New() };

  SinogramType::Pointer           m_Sinogram{ SinogramType::New() }; /**< The inner filters' input. */
  std::vector<std::vector<float>> m_Waiting; /**< The prepared traces of the frames that are taken together. */
  TimeStamp                       m_LastUse; /**< Of the inner filters. A later change to them is the user's. */
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkStackReconstructionImageFilter.hxx"
#endif

#endif
