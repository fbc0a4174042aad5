#ifndef itkPhotoacousticIO_h
#define itkPhotoacousticIO_h

#include "itkAnalyticPhantom.h"
#include "itkChromophoreSpectra.h"
#include "itkStackLabels.h"

namespace itk
{
/** \class PhotoacousticIO
 * \brief Reads detectors, phantoms and spectra; writes detectors, wave data and images. See also WaveDataFileReader,
 * ArrayFileReader and StackFileWriter.
 *
 * Every file is written beside its target and then renamed, so a failure leaves an old file whole.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT PhotoacousticIO
{
public:
  /** From a geometry file of our own, a table, an array or an IPASC file. Dimension 0 means the one that the file
   * implies, else 2 if the detectors lie in a plane. Only our own file gives the sound speed. */
  static DetectorGeometry::Pointer
  ReadGeometry(const std::string & fileName, unsigned int dimension = 0);

  /** As .vtp for ParaView; with any other extension, as a geometry file of our own. */
  static void
  WriteGeometry(const DetectorGeometry * geometry, const std::string & fileName);

  static AnalyticPhantom::Pointer
  ReadPhantom(const std::string & fileName);

  /** From a table with a column of wavelengths, and a named column of extinctions for each chromophore. */
  static ChromophoreSpectra::Pointer
  ReadSpectra(const std::string & fileName);

  /** Wave data with their geometry, in the IPASC format. */
  static void
  WriteIpasc(const Image<float, 2> *       traces,
             const DetectorGeometry *      geometry,
             const std::string &           fileName,
             PhotoacousticEnums::WaveModel waveModel = PhotoacousticEnums::WaveModel::Automatic);

  /** An image of floats or doubles that is up to date, in the format that the extension names: .npy, .vti, one of
   * ITK's, or a windowed .png with +y upward. A stack keeps its labels if it is all in memory, but is written as a
   * volume: StackFileWriter writes it as the command does. */
  template <typename TImage>
  static void
  WriteImage(const TImage * image, const std::string & fileName)
  {
    static_assert(std::is_floating_point_v<typename TImage::PixelType>, "The image must have float or double pixels.");
    const bool whole = image->GetBufferedRegion() == image->GetLargestPossibleRegion();
    WritePixels(pat::GridOf(*image, image->GetBufferedRegion()),
                image->GetBufferPointer(),
                sizeof(typename TImage::PixelType),
                whole ? StackLabels::Of(image->GetMetaDataDictionary()) : StackLabels(),
                fileName);
  }

private:
  static void
  WritePixels(const pat::Grid &   grid,
              const void *        pixels,
              std::size_t         bytesPerPixel,
              const StackLabels & labels,
              const std::string & fileName);
};
} // namespace itk

#endif
