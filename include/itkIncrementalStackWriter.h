#ifndef itkIncrementalStackWriter_h
#define itkIncrementalStackWriter_h

#include "itkOutputStaging.h"
#include "itkPhotoacousticImageAccess.h"
#include "itkStackLabels.h"

namespace itk
{
/** \class IncrementalStackWriter
 * \brief Writes the images or sinograms of a stack as they are handed to it. StackFileWriter takes them from a
 * pipeline.
 *
 * The extension picks the format: .npy, .pvd, one of ITK's, .png for a contact sheet, or .vti for one image. The files
 * keep the stack's labels where they have room. With a scan, .vtp takes the detectors of images, and .hdf5 takes wave
 * data as IPASC. Memory does not grow with the stack for .npy, .nrrd, .nii, .mha, .pvd and .png.
 *
 * The files appear when Finish() succeeds. Until then, old files of those names stay whole.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT IncrementalStackWriter : public ProcessObject
{
public:
  itkPhotoacousticClassMacro(IncrementalStackWriter, ProcessObject);
  itkNewMacro(Self);

  /** The first replaces all names. The second adds a file that is written in the same pass. */
  void
  SetFileName(const std::string & fileName);
  void
  AddFileName(const std::string & fileName);

  /** It is optional. */
  itkSetInputMacro(Scan, PhotoacousticScan);
  itkGetInputMacro(Scan, PhotoacousticScan);

  /** How the next image was made, for the files' headers. */
  itkSetStringMacro(Description);
  itkGetStringMacro(Description);

  /** For a PNG; see PictureWriter. */
  itkSetMacro(DynamicRange, double);
  itkGetConstMacro(DynamicRange, double);
  itkPhotoacousticFlagMacro(DepthDown);
  using VectorType = Vector<double, 3>;
  itkSetMacro(DepthDirection, VectorType);
  itkGetConstMacro(DepthDirection, VectorType);

  /** After an image: whether the array has a side that a PNG shows at the top. */
  itkGetConstMacro(ShowsDepthDown, bool);

#ifndef ITK_WRAPPING_PARSER
  /** Opens the files, and refuses what they cannot hold. The labels' shape says how many images follow. With a staging,
   * the files appear only when the caller commits that. */
  void
  Begin(const StackLabels & labels, OutputStaging * staging = nullptr);
#endif

  /** The same for a plain row of images. */
  void
  Begin(SizeValueType numberOfImages);

  /** The next image, which must be up to date and on the grid of the first. A volume of one slice counts as 2D if the
   * labels say so. */
  void
  Append(const Image<float, 2> * image);
  void
  Append(const Image<float, 3> * image);

  void
  Finish();

protected:
  IncrementalStackWriter() = default;
  ~IncrementalStackWriter() override = default;

  void
  AppendPixels(const pat::Grid & grid, const void * pixels, std::size_t bytesPerPixel);

  /** Drops what was written since Begin(). */
  void
  Abandon();

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  struct Writing;

  /** Refuses unless Begin() was called. */
  Writing &
  Begun() const;

  std::vector<std::string> m_FileNames;
  std::string              m_Description;
  double                   m_DynamicRange{ 0.0 };
  bool                     m_DepthDown{ false };
  VectorType               m_DepthDirection{ 0.0 };
  bool                     m_ShowsDepthDown{ false };
  std::shared_ptr<Writing> m_Writing;
};
} // namespace itk

#endif
