// The numbers of an acquisition that can be found from its traces.
#pragma once

#include "acquisition/Acquisition.h"

namespace itk::pat
{
/** The ring's oval is the radial displacement a cos(2 angle) + b sin(2 angle), in mm. */
enum class Unknown
{
  SoundSpeed,
  StartTime,
  Radius,
  OvalCosine,
  OvalSine,
  TissueSpeed
};

class Guess
{
public:
  /** What an acquisition states. */
  explicit Guess(const Acquisition & acquisition);

  [[nodiscard]] double
  operator[](Unknown which) const
  {
    return m_Values[static_cast<std::size_t>(which)];
  }

  /** The value is rounded to the digits that are reported, so that giving it back gives the same image. */
  [[nodiscard]] Guess
  With(Unknown which, double value) const;

  /** Where a detector of the stated acquisition lies, by this guess. */
  [[nodiscard]] Vec3
  Displaced(const Vec3 & position) const;

  /** The same for any detectors on that ring or sphere. Weights that are the user's own keep their ratio. */
  [[nodiscard]] Surface
  Displaced(const Surface & surface) const;

  /** The stated acquisition with the guessed numbers. */
  [[nodiscard]] Acquisition
  AppliedTo(Acquisition acquisition) const;

private:
  std::array<double, 6> m_Values{};
  Ball                  m_Stated;
};

/** An unknown, and where it is looked for. */
struct Sought
{
  Unknown  which;
  Interval range;
};
} // namespace itk::pat
