// The commands and their options by name, so that the compiler checks every use. OptionTable.cxx describes them.
#pragma once

#include "itkPhotoacousticCommand.h"

namespace itk::pat
{
enum class Command
{
  Reconstruct,
  Simulate,
  Info,
  Compare,
  Basis,
  Focus,
  Read,
  Operator,
  Unmix,
  Prepare
};

/** In the order of the table. */
enum class Flag
{
  Ring,
  StartAngle,
  AngleStep,
  Line,
  Plane,
  Sphere,
  Hemisphere,
  Detectors,
  DetectorUnit,
  DetectorDataset,
  DetectorCount,
  Facing,
  SamplingRate,
  SoundSpeed,
  StartTime,
  Samples,
  Wave,
  Size,
  Spacing,
  Center,
  FieldOfView,
  Mask,
  DynamicRange,
  DepthDown,
  Method,
  Basis,
  Kb,
  Shift,
  BasisRadius,
  Coefficients,
  Lattice,
  Solver,
  Iterations,
  Tolerance,
  Tail,
  Projector,
  TableRefinement,
  Antialias,
  Envelope,
  FNumber,
  Regularize,
  Strength,
  Nonnegative,
  Transducer,
  ImpulseResponse,
  ImpulseZero,
  Damping,
  DetectorWidth,
  Body,
  TissueSpeed,
  SpeedMap,
  Attenuation,

  Baseline,
  BandPass,
  SkipDetectors,
  MuteBefore,
  Invert,
  Phase,
  PulseEnergy,
  Dataset,
  TimeAxis,
  Demodulation,
  Poses,
  Gains,
  Frame,
  Wavelength,
  RawType,
  RawShape,
  RawOffset,
  Noise,
  Seed,
  Truth,
  Nm,
  Saturation,
  Chromophores,
  Maps,
  BloodThreshold,
  Find,
  Calibrate,
  SaveBody,
  SpeedRange,

  Dimension,
  GammaRange,
  ShiftRange,
  Threads
};

/** The words of --method, in their order. */
enum class Method
{
  Galerkin,
  BackProjection,
  Iterative
};

std::ostream &
operator<<(std::ostream & out, Command command);
std::ostream &
operator<<(std::ostream & out, Method method);

/** With its dashes. */
std::ostream &
operator<<(std::ostream & out, Flag flag);

/** Each refuses a name that does not exist. */
Command
CommandNamed(const std::string & name);
Flag
FlagNamed(const std::string & name, Command command);

PhotoacousticCommand::Option
DescriptionOf(Flag flag);
} // namespace itk::pat
