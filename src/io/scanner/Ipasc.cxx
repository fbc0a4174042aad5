#include "io/scanner/Ipasc.h"

#include "core/Quantile.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "itk/Convert.h"
#include "itkPhotoacousticImageAccess.h"
#include "medium/Field.h"

#include <numeric>

namespace itk::pat
{
namespace
{
/** Sorts names by the values of the numbers in them, since not every writer pads those. */
std::vector<std::string>
InNumericOrder(const std::vector<std::string> & names)
{
  std::multimap<std::string, std::string> byPadded;
  for (const std::string & name : names)
  {
    std::string padded;
    for (std::size_t at = 0; at < name.size();)
    {
      const std::size_t digits = std::min(name.find_first_not_of("0123456789", at), name.size()) - at;
      padded.append(digits > 0 && digits < 20 ? 20 - digits : 0, '0')
        .append(name, at, std::max<std::size_t>(digits, 1));
      at += std::max<std::size_t>(digits, 1);
    }
    byPadded.emplace(padded, name);
  }
  std::vector<std::string> sorted;
  std::transform(
    byPadded.begin(), byPadded.end(), std::back_inserter(sorted), [](const auto & entry) { return entry.second; });
  return sorted;
}

double
FirstNumber(const Hdf5File & file, const char * location)
{
  const std::vector<double> numbers = file.Numbers(location);
  return !numbers.empty() && std::isfinite(numbers[0]) ? numbers[0] : 0.0;
}

/** A map [x, y, z] fills the field of view. Along an axis on which both are flat, it is taken to go on. A map of two
 * axes lies along those on which the field of view is not flat. */
std::optional<Grid>
GridOfMap(Sizes shape, const std::vector<double> & view)
{
  constexpr double Endless = 1e4; // mm
  const auto       length = [&view](std::size_t axis) { return std::abs(view[2 * axis + 1] - view[2 * axis]); };
  for (std::size_t axis = 0; axis < 3 && !view.empty() && shape.size() == 2; ++axis)
  {
    if (length(axis) == 0.0)
    {
      shape.insert(shape.begin() + static_cast<Offset>(axis), 1);
    }
  }
  if (view.empty() || shape.size() != 3)
  {
    return {};
  }
  Grid grid;
  grid.dimension = 3;
  for (std::size_t axis = 0; axis < 3; ++axis)
  {
    if (length(axis) == 0.0 && shape[axis] > 1)
    {
      return {};
    }
    grid.size[axis] = shape[axis];
    grid.spacing[axis] = length(axis) > 0.0 ? length(axis) / static_cast<double>(shape[axis]) : Endless;
    grid.origin[axis] =
      0.5 * (view[2 * axis] + view[2 * axis + 1] - static_cast<double>(shape[axis] - 1) * grid.spacing[axis]);
  }
  return grid;
}

/** MATLAB has no scalars, so its writer stores the rate as a 1 x 1 array. It also reverses the axes of every array. */
bool
IsFromMatlab(const Hdf5File & file)
{
  const ArrayPointer rate = file.Open("meta_data/ad_sampling_rate");
  return rate && rate->shape == Sizes{ 1, 1 };
}

void
KeepMap(const std::vector<double> & map, bool xIsFastest, const Grid & grid, WaveDataInformation & information)
{
  const auto image = NewImageOn<3>(grid);
  float *    speeds = image->GetBufferPointer();
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t n) {
    speeds[n] = ToFloat(map[xIsFastest ? n : (index[0] * grid.size[1] + index[1]) * grid.size[2] + index[2]]);
  });
  information.speedMap = image;

  std::vector<double> beside;
  for (const auto & position : information.positions)
  {
    double & speed = beside.emplace_back();
    ForEachCorner(
      grid.size, IndexOf(grid, ToVec3(position)), [&](std::size_t n, double weight) { speed += weight * speeds[n]; });
  }
  information.waterSpeed = std::round(1e3 * Median(std::move(beside))) / 1e3;
}

