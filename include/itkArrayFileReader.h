#ifndef itkArrayFileReader_h
#define itkArrayFileReader_h

#include "itkAnalyticPhantom.h"
#include "itkChromophoreSpectra.h"
#include "itkCustomBasis.h"
#include "itkPhotoacousticArray.h"
#include "itkTransducerModel.h"

namespace itk
{
namespace pat
{
class Array;
struct ArrayRequest;
struct Table;
} // namespace pat

/** An array's values and their places, in mm. */
struct PlacedArray
{
  std::string              name; /**< For messages. */
  std::vector<std::size_t> shape;
  std::vector<float>       values; /**< In row-major order. The rows of a picture rise with y. */

  /** From value to value along each axis, which is 0 before the last three; none if the file gives no spacing. */
  std::vector<Vector<double, 3>> steps;
  Point<double, 3>               origin{ 0.0 };
  bool statesUnit = false; /**< Without a unit, a step of 1 may only mean that none was set. */
};

/** \class ArrayFileReader
 * \brief Reads what goes with wave data from an array or a table: detectors, masks, maps, responses, bases and spectra.
 *
 * It opens .npy, HDF5, MAT, text, raw binary, VTK's and ITK's formats, and arrays in memory. Each Read function opens
 * the file anew. Look at GetWarnings() afterwards.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT ArrayFileReader : public Object
{
public:
  itkPhotoacousticClassMacro(ArrayFileReader, Object);
  itkNewMacro(Self);

  void
  SetFileName(const std::string & fileName);

#ifndef ITK_WRAPPING_PARSER
  /** Reads from memory instead. The name stands for it in messages. */
  void
  SetArray(const PhotoacousticArrayView & array, const std::string & name = "The array");
#endif

  /** See WaveDataFileReader. */
  itkSetStringMacro(Dataset);
  itkGetStringMacro(Dataset);
  void
  SetRawLayout(const std::string & type, const std::vector<std::size_t> & shape, std::uint64_t offset = 0);

  /** Whether the format holds several arrays by name; and whether it also says which of them is meant, as VTK's do. */
  bool
  HasDatasets() const;
  bool
  MarksDataset() const;

  /** Whether it is a geometry file of our own; that or a table too narrow to be wave data; a table of sources. */
  bool
  HoldsGeometry() const;
  bool
  HoldsDetectors() const;
  bool
  HoldsPhantom() const;

  /** Whether its labels say that it holds images or maps, and no wave data. */
  bool
  HoldsImages();

  /** Of the detectors in a table or an array, such as "m". By default that of its header, or mm. */
  itkSetStringMacro(DetectorUnit);
  itkGetStringMacro(DetectorUnit);

  /** See PhotoacousticIO::ReadGeometry(). */
  DetectorGeometry::Pointer
  ReadGeometry(unsigned int dimension = 0);

#ifndef ITK_WRAPPING_PARSER
  /** The same detectors in the scanner's coordinates, for ScanAssembler. */
  std::vector<Point<double, 3>>
  ReadPositions();

  PlacedArray
  ReadArray();
#endif

  /** A mask or a map of speeds, for AcousticMedium. One with no grid of its own lies on that of the image. A mask in
   * layers, as 3D Slicer saves segments that overlap, is their union. */
  Image<float, 3>::Pointer
  ReadMask(const ImageBase<2> * image);
  Image<float, 3>::Pointer
  ReadMask(const ImageBase<3> * image);
  Image<float, 3>::Pointer
  ReadMap(const ImageBase<2> * image);
  Image<float, 3>::Pointer
  ReadMap(const ImageBase<3> * image);

  /** One row or column of samples, with their rate if the file states their times in a unit. */
  TransducerModel::Pointer
  ReadImpulseResponse();

  /** A generator: two columns of distances and values, a radial profile, or samples on a grid. The last two need the
   * distance from the centre to the outer samples, unless the file has a spacing. */
  CustomBasis::Pointer
  ReadBasis(unsigned int dimension, double radius = 0.0);

  AnalyticPhantom::Pointer
  ReadPhantom();

  /** From a table with a column of wavelengths, and a named column of extinctions for each chromophore. */
  void
  AddSpectraTo(ChromophoreSpectra * spectra);

  /** Of all that was read since the file was set. */
  const std::vector<std::string> &
  GetWarnings() const
  {
    return m_Warnings;
  }

protected:
  ArrayFileReader() = default;
  ~ArrayFileReader() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  /** True for a file that can only be text. */
  bool
  IsText() const;

  /** Both keep the warnings. */
  std::unique_ptr<pat::Array>
  Open(pat::ArrayRequest request);
  pat::Table
  OpenTable();

  /** Gives the positions, and the dimension that the file implies, or 0. */
  std::pair<std::vector<Point<double, 3>>, unsigned int>
  OpenDetectors();

  Image<float, 3>::Pointer
  ReadOn(const pat::Grid & image, bool isMask);

  std::string                           m_FileName; /**< Or the name of the array. */
  std::optional<PhotoacousticArrayView> m_Array;
  std::string                           m_Dataset;
  std::string                           m_RawType;
  std::vector<std::size_t>              m_RawShape;
  std::uint64_t                         m_RawOffset{ 0 };
  std::string                           m_DetectorUnit;
  std::vector<std::string>              m_Warnings;
};
} // namespace itk

#endif
