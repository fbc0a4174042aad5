#ifndef itkWaveDataFileReader_h
#define itkWaveDataFileReader_h

#include "itkImageSource.h"
#include "itkPhotoacousticArray.h"
#include "itkScanAssembler.h"
#include "itkStackLabels.h"

#include <memory>
#include <optional>

namespace itk
{
namespace pat
{
class WaveSource;
}

/** \class WaveDataFileReader
 * \brief Reads wave data, one frame at a time: IPASC, iThera MSOT, PATATO, HDF5, MAT, .npy, text, raw binary and ITK's
 * formats.
 *
 * What is set here overrides what the file says. Nothing is guessed silently: an unclear file throws, or
 * leaves a warning in the information.
 *
 * The file stays open from frame to frame. It is opened anew after Modified(), and when its size or date has changed.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT WaveDataFileReader : public ImageSource<Image<float, 2>>
{
public:
  itkPhotoacousticClassMacro(WaveDataFileReader, ImageSource<Image<float, 2>>);
  itkNewMacro(Self);

  void
  SetFileName(const std::string & fileName);
  const std::string &
  GetFileName() const
  {
    return m_FileName;
  }

  /** All that the filters need to know, as the command line takes it from this file. An assembler adds what you know.
   *
   * It also sets the reader to give the traces as the scan describes them: divided by the pulse energies of MSOT and
   * PATATO files, unless SetDivideByPulseEnergy() was called; in the order of a raster's table of detectors; and with
   * the axes swapped, where they are open and no detector could hear the centre otherwise. The last two hold for this
   * file alone. */
  PhotoacousticScan::Pointer
  ReadScan(ScanAssembler * assembler = nullptr);

#ifndef ITK_WRAPPING_PARSER
  /** Reads from memory instead of a file. */
  void
  SetArray(const PhotoacousticArrayView & array);

  /** Opens the file, and says what is in it. */
  const WaveDataInformation &
  ReadInformation();

  /** Reads any sinogram into the caller's memory, as [detector][time]. The reader's own output is not touched. */
  void
  ReadSinogram(SizeValueType frame, SizeValueType wavelength, float * traces);
#endif

  /** The array within an HDF5 or MAT file, such as "scan/traces". It is needed only if several might fit. */
  void
  SetDataset(const std::string & dataset);

  /** Reads the file as bare numbers of a type such as "int16" or "float32be", in row-major order, from a byte on. */
  void
  SetRawLayout(const std::string & type, const std::vector<std::size_t> & shape, std::uint64_t offset = 0);

  /** Either of these settles which axis is time. Without them it is the last, unless the data clearly say otherwise. */
  void
  SetTimeAxis(PhotoacousticEnums::TimeAxis axis);
  void
  SetNumberOfDetectors(SizeValueType count);
  itkGetConstMacro(NumberOfDetectors, SizeValueType);

  /** The detectors lie along two axes, as in [y, x, time], and are numbered with x fastest. That is also taken if two
   * axes together, and no single one, have the number of detectors. */
  void
  SetRaster(bool raster);

  /** If only the first of a raster's two axes has this length, that one is x. */
  void
  SetNumberOfDetectorsPerRow(SizeValueType count);

  /** The data are IQ, demodulated at this frequency in MHz; 0 for real data. The output is the trace
   * Re(iq exp(2 pi i f t)), with t counted from the laser pulse, at a multiple of their sampling rate. */
  void
  SetDemodulationFrequency(double frequency);

  /** Whether measurements from different poses make one sinogram, or a frame each. By default they are joined, unless
   * the file says that each is an image, or they are parallel slices. */
  void
  SetJoinPoses(bool join);

  /** Divides the values by the gains that the file says they have had. Off by default. */
  void
  SetUndoGains(bool undo);

  /** Divides each sinogram by the energy of its pulse in mJ, if the file has energies. Off by default, but see
   * ReadScan(). Measurements that are joined from several poses are each divided by their own. */
  void
  SetDivideByPulseEnergy(bool divide);

  /** Divides by these energies, in place of the file's: one for each sinogram in the file, as [frame][wavelength]; else
   * one for each wavelength, for each frame, or for all. */
  void
  SetPulseEnergies(const std::vector<double> & energies);

  /** Names the file's wavelengths, in nm. If it has one, the list may be longer: its frames then cycle through them. */
  void
  SetNanometres(const std::vector<double> & wavelengths);
  const std::vector<double> &
  GetNanometres() const
  {
    return m_Nanometres;
  }

