// The one table of options. The help, the Python keywords and the Slicer form are all made from it.
#include "command/OptionTable.h"

#include "core/Refuse.h"
#include "core/Text.h"

#include <algorithm>
#include <array>

namespace itk
{
namespace
{
using Kind = PhotoacousticCommand::Option::Kind;

using pat::Flag;

/** The commands that take an option: one bit for each, in the order of pat::Command. */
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
  Unmix = 1U << 8U,
  Prepare = 1U << 9U,
  Readers = Reconstruct | Info | Focus | Read | Prepare | Operator,
  Placers = Readers | Simulate,
  Finders = Reconstruct | Focus,
  Preparers = Finders | Prepare | Operator, // one set of options serves both the operator and its traces
  Modellers = Reconstruct | Simulate | Operator | Prepare,
  Everyone = 0x3FFU
};

constexpr std::array<std::string_view, 10> CommandNames{ "reconstruct", "simulate", "info",     "compare", "basis",
                                                         "focus",       "read",     "operator", "unmix",   "prepare" };

struct Entry
{
  Flag         flag;
  const char * name;
  const char * group;
  unsigned     users;
  Kind         kind;
  const char * value; /**< The first word of a choice is its default. */
  const char * help;
  const char * unit = "";
};

// clang-format off
constexpr Entry Table[] = { // NOLINT(*-c-arrays): the compiler counts the rows
  { Flag::Ring, "ring", "Detectors", Placers, Kind::Number, "R", "Detectors on a circle of this radius about the origin (mm)", "mm" },
  { Flag::StartAngle, "start-angle", "Detectors", Placers, Kind::Number, "A", "Angle of the ring's first detector, counter-clockwise from +x (degrees; default 0)", "degrees" },
  { Flag::AngleStep, "angle-step", "Detectors", Placers, Kind::Number, "D", "Angle from one detector to the next, negative if clockwise (degrees; default 360/count)", "degrees" },
  { Flag::Line, "line", "Detectors", Placers, Kind::Number, "PITCH", "Detectors this far apart along x, centred on the origin, looking at +y (mm)", "mm" },
  { Flag::Plane, "plane", "Detectors", Placers, Kind::Text, "PITCH[,PITCH]", "A raster with this pitch along x and y, in z = 0, centred on the origin, looking at +z; its data are [y, x, time] (mm)", "mm" },
  { Flag::Sphere, "sphere", "Detectors", Placers, Kind::Number, "R", "Detectors on a Fibonacci sphere of this radius (mm)", "mm" },
  { Flag::Hemisphere, "hemisphere", "Detectors", Placers, Kind::Number, "R", "The same on the half with z < 0 (mm)", "mm" },
  { Flag::Detectors, "detectors", "Detectors", Placers, Kind::File, "FILE", "A table or array of x, y[, z], one row a trace (mm); or a geometry file" },
  { Flag::DetectorUnit, "detector-unit", "Detectors", Placers, Kind::Text, "UNIT", "The unit of that table, such as m, if its header has none" },
  { Flag::DetectorDataset, "detector-dataset", "Detectors", Placers, Kind::Text, "NAME", "Which array of an HDF5 or MAT file holds the detectors" },
  { Flag::DetectorCount, "detector-count", "Detectors", Placers, Kind::Text, "N|NX,NY", "The number of detectors, or of a raster's along x and y; it also settles which axis of an array is time" },
  { Flag::Facing, "facing", "Detectors", Placers, Kind::Choice, "in|out", "Where a curved array looks; out is a convex probe (default: in, unless the field of view or the grid's center lies behind it)" },

  { Flag::SamplingRate, "sampling-rate", "Acquisition", Placers, Kind::Number, "RATE", "Samples per microsecond (MHz)", "MHz" },
  { Flag::SoundSpeed, "sound-speed", "Acquisition", Placers, Kind::Number, "SPEED", "The speed of sound (m/s)", "m/s" },
  { Flag::StartTime, "start-time", "Acquisition", Placers, Kind::Number, "T", "Time of the first sample after the laser pulse (microseconds; default 0)", "us" },
  { Flag::Samples, "samples", "Acquisition", Simulate | Operator, Kind::Integer, "N", "Samples in a trace (default: until every source has been heard)" },
  { Flag::Wave, "wave", "Acquisition", Placers, Kind::Choice, "2d|sheet|3d", "2d: cylindrical waves; sheet: a thin slice, as ring and arc scanners see; 3d: a volume (default: 2d for detectors along a curve in a plane, else 3d)" },

  { Flag::Size, "size", "Grid", Placers, Kind::Text, "N[,N[,N]]", "Pixels along x, y and z (default: from the file or the detectors)" },
  { Flag::Spacing, "spacing", "Grid", Placers, Kind::Text, "H", "Distance between pixels, or one for each axis (mm)", "mm" },
  { Flag::Center, "center", "Grid", Placers, Kind::Text, "X,Y[,Z]", "The middle of the grid (mm)", "mm" },
  { Flag::FieldOfView, "field-of-view", "Grid", Placers, Kind::Text, "X0,X1,Y0,Y1[,Z0,Z1]", "The box that the grid covers where the flags above leave it open (mm)", "mm" },
  { Flag::Mask, "mask", "Grid", Reconstruct, Kind::Choice, "auto|none", "auto: the image is zero outside detectors that surround it (default)" },
  { Flag::DynamicRange, "dynamic-range", "Grid", Reconstruct | Unmix, Kind::Number, "DB", "Show a PNG on a logarithmic scale that spans this much (dB)", "dB" },
  { Flag::DepthDown, "depth-down", "Grid", Reconstruct | Unmix, Kind::Flag, "", "Show a PNG with the array at the top; for unmix, with +y downward" },

  { Flag::Method, "method", "Method", Reconstruct, Kind::Choice, "galerkin|fbp|iterative", "Galerkin least squares (default), filtered backprojection, or the fully discrete model" },
  { Flag::Basis, "basis", "Method", Modellers | Basis, Kind::Text, "kb|pixel|linear|FILE", "The generator: Kaiser-Bessel (default), pixel, multilinear, or samples of your own" },
  { Flag::Kb, "kb", "Method", Modellers | Basis, Kind::Text, "M,GAMMA,A", "Order, taper and radius of the Kaiser-Bessel function (default 2,10.83,2, in 3D 2,10.4,2; Galerkin with no basis or shift given takes 2,17.4,3, in 3D 2,14,2.5)" },
  { Flag::Shift, "shift", "Method", Modellers | Basis, Kind::Number, "S", "The distance between translates of the generator (default 1)" },
  { Flag::BasisRadius, "basis-radius", "Method", Modellers | Basis, Kind::Number, "A", "How far the samples in a basis file reach from its centre, if the file has no spacing" },
  { Flag::Coefficients, "coefficients", "Method", Simulate | Operator, Kind::Flag, "", "The image holds coefficients of the basis, not values" },
  { Flag::Lattice, "lattice", "Method", Reconstruct, Kind::Choice, "box|centers|supports", "Basis functions everywhere (default), centred inside the detectors, or reaching inside" },
  { Flag::Solver, "solver", "Method", Reconstruct, Kind::Choice, "auto|pcg|cg|direct", "auto: one FFT pass where that is accurate, else pcg (default); preconditioned or plain conjugate gradients; Cholesky" },
  { Flag::Iterations, "iterations", "Method", Reconstruct, Kind::Integer, "N", "The most steps that a solver may take" },
  { Flag::Tolerance, "tolerance", "Method", Reconstruct, Kind::Number, "E", "The relative residual at which a solver stops" },
  { Flag::Tail, "tail", "Method", Reconstruct, Kind::Choice, "complete|cut", "Continue 2D waves beyond the recording's end (default), or not" },
  { Flag::Projector, "projector", "Method", Modellers, Kind::Choice, "auto|radial|fourier", "How waves are summed: radially, or by FFT, which needs an even line or raster and one sound speed (default: whichever is done sooner)" },
  { Flag::TableRefinement, "table-refinement", "Method", Modellers, Kind::Integer, "N", "Radial tables this many times finer than half a pixel: more accurate, and slower (default: by the size of the job)" },
  { Flag::Antialias, "antialias", "Method", Reconstruct, Kind::Choice, "on|off", "FBP leaves out waves that are too short for the grid (default on)" },
  { Flag::Envelope, "envelope", "Method", Reconstruct, Kind::Flag, "", "Give the magnitude of the analytic image, which does not oscillate" },
  { Flag::FNumber, "f-number", "Method", Reconstruct, Kind::Number, "F", "A pixel hears an aperture of its depth over this number (default: every detector)" },

  { Flag::Regularize, "regularize", "Regularization", Reconstruct, Kind::Choice, "none|tikhonov|tv|tv,tikhonov|hessian|tv,hessian|tikhonov,hessian|tv,tikhonov,hessian", "Penalise any of: the gradient's length (tv), its square (tikhonov), the second derivatives (hessian); default none" },
  { Flag::Strength, "strength", "Regularization", Reconstruct, Kind::Text, "auto|X", "Of each penalty, in the order of --regularize; auto chooses it from the data (default)" },
  { Flag::Nonnegative, "nonnegative", "Regularization", Reconstruct | Unmix, Kind::Flag, "", "Allow no negative values" },

  { Flag::Transducer, "transducer", "Transducer", Modellers | Focus, Kind::Text, "MHZ,FRACTION", "A Gaussian band: its centre (MHz), and its full width at half amplitude over the centre" },
  { Flag::ImpulseResponse, "impulse-response", "Transducer", Modellers | Focus, Kind::File, "FILE|none", "A measured response, at the data's sampling rate (default: the scanner's, in MSOT and PATATO files)" },
  { Flag::ImpulseZero, "impulse-zero", "Transducer", Modellers | Focus, Kind::Text, "peak|middle|N", "The response's sample that has no delay: its largest (default), number n/2 of n (default for the scanner's own), or this one, from 0" },
  { Flag::Damping, "damping", "Transducer", Reconstruct, Kind::Text, "auto|X", "Of the Wiener filter that undoes the response, or else the attenuation: the noise's power over the signal's; auto reads it off the data (default)" },
  { Flag::DetectorWidth, "detector-width", "Transducer", Modellers, Kind::Number, "W", "The width of a flat element that is tangent to the array (mm)", "mm" },

  { Flag::Body, "body", "Medium", Modellers | Focus, Kind::Text, "FILE|auto|ellipse:CX,CY,A,B[,ANGLE]|ellipsoid:CX,CY,CZ,A,B,C|beyond:D|flat:X,Y[,Z],NX,NY[,NZ]", "Where the tissue is: a mask, a shape, or all that lies beyond a coupling layer or a flat membrane (mm). The sound speed is then the water's" },
  { Flag::TissueSpeed, "tissue-speed", "Medium", Modellers | Focus, Kind::Text, "C|auto", "The speed of sound in the body (m/s)" },
  { Flag::SpeedMap, "speed-map", "Medium", Modellers | Focus, Kind::Text, "FILE|auto", "An image of sound speeds (m/s), with water around it. A mask or map with no grid of its own lies on the image's" },
  { Flag::Attenuation, "attenuation", "Medium", Modellers | Focus, Kind::Text, "ALPHA,POWER[,MHZ]", "In dB/(MHz^POWER cm), in the body if there is one. The sound speed holds at MHZ (default 0, or 1 for a power up to 1)" },

  { Flag::Baseline, "baseline", "Raw traces", Preparers, Kind::Choice, "auto|none|mean|linear", "Remove each channel's offset and drift where they stand clear (default), never, as the mean, or as a line through its quiet parts" },
  { Flag::BandPass, "band-pass", "Raw traces", Preparers, Kind::Text, "LOW,HIGH", "A zero-phase filter; 0 leaves an edge out (MHz)", "MHz" },
  { Flag::SkipDetectors, "skip-detectors", "Raw traces", Preparers, Kind::Text, "LIST", "Channels to leave out, counted from 0, such as 3,10-12" },
  { Flag::MuteBefore, "mute-before", "Raw traces", Preparers, Kind::Number, "T", "Set earlier samples to zero, against the laser's spike (microseconds)", "us" },
  { Flag::Invert, "invert", "Raw traces", Preparers, Kind::Flag, "", "The detectors' polarity is inverted" },
  { Flag::Phase, "phase", "Raw traces", Preparers, Kind::Number, "DEG", "Add this constant phase to every frequency (degrees)", "degrees" },
  { Flag::PulseEnergy, "pulse-energy", "Raw traces", Reconstruct | Prepare | Operator | Simulate, Kind::Text, "auto|none|LIST", "Divide each sinogram by its pulse's energy: the file's (auto, the default for MSOT and PATATO files), or one for each sinogram or wavelength (mJ). simulate multiplies by them", "mJ" },

  { Flag::Dataset, "dataset", "What to read", Readers | Simulate | Compare | Unmix, Kind::Text, "NAME", "Which array of an HDF5 or MAT file" },
  { Flag::TimeAxis, "time-axis", "What to read", Readers, Kind::Choice, "first|last", "The array is [time, detector], or [detector, time] (default)" },
  { Flag::Demodulation, "demodulation", "What to read", Readers, Kind::Number, "MHZ", "The data are IQ: complex, and demodulated at this frequency (MHz)", "MHz" },
  { Flag::Poses, "poses", "What to read", Readers, Kind::Choice, "auto|join|none", "Measurements of an IPASC file from different poses make one image, or a frame each (default: as the file says, else one image unless they are slices)" },
  { Flag::Gains, "gains", "What to read", Readers, Kind::Choice, "keep|undo", "Leave the gains that an IPASC file states in its data (default), or divide by them" },
  { Flag::Frame, "frame", "What to read", Readers | Compare | Unmix, Kind::Text, "LIST", "Frames, counted from 0, such as 0,5-9 (default all)" },
  { Flag::Wavelength, "wavelength", "What to read", Readers | Unmix, Kind::Text, "LIST", "Wavelengths by their index from 0 (default all)" },
  { Flag::RawType, "raw-type", "What to read", Readers | Simulate, Kind::Text, "TYPE", "The file is bare numbers of this type, such as int16, uint16be or float32" },
  { Flag::RawShape, "raw-shape", "What to read", Readers | Simulate, Kind::Text, "N,N[,N]", "Their shape, with the last axis fastest" },
  { Flag::RawOffset, "raw-offset", "What to read", Readers | Simulate, Kind::Integer, "BYTES", "The length of the header before them", "bytes" },

  { Flag::Noise, "noise", "Simulation", Simulate, Kind::Number, "RATIO", "Add white noise whose norm is this times that of the data" },
  { Flag::Seed, "seed", "Simulation", Simulate, Kind::Integer, "N", "Of the noise (default 0)" },
  { Flag::Truth, "truth", "Simulation", Simulate, Kind::File, "FILE", "Also write the source as an image on the grid" },

  { Flag::Nm, "nm", "Spectra", Reconstruct | Simulate | Unmix, Kind::Text, "LIST", "The wavelengths, if the data come without (nm). simulate makes a sinogram at each, of sources that are blood", "nm" },
  { Flag::Saturation, "saturation", "Spectra", Simulate, Kind::Text, "LIST", "The oxygen saturation from 0 to 1, of all sources or of each. Their amplitudes are then haemoglobin in mol/l" },
  { Flag::Chromophores, "chromophores", "Spectra", Unmix, Kind::Text, "LIST|FILE", "Any of hb, hbo2, water, lipid, melanin and icg, and tables with a column of nm and a named column for each chromophore (default hb,hbo2)" },
  { Flag::Maps, "maps", "Spectra", Unmix, Kind::Text, "LIST", "What to write: chromophores, total and so2, which runs from 0 to 1 (default all: hb,hbo2,total,so2)" },
  { Flag::BloodThreshold, "blood-threshold", "Spectra", Unmix, Kind::Number, "SHARE", "A PNG is coloured where the total is above this share of its peak (default 0.2, or five times the noise)" },

  { Flag::Find, "find", "Search", Finders, Kind::Text, "LIST", "What to find from the traces: any of speed, delay, radius, phase, shape, body, tissue and map. 'auto' as a flag's value does the same (default for focus: speed)" },
  { Flag::Calibrate, "calibrate", "Search", Reconstruct, Kind::Choice, "once|each", "Find that on the first sinogram of a stack (default), or on each" },
  { Flag::SaveBody, "save-body", "Search", Focus, Kind::File, "FILE", "Also write the body that was found, as a mask" },
  { Flag::SpeedRange, "speed-range", "Search", Finders, Kind::Text, "LOW,HIGH", "The sound speeds to try (m/s; default 1350,1700, or 10 % around a known speed outside that)", "m/s" },
  { Flag::Dimension, "dimension", "Search", Basis | Unmix, Kind::Choice, "2|3", "Of the images (default 2; for unmix, as the file or its shape says)" },
  { Flag::GammaRange, "gamma-range", "Search", Basis, Kind::Text, "LOW,HIGH", "Where to look for the best taper (default: 0 to 2 pi a / s)" },
  { Flag::ShiftRange, "shift-range", "Search", Basis, Kind::Text, "LOW,HIGH", "Where to look for the best shift (default: 0.75 to 1.5 times the given one)" },

  { Flag::Threads, "threads", "General", Everyone, Kind::Integer, "N", "The number of threads (default: one for each core)" },
};
// clang-format on

/** What most users need, of the commands that have more options than a screen holds. */
constexpr std::size_t MostOnAScreen = 20;
constexpr std::array  Common{ Flag::Ring,       Flag::Line,      Flag::Plane,      Flag::Detectors,  Flag::SamplingRate,
                             Flag::SoundSpeed, Flag::StartTime, Flag::Wave,       Flag::Size,       Flag::Spacing,
                             Flag::Center,     Flag::Method,    Flag::Envelope,   Flag::Regularize, Flag::Nonnegative,
                             Flag::SpeedMap,   Flag::Frame,     Flag::Wavelength, Flag::Samples,    Flag::Noise,
                             Flag::Truth };
constexpr std::array<std::pair<Flag, Users>, 2> CommonToOne{ { { Flag::DetectorCount, Simulate },
                                                               { Flag::Find, Focus } } };

constexpr std::array Findable{ Flag::SoundSpeed, Flag::StartTime,   Flag::Ring,    Flag::Phase,
                               Flag::Body,       Flag::TissueSpeed, Flag::SpeedMap };
constexpr std::array TakingArrays{ Flag::Detectors, Flag::ImpulseResponse, Flag::Basis, Flag::Body, Flag::SpeedMap };

template <typename TList>
bool
Lists(const TList & list, const typename TList::value_type & entry)
{
  return std::find(list.begin(), list.end(), entry) != list.end();
}

constexpr bool
FollowsTheEnum()
{
  for (std::size_t row = 0; row < std::size(Table); ++row)
  {
    if (static_cast<std::size_t>(Table[row].flag) != row)
    {
      return false;
    }
  }
  return Table[std::size(Table) - 1].flag == Flag::Threads;
}
static_assert(FollowsTheEnum(), "The table needs one row for each flag, in the same order.");

bool
Takes(pat::Command command, const Entry & entry)
{
  return ((entry.users >> static_cast<unsigned>(command)) & 1U) != 0;
}
} // namespace

