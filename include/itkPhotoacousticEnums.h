#ifndef itkPhotoacousticEnums_h
#define itkPhotoacousticEnums_h

#include "PhotoacousticExport.h"

#include <cstdint>
#include <iosfwd>

namespace itk
{
/** \class PhotoacousticEnums
 * \brief The choices that the module's classes offer.
 * \ingroup Photoacoustic
 */
class PhotoacousticEnums
{
public:
  /** How sound travels from the image to the detectors. */
  enum class WaveModel : std::uint8_t
  {
    Automatic,   /**< Cylindrical for a 2D image, Spherical for a volume. */
    Cylindrical, /**< Waves in 2D: line detectors and 2D simulations. */
    Sheet,       /**< A thin slice heard in its own plane in 3D: ring and arc scanners. */
    Spherical    /**< A volume heard by point detectors. */
  };

  /** The shape that the detectors lie on. */
  enum class SurfaceShape : std::uint8_t
  {
    Round, /**< A circle or sphere, or a part of one. */
    Flat,  /**< A line in 2D, a plane in 3D. */
    General
  };

  /** Where a curved array looks. */
  enum class Facing : std::uint8_t
  {
    Inward, /**< At its centre, as a ring or a bowl does. */
    Outward /**< Away from it, as a convex probe does. */
  };

  /** How the Galerkin equation is solved. */
  enum class Solver : std::uint8_t
  {
    Automatic,        /**< Spectral where that is accurate, else PreconditionedCG. */
    PreconditionedCG, /**< Conjugate gradients, preconditioned by the inverse symbol. */
    PlainCG,          /**< Conjugate gradients as in the paper. */
    Cholesky,         /**< Sparse direct solve. */
    Spectral          /**< One FFT pass, for a lattice that goes on beyond its edge. */
  };

  /** Which lattice points carry a basis function. */
  enum class Lattice : std::uint8_t
  {
    Box,     /**< All of them. */
    Centers, /**< Those inside the detectors' circle or sphere. */
    Supports /**< Those whose function reaches into it. */
  };

  /** Why a solver stopped. */
  enum class StopReason : std::uint8_t
  {
    NotRun,
    Converged,      /**< The tolerance was met. */
    IterationLimit, /**< The steps ran out first. */
    Stagnated,      /**< Rounding errors allow no further progress. */
    Direct          /**< The method has no iterations. */
  };

  /** How the offset and the drift on each channel are treated. */
  enum class Baseline : std::uint8_t
  {
    Automatic, /**< Each is removed where it stands clear of signal and noise. */
    Keep,
    Mean,  /**< Each trace's mean is subtracted. */
    Linear /**< A line through each trace's quiet parts is subtracted. */
  };

  /** How waves are summed over detectors and pixels. Both ways give the same image, to about 1e-3. */
  enum class Projector : std::uint8_t
  {
    Automatic, /**< Whichever is done sooner. */
    Radial,    /**< For any detectors and any medium. */
    Fourier    /**< For evenly spaced detectors on a line or in a raster, and one sound speed. */
  };

  /** Which of the two axes of a stored sinogram is time. */
  enum class TimeAxis : std::uint8_t
  {
    Automatic,
    First, /**< [time, detector] */
    Last   /**< [detector, time] */
  };

  /** What a ScanRemark is about. In brackets: its numbers, in mm, microseconds, MHz and m/s. */
  enum class Concern : std::uint8_t
  {
    SoundSpeedUnit,    /**< [the speed] */
    SamplingRateUnit,  /**< [the rate] */
    StartTimeUnit,     /**< [the time] */
    DetectorUnit,      /**< [the detectors' extent] */
    SpacingUnit,       /**< [the spacing] */
    InaudibleGrid,     /**< The recording hears no point of the grid. */
    FaintCenter,       /**< Few detectors hear its centre. [their share] */
    OneSidedArray,     /**< A line or a plane. */
    RingInSpace,       /**< A ring or an arc, for a volume. */
    LimitedView,       /**< A part of a circle or sphere. [its share of all directions] */
    IrregularShape,    /**< Neither flat nor round. */
    SparseDetectors,   /**< [their number] */
    CenterOutside,     /**< The grid's centre lies outside the detectors. */
    UnstatedBand,      /**< The traces lack their low frequencies, and no transducer accounts for that. */
    StrongAttenuation, /**< The medium leaves too little of the waves to restore them. [dB, at this frequency] */
    UnstatedFacing,    /**< The array is taken to look inwards, but may be a convex probe. */
    SwappedAxes,       /**< No detector hears the grid's centre, as if time and detector had changed places. */
    LaserSpike,        /**< All channels begin with the same burst, which 2D waves spread over the image. [its end] */
    UnstatedWaveModel, /**< The waves are taken to be 2D only because nothing says otherwise. */
    UnfitWaveModel,    /**< It is for a 2D image, but the detectors or the image fill a volume. */
    TwoSoundSpeeds,    /**< The scan's is used, and not the geometry's. [the first, the second] */
    AveragedSpeedMap,  /**< A mean stands for the file's map of sound speeds. [least, greatest, mean] */
    UnplacedSpeedMap,  /**< The same, because the file does not say where the map lies. [least, greatest, mean] */
    UnfitFieldOfView,  /**< The file's was absurd, and is scaled or dropped. */
    UnstatedTimeAxis,  /**< The data have decided which of their axes is time. */
    IncompleteFrame,   /**< The last one is dropped. */
    UnusedField,       /**< The file's positions or poses cannot be used. */
    DoubtfulFile,      /**< Anything else in a file that may have been misread. */
    Dispersion,        /**< The sound speed seems to hold at the suggested frequency, not at 0. [the delay's share] */
    CurvedLayer        /**< A coupling layer follows a concave array, whose membrane may be flat. */
  };

  /** A step that ScanAdvisor may recommend. */
  enum class Remedy : std::uint8_t
  {
    IterativeMethod,
    TotalVariation,
    Nonnegativity,
    Envelope,
    TransducerModel /**< State the detectors' band or impulse response. */
  };

  enum class Severity : std::uint8_t
  {
    Note,    /**< The direct methods leave artefacts. */
    Warning, /**< Something is probably set wrong. */
    Error    /**< The image cannot be right. */
  };
};

/** Each prints a few words for the value: those that the command line uses, if it has any. */
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::WaveModel value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::SurfaceShape value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Facing value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Solver value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Lattice value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::StopReason value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Baseline value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::TimeAxis value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Projector value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Concern value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Severity value);
Photoacoustic_EXPORT std::ostream &
                     operator<<(std::ostream & out, PhotoacousticEnums::Remedy value);
} // namespace itk

#endif
