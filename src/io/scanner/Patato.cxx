// The HDF5 files of PATATO, a toolbox for MSOT scans.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Hdf5.h"
#include "io/file/Files.h"
#include "io/scanner/ScannerFormats.h"
#include "io/scanner/SliceScanner.h"
#include "io/text/Detectors.h"
#include "itk/Convert.h"

namespace itk::pat
{
namespace
{
constexpr const char * Geometry = "GEOMETRY";

/** An attribute of the wave data, or else of the file, as a number or as its text. 0 if neither is above 0. */
double
PositiveAttribute(const Hdf5File & file, const char * name)
{
  for (const char * owner : { PatatoData, "/" })
  {
    const std::vector<double> numbers = file.AttributeNumbers(owner, name);
    const double              value =
      numbers.empty() ? ParseNumber(Trim(file.AttributeString(owner, name))).value_or(0.0) : numbers[0];
    if (value > 0.0 && std::isfinite(value))
    {
      return value;
    }
  }
  return 0.0;
}

std::vector<Vec3>
ReadPositions(const Hdf5File & file, const std::string & path)
{
  const ArrayPointer array = file.Open(Geometry);
  if (!array || array->shape.size() != 2 || (array->shape[1] != 2 && array->shape[1] != 3))
  {
    Refuse("The ",
           Geometry,
           " of ",
           Named(path),
           " is no table of x, y and z",
           array ? ": its shape is " + ShapeText(array->shape) : "",
           ".");
  }
  return DetectorsFromArray(*array, "m");
}
} // namespace

bool
IsPatato(const std::string & path)
{
  if (!Hdf5File::HasSignature(path))
  {
    return false;
  }
  const Hdf5File file(path, Hdf5File::Mode::Read);
  return file.Has(PatatoData) && file.Has(Geometry);
}

StoredScan
OpenPatato(const std::string & path, const ArrayRequest & request)
{
  StoredScan            scan{ OpenArray(path, request), {}, AxisOrder::FramesFirst };
  WaveDataInformation & information = scan.information;
  const Hdf5File        file(path, Hdf5File::Mode::Read);
  scan.array->name = Named(path);
  information.format = "PATATO";
  information.samplingRate = PositiveAttribute(file, "fs") / 1e6;
  information.soundSpeed = PositiveAttribute(file, "speedofsound");
  information.wavelengths = file.Numbers("wavelengths");
  information.positions = ToPoints(ReadPositions(file, path));

  // Of three axes, the first is that of the wavelengths if the file lists one for each entry, and else of the frames.
  const Sizes & shape = scan.array->shape;
  std::size_t   frames = shape.size() > 2 ? shape[0] : 1;
  std::size_t   wavelengths = shape.size() > 3 ? shape[1] : 1;
  if (shape.size() == 3 && frames > 1 && frames == information.wavelengths.size())
  {
    std::swap(frames, wavelengths);
    scan.array->labels.wavelengths = information.wavelengths;
  }
  TakePulses({ file.Numbers("OverallCorrectionFactor"),
               file.Numbers("POWER"), // older files have only the scanner's name
               file.Numbers("TEMPERATURE"),
               file.Numbers("Z-POS") },
             frames,
             wavelengths,
             information);

  // A simulation has no response, and may keep a single number in its place.
  if (std::vector<double> response = file.Numbers("irf"); response.size() > 1)
  {
    TakeImpulseResponse(std::move(response), Named(path), shape.back(), information);
  }
  return scan;
}
} // namespace itk::pat
