#ifndef itkWaveDataFileReader_h
#define itkWaveDataFileReader_h

#include "itkDetectorGeometry.h"
#include "itkImage.h"
#include "itkImageSource.h"
#include "itkPhotoacousticArray.h"
#include "itkTransducerModel.h"

#include <array>
#include <memory>
#include <optional>

namespace itk
{
namespace pat
{
class WaveSource;
}

/** What a file of wave data says, in mm, microseconds, MHz and m/s. A number that it does not give is 0. */
struct WaveDataInformation
{
  std::string              format;
  std::vector<std::size_t> storedShape;
  std::vector<std::string>
                storedAxes; /**< "detector", a raster's "y" and "x", "time", "frame", "wavelength" or "unused". */
  SizeValueType numberOfDetectors = 0;
  SizeValueType numberOfSamples = 0;
  SizeValueType numberOfFrames = 1;
  SizeValueType numberOfWavelengths = 1;
  bool          hasFrameAxis = false; /**< Also true for an array that stacks a single frame. */
  PhotoacousticEnums::TimeAxis timeAxis = PhotoacousticEnums::TimeAxis::Last;

  double samplingRate = 0.0;
  double startTime = 0.0;
  double startSample = 0.0; /**< The start in sampling intervals, from a table whose times have no unit. */
  double soundSpeed = 0.0;
  PhotoacousticEnums::WaveModel waveModel = PhotoacousticEnums::WaveModel::Automatic;
  std::vector<double>           wavelengths; /**< In nm. */
  std::vector<Point<double, 3>> positions;
  std::vector<double>           fieldOfView; /**< From and to along x, y and z, or nothing. */

  std::vector<std::string> warnings;

  /** An IPASC file's map of sound speeds over its field of view, in the coordinates of `positions`; else null.
   * To image through it, give it to DetectorLayout::MakeMedium(), and give the geometry `waterSpeed`, the map's speed
   * about the detectors. `soundSpeed` is its mean, and a warning says so. */
  Image<float, 3>::ConstPointer speedMap{};
  double                        waterSpeed = 0.0;

  /** The detectors along x and y, if the array is [y, x, time]; else zeros. */
  std::array<SizeValueType, 2> rasterSize{};

  /** Neither the file, the settings nor the values say which of the two axes is time. */
  bool timeAxisIsAssumed = false;

  /** So many measurements are joined into each sinogram, one after the other, and so are their `positions`. */
  SizeValueType numberOfPoses = 1;

  /** IQ data become traces of this many times as many samples, which `numberOfSamples` and `samplingRate` describe. */
  SizeValueType upsampling = 1;

  /** The scanner's, with its zero of time at sample n/2 of n. If it is missing or damaged, the text says how. */
  std::vector<double> impulseResponse{};
  std::string         impulseResponseFault{};

  std::vector<double> pulseEnergies{};      /**< In mJ, as [frame][wavelength]. */
  std::vector<double> slicePositions{};     /**< One for each frame. */
  double              temperature = 0.0;    /**< The mean, in degrees Celsius. */
  double              pureWaterSpeed = 0.0; /**< At that temperature. It is a hint, and is never used. */

  /** The file's fields that bear on the image, in words: those that the reader applies, and those that it does not. */
  std::vector<std::string> applied{};
  std::vector<std::string> notApplied{};

  /** The name of the pulse energies in `applied` and `notApplied`. */
  static constexpr const char * PulseEnergiesField = "pulse energies";

  std::vector<std::string> companionFiles{}; /**< Those that a scan of several files is read from. */

  /** The time of the first sample, for whichever rate is used. */
  double
  StartTimeAt(double rate) const
  {
    return startSample != 0.0 && rate > 0.0 ? startSample / rate : startTime;
  }
};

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

  /** Divides each sinogram by the energy of its pulse in mJ, if the file has energies. Off by default. Measurements
   * that are joined from several poses are each divided by their own. */
  void
  SetDivideByPulseEnergy(bool divide);

  /** Divides by these energies, in place of the file's: one for each sinogram in the file, as [frame][wavelength]; else
   * one for each wavelength, for each frame, or for all. */
  void
  SetPulseEnergies(const std::vector<double> & energies);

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

  /** Of the output. */
  double
  OutputSamplingRate() const;

  std::string                              m_FileName;
  std::optional<PhotoacousticArrayView>    m_Array;
  std::string                              m_Dataset;
  std::string                              m_RawType;
  std::vector<std::size_t>                 m_RawShape;
  std::uint64_t                            m_RawOffset{ 0 };
  PhotoacousticEnums::TimeAxis             m_TimeAxis{ PhotoacousticEnums::TimeAxis::Automatic };
  SizeValueType                            m_NumberOfDetectors{ 0 };
  bool                                     m_Raster{ false };
  SizeValueType                            m_NumberOfDetectorsPerRow{ 0 };
  double                                   m_DemodulationFrequency{ 0.0 };
  std::optional<bool>                      m_JoinPoses;
  bool                                     m_UndoGains{ false };
  bool                                     m_DivideByPulseEnergy{ false };
  std::vector<double>                      m_PulseEnergies;
  double                                   m_SamplingRate{ 0.0 };
  std::optional<double>                    m_StartTime;
  SizeValueType                            m_Frame{ 0 };
  SizeValueType                            m_Wavelength{ 0 };
  mutable std::shared_ptr<pat::WaveSource> m_Source; /**< Null while the file is closed. */
  std::string                              m_FileVersion;
  WaveDataInformation                      m_Information;
};
} // namespace itk

#endif
