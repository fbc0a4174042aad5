#include "core/Enums.h"

#include <initializer_list>
#include <ostream>

namespace itk
{
namespace
{
template <typename TEnum>
std::ostream &
Print(std::ostream & out, TEnum value, std::initializer_list<const char *> words)
{
  const auto index = static_cast<std::size_t>(value);
  return out << (index < words.size() ? words.begin()[index] : "invalid");
}
} // namespace

std::ostream &
operator<<(std::ostream & out, pat::WaveModel value)
{
  return Print(out, value, { "auto", "2d", "sheet", "3d" });
}

std::ostream &
operator<<(std::ostream & out, pat::SurfaceShape value)
{
  return Print(out, value, { "round", "flat", "general" });
}

std::ostream &
operator<<(std::ostream & out, pat::Facing value)
{
  return Print(out, value, { "in", "out" });
}

std::ostream &
operator<<(std::ostream & out, pat::ProjectorKind value)
{
  return Print(out, value, { "auto", "radial", "fourier" });
}

std::ostream &
operator<<(std::ostream & out, pat::Solver value)
{
  return Print(out, value, { "auto", "pcg", "cg", "direct", "spectral" });
}

std::ostream &
operator<<(std::ostream & out, pat::Lattice value)
{
  return Print(out, value, { "box", "centers", "supports" });
}

std::ostream &
operator<<(std::ostream & out, pat::StopReason value)
{
  return Print(out, value, { "not run", "converged", "iteration limit", "stagnated", "direct" });
}

std::ostream &
operator<<(std::ostream & out, pat::Baseline value)
{
  return Print(out, value, { "auto", "none", "mean", "linear" });
}

std::ostream &
operator<<(std::ostream & out, pat::TimeAxis value)
{
  return Print(out, value, { "auto", "first", "last" });
}

std::ostream &
operator<<(std::ostream & out, PhotoacousticEnums::Concern value)
{
  return Print(out, value, { "sound speed unit",   "sampling rate unit", "start time unit",     "detector unit",
                             "spacing unit",       "inaudible grid",     "faint center",        "one-sided array",
                             "ring in space",      "limited view",       "irregular shape",     "sparse detectors",
                             "center outside",     "unstated band",      "strong attenuation",  "unstated facing",
                             "swapped axes",       "laser spike",        "unstated wave model", "unfit wave model",
                             "two sound speeds",   "averaged speed map", "unplaced speed map",  "unfit field of view",
                             "unstated time axis", "incomplete frame",   "unused field",        "doubtful file",
                             "dispersion",         "curved layer" });
}

std::ostream &
operator<<(std::ostream & out, PhotoacousticEnums::Severity value)
{
  return Print(out, value, { "note", "warning", "error" });
}

std::ostream &
operator<<(std::ostream & out, PhotoacousticEnums::Remedy value)
{
  return Print(out, value, { "iterative", "tv", "nonnegative", "envelope", "transducer" });
}
} // namespace itk
