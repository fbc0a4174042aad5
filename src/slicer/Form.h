// A filled-in form, and its translation into a command. It makes up for what Slicer does to a volume on the way.
#pragma once

#include "itkPhotoacousticCommand.h"

#include <map>

namespace slicer
{
/** A field that the form has besides the command's options. */
struct OwnField
{
  const char * name;
  const char * label;
  const char * help;
};

inline constexpr OwnField ScanFile{
  "scan_file",
  "Scanner's file",
  "A file to read in place of the input volume, with all that its header says: IPASC, HDF5, MAT, NRRD, .npy, text or "
  "raw binary"
};
inline constexpr OwnField StartsAtPulse{
  "starts_at_pulse",
  "Starts at the pulse",
  "The start time is 0, whatever the volume's origin or the scanner's file says"
};
inline constexpr OwnField BodyVolume{
  "body_volume",
  "Body volume",
  "Where the tissue is: a label map, segmentation or volume that is 0 in the water. The sound speed is then the water's"
};
inline constexpr OwnField SpeedMapVolume{ "speed_map_volume",
                                          "Speed map volume",
                                          "Sound speeds (m/s), with water around them" };
inline constexpr OwnField FoundSpeeds{
  "found_speeds",
  "Found speeds",
  "Takes the sound speeds (m/s) that are found if Find has map, tissue or body, as a volume that lies over the image"
};

struct Form
{
  /** Keeps a value, unless it is what Slicer passes for a field that the user never touched. */
  void
  Take(const itk::PhotoacousticCommand::Option & option, const std::string & value);

  /** Sets up the command, and gives warnings about the volumes. */
  [[nodiscard]] std::vector<std::string>
  Translate(itk::PhotoacousticCommand & command) const;

  /** The warnings that need the command's results. */
  [[nodiscard]] std::vector<std::string>
  Review(const itk::PhotoacousticCommand & command) const;

  std::map<std::string, std::string> options; /**< Those that were given, under the command's names. */

  std::string inputVolume;
  std::string outputVolume;
  std::string scanFile;
  std::string bodyVolume;
  std::string speedMapVolume;
  std::string foundSpeeds;
  bool        startsAtPulse = false;
};
} // namespace slicer
