#include "core/Refuse.h"
#include "io/text/Text.h"
#include "itkPhotoacousticCommand.h"

#include <algorithm>
#include <array>

namespace itk
{
namespace
{
using Kind = PhotoacousticCommand::Option::Kind;

enum Users : unsigned
{
  Reconstruct = 1U << 0U,
  Simulate = 1U << 1U,
  Info = 1U << 2U,
  Compare = 1U << 3U,
  Basis = 1U << 4U,
  Focus = 1U << 5U,
  Read = 1U << 6U,
  Operator = 1U << 7U,
  Readers = Reconstruct | Info | Focus | Read,
  Placers = Readers | Simulate | Operator,
  Preparers = Reconstruct | Focus,
  Modellers = Reconstruct | Simulate | Operator,
  Everyone = 0xFFU
};

constexpr std::array<std::string_view, 8> CommandNames{ "reconstruct", "simulate", "info", "compare",
                                                        "basis",       "focus",    "read", "operator" };

struct Entry
{
  unsigned     users;
  const char * name;
  Kind         kind;
  const char * value;
  const char * help;
  const char * unit = "";
};

struct Group
{
  const char *       name;
  std::vector<Entry> entries;
};

const std::vector<Group> &
Groups()
{
  // clang-format off
  static const std::vector<Group> groups{
    { "Detectors", {
      { Placers, "ring", Kind::Number, "R", "Detectors on a circle of this radius about the origin (mm)", "mm" },
      { Placers, "start-angle", Kind::Number, "A", "Angle of the ring's first detector, counter-clockwise from +x (degrees; default 0)", "degrees" },
      { Placers, "angle-step", Kind::Number, "D", "Angle from one detector to the next, negative if clockwise (degrees; default 360/count)", "degrees" },
      { Placers, "line", Kind::Number, "PITCH", "Detectors this far apart along x, centred on the origin, looking at +y (mm)", "mm" },
      { Placers, "sphere", Kind::Number, "R", "Detectors on a Fibonacci sphere of this radius (mm)", "mm" },
      { Placers, "hemisphere", Kind::Number, "R", "The same on the half with z < 0 (mm)", "mm" },
      { Placers, "detectors", Kind::File, "FILE", "A table or array of x, y[, z], one row a trace (mm); or a geometry file" },
      { Placers, "detector-unit", Kind::Text, "UNIT", "The unit of that table, such as m, if its header has none" },
      { Placers, "detector-dataset", Kind::Text, "NAME", "Which array of an HDF5 or MAT file holds the detectors" },
      { Placers, "detector-count", Kind::Integer, "N", "The number of detectors; it also settles which axis of an array is time" } } },
    { "Acquisition", {
      { Placers, "sampling-rate", Kind::Number, "RATE", "Samples per microsecond (MHz)", "MHz" },
      { Placers, "sound-speed", Kind::Number, "SPEED", "The speed of sound (m/s)", "m/s" },
      { Placers, "start-time", Kind::Number, "T", "Time of the first sample after the laser pulse (microseconds; default 0)", "us" },
      { Simulate | Operator, "samples", Kind::Integer, "N", "Samples in a trace (default: until every source has been heard)" },
      { Placers, "wave", Kind::Choice, "2d|sheet|3d", "2d: cylindrical waves; sheet: a thin slice, as ring and arc scanners see; 3d: a volume (default: 2d for detectors in a plane, else 3d)" } } },
    { "Grid", {
      { Placers, "size", Kind::Text, "N[,N[,N]]", "Pixels along x, y and z (default: from the file or the detectors)" },
      { Placers, "spacing", Kind::Text, "H", "Distance between pixels, or one for each axis (mm)", "mm" },
      { Placers, "center", Kind::Text, "X,Y[,Z]", "The middle of the grid (mm)", "mm" },
      { Placers, "field-of-view", Kind::Text, "X0,X1,Y0,Y1[,Z0,Z1]", "The box that the grid covers where the flags above leave it open (mm)", "mm" },
      { Reconstruct, "mask", Kind::Choice, "auto|none", "auto: the image is zero outside detectors that surround it (default)" } } },
    { "Method", {
      { Reconstruct, "method", Kind::Choice, "galerkin|fbp|iterative", "Galerkin least squares (default), filtered backprojection, or the fully discrete model" },
      { Modellers | Basis, "basis", Kind::Text, "kb|pixel|linear|FILE", "The generator: Kaiser-Bessel (default), pixel, multilinear, or samples of your own" },
      { Modellers | Basis, "kb", Kind::Text, "M,GAMMA,A", "Order, taper and radius of the Kaiser-Bessel function (default 2,10.83,2; in 3D 2,10.4,2)" },
      { Modellers | Basis, "shift", Kind::Number, "S", "The distance between translates of the generator (default 1)" },
      { Modellers | Basis, "basis-radius", Kind::Number, "A", "How far the samples in a basis file reach from its centre, if the file has no spacing" },
      { Simulate | Operator, "coefficients", Kind::Flag, "", "The image holds coefficients of the basis, not values" },
      { Reconstruct, "lattice", Kind::Choice, "box|centers|supports", "Basis functions everywhere (default), centred inside the detectors, or reaching inside" },
      { Reconstruct, "solver", Kind::Choice, "auto|pcg|cg|direct", "auto: one FFT pass where that is accurate, else pcg (default); preconditioned or plain conjugate gradients; Cholesky" },
      { Reconstruct, "iterations", Kind::Integer, "N", "The most steps that a solver may take" },
      { Reconstruct, "tolerance", Kind::Number, "E", "The relative residual at which a solver stops" },
      { Reconstruct, "tail", Kind::Choice, "complete|cut", "Continue 2D waves beyond the recording's end (default), or not" },
      { Modellers, "table-refinement", Kind::Integer, "N", "Radial tables this many times finer than half a pixel: more accurate, and slower (default: by the size of the job)" },
      { Reconstruct, "antialias", Kind::Choice, "on|off", "FBP leaves out waves that are too short for the grid (default on)" } } },
    { "Regularization", {
      { Reconstruct, "regularize", Kind::Choice, "none|tikhonov|tv|tv,tikhonov", "Penalise the gradient's square, its length (total variation), or both (default none)" },
      { Reconstruct, "strength", Kind::Text, "auto|X", "Of the penalty, or of tv and then of tikhonov; auto chooses it from the data (default)" },
      { Reconstruct, "nonnegative", Kind::Flag, "", "Allow no negative values" } } },
    { "Transducer", {
      { Modellers, "transducer", Kind::Text, "MHZ,FRACTION", "A Gaussian band: its centre (MHz), and its full width at half amplitude over the centre" },
      { Modellers, "impulse-response", Kind::File, "FILE", "A measured response, at the data's sampling rate; its largest sample has no delay" },
      { Modellers, "detector-width", Kind::Number, "W", "The width of a flat element that is tangent to the array (mm)", "mm" } } },
    { "Raw traces", {
      { Preparers, "baseline", Kind::Choice, "auto|none|mean", "Remove each channel's offset where it stands clear (default), never, or as the mean" },
      { Preparers, "band-pass", Kind::Text, "LOW,HIGH", "A zero-phase filter; 0 leaves an edge out (MHz)", "MHz" },
      { Preparers, "skip-detectors", Kind::Text, "LIST", "Channels to leave out, counted from 0, such as 3,10-12" },
      { Preparers, "mute-before", Kind::Number, "T", "Set earlier samples to zero, against the laser's spike (microseconds)", "us" },
      { Preparers, "invert", Kind::Flag, "", "The detectors' polarity is inverted" } } },
    { "What to read", {
      { Readers | Simulate | Compare, "dataset", Kind::Text, "NAME", "Which array of an HDF5 or MAT file" },
      { Readers, "time-axis", Kind::Choice, "first|last", "The array is [time, detector], or [detector, time] (default)" },
      { Readers | Compare, "frame", Kind::Text, "LIST", "Frames, counted from 0, such as 0,5-9 (default all)" },
      { Readers, "wavelength", Kind::Text, "LIST", "Wavelengths by their index from 0 (default all)" },
      { Readers | Simulate, "raw-type", Kind::Text, "TYPE", "The file is bare numbers of this type, such as int16, uint16be or float32" },
      { Readers | Simulate, "raw-shape", Kind::Text, "N,N[,N]", "Their shape, with the last axis fastest" },
      { Readers | Simulate, "raw-offset", Kind::Integer, "BYTES", "The length of the header before them", "bytes" } } },
    { "Simulation", {
      { Simulate, "noise", Kind::Number, "RATIO", "Add white noise whose norm is this times that of the data" },
      { Simulate, "seed", Kind::Integer, "N", "Of the noise (default 0)" },
      { Simulate, "truth", Kind::File, "FILE", "Also write the source as an image on the grid" } } },
    { "Search", {
      { Focus, "speed-range", Kind::Text, "LOW,HIGH", "The sound speeds to try (m/s; default 1350,1700, or 10 % around a known speed outside that)", "m/s" },
      { Basis, "dimension", Kind::Choice, "2|3", "Of the images (default 2)" },
      { Basis, "gamma-range", Kind::Text, "LOW,HIGH", "Where to look for the best taper (default: 0 to 2 pi a / s)" },
      { Basis, "shift-range", Kind::Text, "LOW,HIGH", "Where to look for the best shift (default: 0.75 to 1.5 times the given one)" } } },
    { "General", {
      { Everyone, "threads", Kind::Integer, "N", "The number of threads (default: one for each core)" } } } };
  // clang-format on
  return groups;
}
} // namespace

auto
PhotoacousticCommand::GetCommands() -> std::vector<Description>
{
  return { { "reconstruct",
             "Turn wave data into an image",
             { "DATA" },
             "The image, as .npy, .nrrd, .nii, .mha, .tif, .vti, .pvd or .png; the detectors as .vtp" },
           { "simulate",
             "Turn an image, a table of sources, or the phantom 'discs', 'balls' or 'vessels' into wave data",
             { "SOURCE" },
             "The wave data, as .npy, .nrrd, .mha, .nii, .png or IPASC .hdf5" },
           { "info",
             "Say what a file holds, and what is still needed to reconstruct it",
             { "FILE" },
             "A drawing of the scan as .png, or the detectors as .vtp or as a geometry file (.geom, .txt)" },
           { "compare", "Measure how far an image is from a reference", { "IMAGE", "REFERENCE" }, "" },
           { "basis",
             "Analyse a basis: Riesz bounds, saturation error, error kernel, best gamma and shift",
             {},
             "The curves, as .csv or .png" },
           { "focus", "Find the sound speed that focuses best", { "DATA" }, "The sharpness curve, as .csv or .png" } };
}

auto
PhotoacousticCommand::GetOptions(const std::string & command) -> std::vector<Option>
{
  const auto * found = std::find(CommandNames.begin(), CommandNames.end(), command);
  if (found == CommandNames.end())
  {
    pat::Refuse("There is no command ", pat::Quoted(command), ".");
  }
  std::vector<Option> options;
  for (const Group & group : Groups())
  {
    for (const Entry & entry : group.entries)
    {
      if (((entry.users >> (found - CommandNames.begin())) & 1U) != 0)
      {
        options.push_back({ entry.name, entry.kind, entry.value, group.name, entry.help, entry.unit });
      }
    }
  }
  return options;
}
} // namespace itk