namespace pat
{
std::ostream &
operator<<(std::ostream & out, Command command)
{
  return out << CommandNames[static_cast<std::size_t>(command)];
}

std::ostream &
operator<<(std::ostream & out, Method method)
{
  return out << Split(Table[static_cast<std::size_t>(Flag::Method)].value, '|')[static_cast<std::size_t>(method)];
}

std::ostream &
operator<<(std::ostream & out, Flag flag)
{
  return out << "--" << Table[static_cast<std::size_t>(flag)].name;
}

Command
CommandNamed(const std::string & name)
{
  const auto * found = std::find(CommandNames.begin(), CommandNames.end(), name);
  if (found == CommandNames.end())
  {
    Refuse("There is no command ", Quoted(name), ".");
  }
  return static_cast<Command>(found - CommandNames.begin());
}

Flag
FlagNamed(const std::string & name, Command command)
{
  for (const Entry & entry : Table)
  {
    if (entry.name == name && Takes(command, entry))
    {
      return entry.flag;
    }
  }
  Refuse(command, " has no option --", Printable(name), ".");
}

PhotoacousticCommand::Option
DescriptionOf(Flag flag)
{
  const Entry & entry = Table[static_cast<std::size_t>(flag)];
  return { entry.name,
           entry.kind,
           entry.value,
           entry.group,
           entry.help,
           entry.unit,
           Lists(Common, flag),
           Lists(Findable, flag),
           Lists(TakingArrays, flag) };
}
} // namespace pat

