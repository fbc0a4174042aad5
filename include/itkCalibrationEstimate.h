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

  /** The kind of a warning. Decide by this: the words may change. If several hold, it is the one that is said first. */
  enum class Doubt : std::uint8_t
  {
    None,            /**< There is no warning. */
    EndOfRange,      /**< The views agree best at an end of the range that was searched. A wider one may help. */
    NoAgreement,     /**< They agree no better than noise would. If a range was searched, a wider one may help too. */
    WeakAgreement,   /**< They agree so weakly, or over so wide a range, that the confidence is below a half. */
    TradeOff,        /**< Another unknown makes up for this one, so each is known only roughly. */
    RivalValue,      /**< The views agree nearly as well at another value. */
    UndeterminedMap, /**< The sources are too few or too symmetric for a map, which stays as coarser waves gave it. */
    UnboundedMap,    /**< No outline confines the map, so its speeds are uncertain. */
    PartialOutline,  /**< Only a part of the body's outline stands out. */
    NoOutline        /**< None of it does, so all is taken for water. */
  };

  Parameter   parameter;
  double      value = 0.0;
  double      uncertainty = 0.0; /**< Within this of the value, the views agree about as well; 0 if it is not judged. */
  double      confidence = 0.0;  /**< From 0 to 1. */
  std::string warning{};         /**< Why the confidence is low, as sentences; else empty. */
  Doubt       doubt = Doubt::None;
};
} // namespace itk

#endif
