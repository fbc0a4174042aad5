#ifndef itkWaveDataInformation_h
#define itkWaveDataInformation_h

#include "itkImage.h"
#include "itkScanRemark.h"

#include <array>

namespace itk
{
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

  std::vector<std::string> warnings; /**< The texts of `remarks`. */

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

  std::vector<ScanRemark> remarks{};

  bool hasPulseEnergies = false;     /**< Also true for a list that does not fit the sinograms. */
  bool usuallyDivided = false;       /**< The scanner's own software divides by them. */
  bool dividedByPulseEnergy = false; /**< The reader does, by the file's or by given ones. */

  /** The time of the first sample, for whichever rate is used. */
  double
  StartTimeAt(double rate) const
  {
    return startSample != 0.0 && rate > 0.0 ? startSample / rate : startTime;
  }
};
} // namespace itk

#endif