auto
PhotoacousticCommand::GetCommands() -> std::vector<Description>
{
  return { { "reconstruct",
             "Turn wave data into an image",
             { "DATA" },
             "The image, as .npy, .nrrd, .nii, .mha, .tif, .vti, .pvd or .png; the detectors as .vtp",
             false,
             { "scan.hdf5 --wave sheet -o image.nrrd -o image.png",
               "traces.npy --ring 40 --sampling-rate 40 --sound-speed 1500 -o image.png" } },
           { "simulate",
             "Turn an image, a table of sources, or the phantom 'discs', 'balls' or 'vessels' into wave data",
             { "SOURCE" },
             "The wave data, as .npy, .nrrd, .mha, .nii, .png or IPASC .hdf5",
             false,
             { "discs --ring 20 --sampling-rate 20 --sound-speed 1500 -o scan.hdf5",
               "image.nrrd --line 0.3 --sampling-rate 40 --sound-speed 1540 -o traces.npy" } },
           { "info",
             "Say what a file holds, and what is still needed to reconstruct it",
             { "FILE" },
             "A drawing of the scan as .png, or the detectors as .vtp or as a geometry file (.geom, .txt)",
             false,
             { "scan.hdf5", "traces.npy --ring 40 -o scan.png" } },
           { "compare",
             "Measure how far an image is from a reference",
             { "IMAGE", "REFERENCE" },
             "",
             false,
             { "image.nrrd truth.nrrd", "images.npy truth.npy --frame 0 --json" } },
           { "basis",
             "Analyse a basis: Riesz bounds, saturation error, error kernel, best gamma and shift",
             {},
             "The curves, as .csv or .png",
             false,
             { "--kb 2,10.83,2 -o curves.png", "--basis linear --dimension 3" } },
           { "focus",
             "Find sound speeds, a delay, the ring's radius or shape, or a body's outline from the traces",
             { "DATA" },
             "The curve of a number as .csv or .png; the speeds as an image, or over the picture as .png; the "
             "detectors as .geom",
             false,
             { "scan.hdf5", "scan.hdf5 --find map -o speeds.nrrd -o speeds.png" } },
           { "unmix",
             "Turn images at several wavelengths into concentrations and the oxygen saturation",
             { "IMAGES" },
             "The maps, as .npy, .nrrd, .nii, .mha, .tif or .pvd; the saturation over the anatomy as .png",
             true,
             { "images.nrrd -o maps.nrrd -o oxygen.png", "images.npy --nm 700,800,850 --maps so2 -o so2.npy" } } };
}

auto
PhotoacousticCommand::GetOptions(const std::string & command) -> std::vector<Option>
{
  const pat::Command  chosen = pat::CommandNamed(command);
  std::vector<Option> options;
  for (const Entry & entry : Table)
  {
    if (Takes(chosen, entry))
    {
      Option & option = options.emplace_back(pat::DescriptionOf(entry.flag));
      option.common =
        option.common || Lists(CommonToOne, { entry.flag, static_cast<Users>(1U << static_cast<unsigned>(chosen)) });
    }
  }
  for (Option & option : options)
  {
    option.common = option.common || options.size() <= MostOnAScreen;
  }
  return options;
}
} // namespace itk