/** It needs the detectors and the field of view. */
void
ReadSoundSpeed(const Hdf5File & file, WaveDataInformation & information)
{
  const char *              field = "meta_data/speed_of_sound";
  const std::vector<double> map = file.Numbers(field);
  const double              mean = std::accumulate(map.begin(), map.end(), 0.0) / static_cast<double>(map.size());
  if (!(mean > 0.0 && std::isfinite(mean)))
  {
    return;
  }
  const auto [least, greatest] = std::minmax_element(map.begin(), map.end());
  information.soundSpeed = *least == *greatest ? *least : mean;
  if (*greatest - *least <= 1e-6 * mean)
  {
    return;
  }
  const std::string         what = Text("The file's sound speed is a map, from ", *least, " to ", *greatest, " m/s");
  const Sizes               shape = file.Open(field)->shape;
  const bool                reversed = IsFromMatlab(file);
  const std::optional<Grid> grid =
    GridOfMap(reversed ? Sizes(shape.rbegin(), shape.rend()) : shape, information.fieldOfView);
  if (grid && !information.positions.empty())
  {
    KeepMap(map, reversed, *grid, information);
    Warn(information,
         Concern::AveragedSpeedMap,
         Text(what, ". Its mean, ", mean, ", stands for it where the map is not used."),
         { *least, *greatest, mean });
    return;
  }
  Warn(information,
       Concern::UnplacedSpeedMap,
       Text(what,
            ", but the file does not say where it lies: that takes a field of view of the same axes. Its mean, ",
            mean,
            ", stands for it unless --sound-speed or --speed-map is given."),
       { *least, *greatest, mean });
}

} // namespace

bool
IsIpasc(const std::string & path)
{
  return Hdf5File::HasSignature(path) && Hdf5File(path, Hdf5File::Mode::Read).Has(IpascData);
}

void
ReadIpascMetadata(const std::string & path, WaveDataInformation & information)
{
  const Hdf5File file(path, Hdf5File::Mode::Read);
  information.samplingRate = FirstNumber(file, "meta_data/ad_sampling_rate") / 1e6;
  information.startTime = 1e6 * FirstNumber(file, IpascStartTime);
  information.waveModel = WaveModelNamed(file.String(IpascWave));
  for (const char * field : { "meta_data/acquisition_optical_wavelengths", "meta_data/acquisition_wavelengths" })
  {
    if (std::vector<double> values = file.Numbers(field); !values.empty())
    {
      // Both fields occur in metres and in nanometres.
      std::transform(values.begin(), values.end(), values.begin(), [](double value) {
        return value < 1e-3 ? std::round(value * 1e12) / 1e3 : value;
      });
      information.wavelengths = values;
    }
  }
  if (std::vector<double> view = file.Numbers("meta_data_device/general/field_of_view");
      view.size() == 6 && std::isfinite(std::accumulate(view.begin(), view.end(), 0.0)))
  {
    std::transform(view.begin(), view.end(), view.begin(), [](double metres) { return 1e3 * metres; });
    information.fieldOfView = view;
  }
  for (const std::string & name : InNumericOrder(file.Children(IpascDetectors)))
  {
    const std::vector<double> position = file.Numbers(Text(IpascDetectors, "/", name, "/detector_position"));
    if (position.size() != 3)
    {
      Warn(information,
           Concern::UnusedField,
           "The file gives no position for its detector " + Quoted(name) + ", so none of its positions is used.");
      information.positions.clear();
      break;
    }
    information.positions.push_back(ToPoint(1e3 * Vec3(position[0], position[1], position[2])));
  }
  ReadSoundSpeed(file, information);
}

StoredScan
OpenIpasc(const std::string & path, const ArrayRequest & request)
{
  StoredScan scan{ OpenArray(path, request), {}, AxisOrder::Ipasc };
  scan.array->name = Named(path);
  scan.information.format = "IPASC";
  ReadIpascMetadata(path, scan.information);
  const Hdf5File                 file(path, Hdf5File::Mode::Read);
  const std::vector<std::string> detectors = file.Children(IpascDetectors);
  ReadIpascFields(file, detectors.empty() ? "" : Text(IpascDetectors, "/", detectors[0]), scan);
  return scan;
}

} // namespace itk::pat
