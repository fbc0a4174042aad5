#ifndef itkCalibrationEstimate_h
#define itkCalibrationEstimate_h

#include <cstdint>
#include <string>

namespace itk
{
/** One thing that CalibrationImageFilter has found, and how far it can be trusted. */
struct CalibrationEstimate
{
  enum class Parameter : std::uint8_t
  {
    SoundSpeed,  /**< In m/s. */
    StartTime,   /**< In microseconds. */
    Radius,      /**< In mm. */
    Shape,       /**< The oval's largest departure from the circle, in mm. */
    Phase,       /**< In degrees. */
    Body,        /**< Its area in mm^2, or its volume in mm^3. */
    TissueSpeed, /**< In m/s. */
    SpeedMap     /**< By how much it raises the agreement, which is at most about 1; 0 for a uniform medium. */
  };

  Parameter   parameter;
  double      value = 0.0;
  double      uncertainty = 0.0; /**< Within this of the value, the views agree about as well; 0 if it is not judged. */
  double      confidence = 0.0;  /**< From 0 to 1. */
  std::string warning{};         /**< Why the confidence is low, as sentences; else empty. */
};
} // namespace itk

#endif
