// What the sound passes through, apart from the water, whose speed belongs to the acquisition.
#pragma once

#include "medium/Body.h"

namespace itk::pat
{
/** The amplitude falls by coefficient f^power dB in each cm, with f in MHz. */
struct PowerLaw
{
  double coefficient = 0.0;
  double power = 1.0;
  double referenceFrequency = 1.0; /**< In MHz: dispersion leaves the sound speed as it is stated there. */

  bool
  operator==(const PowerLaw & other) const
  {
    return coefficient == other.coefficient && power == other.power && referenceFrequency == other.referenceFrequency;
  }
};

/** By default it is all water. */
struct Medium
{
  Body                         body{};
  double                       tissueSpeed = 0.0; /**< In the body, in m/s; 0 for the water's. */
  std::shared_ptr<const Field> speeds{};          /**< A map in m/s, in place of a tissue speed. */
  PowerLaw                     attenuation{};     /**< In the body, or everywhere if there is none. */

  [[nodiscard]] bool
  Attenuates() const
  {
    return attenuation.coefficient > 0.0;
  }

  bool
  operator==(const Medium & other) const;
};

/** Refuses speeds that no tissue has beside such water, a body that holds the detectors, and parts that contradict each
 * other. */
void
RequireUsable(const Medium & medium, const Surface & surface, double waterSpeed);
} // namespace itk::pat