  /** Of the stored data, in MHz; needed if the file has none. */
  virtual void
  SetSamplingRate(double rate);
  itkGetConstMacro(SamplingRate, double);

  /** Of the first sample, in microseconds after the laser pulse. */
  void
  SetStartTime(double startTime);

  /** Which image of a stack to read, counted from 0. */
  virtual void
  SetFrame(SizeValueType frame);
  itkGetConstMacro(Frame, SizeValueType);
  virtual void
  SetWavelength(SizeValueType wavelength);
  itkGetConstMacro(Wavelength, SizeValueType);

  /** Parts of ReadInformation(), for languages without the struct. */
  SizeValueType
  ReadNumberOfFrames();
  SizeValueType
  ReadNumberOfWavelengths();
  PhotoacousticEnums::WaveModel
  ReadWaveModel();
  std::vector<std::string>
  ReadWarnings();
  std::vector<std::string>
  ReadFieldsNotApplied();
  std::vector<double>
  ReadWavelengths();
  std::vector<double>
  ReadPulseEnergies();
  std::vector<double>
  ReadSlicePositions();

  /** The scanner's impulse response, for a reconstruction's SetTransducer(); null if the format has none. It throws if
   * there should be one, and it is missing or damaged. */
  TransducerModel::Pointer
  ReadTransducer();

  /** The file's detectors, sound speed and field of view. Dimension 0 means that of the command line: the one that the
   * file's wave model implies, else DetectorLayout's natural one.
   * In 2D the coordinates are those of the plane: for the x-z plane, x and z. */
  DetectorGeometry::Pointer
  ReadGeometry(unsigned int dimension = 0);

  /** Call it when the file, or the array, has changed. */
  void
  Modified() const override;

protected:
  WaveDataFileReader() = default;
  ~WaveDataFileReader() override = default;

  void
  GenerateOutputInformation() override;
  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }
  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  /** What ReadScan() has found out about this file's axes. */
  struct Inferred
  {
    bool          timeIsFirst = false;
    SizeValueType detectors = 0;
    SizeValueType detectorsPerRow = 0;
  };

  /** Sets one of the members that say what to open. */
  template <typename TValue>
  void
  Choose(TValue & member, const TValue & value);

  /** Sets one of the others, for which the file can stay open. */
  template <typename TValue>
  void
  Adjust(TValue & member, const TValue & value);

  void
  Open();

  /** Of the output. The rate is 0 if it is not known. */
  double
  OutputSamplingRate() const;
  double
  OutputStartTime() const;

  std::string                           m_FileName;
  std::optional<PhotoacousticArrayView> m_Array;
  std::string                           m_Dataset;
  std::string                           m_RawType;
  std::vector<std::size_t>              m_RawShape;
  std::uint64_t                         m_RawOffset{ 0 };
  PhotoacousticEnums::TimeAxis          m_TimeAxis{ PhotoacousticEnums::TimeAxis::Automatic };
  SizeValueType                         m_NumberOfDetectors{ 0 };
  bool                                  m_Raster{ false };
  SizeValueType                         m_NumberOfDetectorsPerRow{ 0 };
  double                                m_DemodulationFrequency{ 0.0 };
  std::optional<bool>                   m_JoinPoses;
  bool                                  m_UndoGains{ false };
  std::optional<bool>   m_DivideByPulseEnergy{ false }; /**< None: where the scanner's own software does. */
  bool                  m_DivisionIsSet{ false };
  Inferred              m_Inferred;
  std::vector<double>   m_Nanometres;
  std::vector<double>   m_PulseEnergies;
  double                m_SamplingRate{ 0.0 };
  std::optional<double> m_StartTime;
  SizeValueType         m_Frame{ 0 };
  SizeValueType         m_Wavelength{ 0 };
  mutable std::shared_ptr<pat::WaveSource> m_Source; /**< Null while the file is closed. */
  std::string                              m_FileVersion;
  WaveDataInformation                      m_Information;
};

namespace pat
{
/** Some of a file's sinograms. A list that is empty stands for all. */
struct SinogramChoice
{
  std::vector<SizeValueType> frames{};
  std::vector<SizeValueType> wavelengths{};
};

Photoacoustic_EXPORT StackLabels
LabelsOfStack(WaveDataFileReader & reader, const SinogramChoice & choice);

/** Gives a scan the wavelengths, pulse energies and slice positions of those sinograms. */
Photoacoustic_EXPORT void
DescribeStack(WaveDataFileReader & reader, const SinogramChoice & choice, PhotoacousticScan & scan);
} // namespace pat
} // namespace itk

#endif
