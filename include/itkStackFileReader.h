#ifndef itkStackFileReader_h
#define itkStackFileReader_h

#include "itkImageSource.h"
#include "itkPhotoacousticArray.h"
#include "itkPhotoacousticImageAccess.h"
#include "itkPhotoacousticStackAccess.h"
#include "itkStackLabels.h"

#include <utility>

namespace itk
{
/** What the files of a stack of images hold, before any frames or wavelengths are chosen. */
struct StackInformation
{
  std::string              name; /**< Of the first file, for messages. */
  StackLabels              labels;
  SizeValueType            numberOfFrames = 1;
  SizeValueType            imagesPerFrame = 1; /**< As many as there are wavelengths or maps. */
  bool                     hasGrid = false;    /**< Else the spacing is 1 only for want of another. */
  std::vector<std::string> warnings;
};

namespace pat
{
struct StackRequest
{
  std::vector<std::pair<std::string, std::optional<PhotoacousticArrayView>>> inputs; /**< A file's name, or an array. */

  std::string         dataset;
  std::vector<double> nanometres;
  unsigned int        dimension = 0;
};

/** The open files. */
class StoredStack
{
public:
  virtual ~StoredStack() = default;

  /** The n-th image of a frame. */
  virtual void
  Read(std::size_t frame, std::size_t n, float * pixels) = 0;

  StackInformation information;
  Grid             grid;
};

Photoacoustic_EXPORT std::unique_ptr<StoredStack>
                     OpenStack(const StackRequest & request);

/** It refuses an index that is too large. An empty list stands for all. */
Photoacoustic_EXPORT StackLabels
LabelsOfChoice(const StackInformation &           stack,
               const std::vector<SizeValueType> & frames,
               const std::vector<SizeValueType> & images);
} // namespace pat

/** \class StackFileReader
 * \brief Reads a stack of images with its labels, and only those images that are asked for: the output can be streamed.
 *
 * It opens what StackFileWriter writes, and whatever ArrayFileReader opens. Several files make one stack if each holds
 * the same frames at other wavelengths.
 *
 * The output has the axes of one image. The wavelengths or maps follow, and the frames on a further axis if there is
 * one, else on the same. So an Image<float, 4> takes 2D images and volumes alike.
 * \ingroup Photoacoustic
 */
template <typename TOutputImage = Image<float, 3>>
class ITK_TEMPLATE_EXPORT StackFileReader : public ImageSource<TOutputImage>
{
public:
  itkPhotoacousticClassMacro(StackFileReader, ImageSource<TOutputImage>);
  itkNewMacro(Self);
  static constexpr unsigned int ImageDimension = TOutputImage::ImageDimension;
  static_assert(ImageDimension == 3 || ImageDimension == 4, "A stack of images has three or four axes.");

  using IndexListType = std::vector<SizeValueType>;

  /** The first replaces all inputs, and the others add one. */
  void
  SetFileName(const std::string & fileName)
  {
    m_Request.inputs.clear();
    this->AddFileName(fileName);
  }
  void
  AddFileName(const std::string & fileName)
  {
    m_Request.inputs.emplace_back(fileName, std::nullopt);
    this->Modified();
  }
#ifndef ITK_WRAPPING_PARSER
  void
  AddArray(const PhotoacousticArrayView & array)
  {
    m_Request.inputs.emplace_back("The array of images", array);
    this->Modified();
  }

  /** Opens the files, and says what is in them. */
  const StackInformation &
  ReadInformation();
#endif

  /** The array within an HDF5, MAT or VTK file. */
  void
  SetDataset(const std::string & dataset)
  {
    pat::SetIfChanged(*this, m_Request.dataset, dataset);
  }

  /** All the wavelengths in nm, for files that do not name them. */
  void
  SetNanometres(const std::vector<double> & wavelengths)
  {
    pat::SetIfChanged(*this, m_Request.nanometres, wavelengths);
  }

  /** Of one image, where neither the labels nor the shape settle that. An array without labels counts as a stack of 2D
   * images if it has three axes, and of volumes if it has more. */
  void
  SetSpaceDimension(unsigned int dimension)
  {
    pat::SetIfChanged(*this, m_Request.dimension, dimension);
  }

  /** Which frames to read, and which of each frame's wavelengths or maps, counted from 0. By default all. */
  void
  SetFrames(const IndexListType & frames)
  {
    this->Choose(m_Frames, frames);
  }
  void
  SetWavelengths(const IndexListType & wavelengths)
  {
    this->Choose(m_Wavelengths, wavelengths);
  }

  /** Call it when a file, or an array, has changed. */
  void
  Modified() const override
  {
    m_Stack.reset();
    Superclass::Modified();
  }

protected:
  StackFileReader() = default;
  ~StackFileReader() override = default;

  void
  GenerateOutputInformation() override;

  void
  EnlargeOutputRequestedRegion(DataObject *) override
  {
    pat::RequestWholeSlices(*this->GetOutput(), m_SpaceDimension);
  }

  void
  GenerateData() override;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  /** The files stay open. */
  void
  Choose(IndexListType & member, const IndexListType & indices)
  {
    if (std::exchange(member, indices) != indices)
    {
      Superclass::Modified();
    }
  }

  pat::StackRequest                         m_Request;
  IndexListType                             m_Frames;
  IndexListType                             m_Wavelengths;
  unsigned int                              m_SpaceDimension{ 2 };
  mutable std::shared_ptr<pat::StoredStack> m_Stack;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkStackFileReader.hxx"
#endif

#endif
