#ifndef itkAcousticMedium_h
#define itkAcousticMedium_h

#include "itkDetectorGeometry.h"
#include "itkImage.h"

namespace itk
{
namespace pat
{
struct Field;
struct Medium;
} // namespace pat

/** \class AcousticMedium
 * \brief What the sound passes through, where that is not water: a body with a speed of its own, or a map of speeds,
 * and attenuation.
 *
 * The geometry's sound speed is the water's, and holds outside the body and the map. Sound is taken to run along
 * straight rays, and to keep its amplitude where the speed changes. Lengths are in mm and speeds in m/s.
 *
 * It is a pipeline input, so a change to it updates the filters that use it. Images are copied as they are when they
 * are set, on any grid, so update them first. A volume of one slice also serves a 2D geometry.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT AcousticMedium : public DataObject
{
public:
  itkPhotoacousticClassMacro(AcousticMedium, DataObject);
  itkNewMacro(Self);

  using PointType = DetectorGeometry::PointType;

  /** Each of these replaces the body. A mask is inside wherever it is not 0; null removes the body. */
  void
  SetBodyMask(const Image<float, 2> * mask);
  void
  SetBodyMask(const Image<float, 3> * mask);
  void
  SetBodyMask(const Image<unsigned char, 2> * mask);
  void
  SetBodyMask(const Image<unsigned char, 3> * mask);

  /** With the first semi-axis turned from +x by `angle`, in degrees. In 3D it is a cylinder along z. */
  void
  SetBodyEllipse(double centerX, double centerY, double firstSemiAxis, double secondSemiAxis, double angle = 0.0);

  /** With its semi-axes along x, y and z. */
  void
  SetBodyEllipsoid(const PointType & center, double semiAxisX, double semiAxisY, double semiAxisZ);

  /** All that lies beyond a coupling layer of this thickness on the array, whose curve it follows. */
  void
  SetBodyBeyond(double distance);

  /** All that lies beyond a flat membrane, which passes through the point. The direction is its normal into the body.
   */
  void
  SetBodyBeyondPlane(const PointType & point, const Vector<double, 3> & direction);

  void
  RemoveBody();

  bool
  HasBody() const
  {
    return m_Mask != nullptr || m_Shape != Shape::None;
  }

  /** Sets an allocated image to 1 in the body and to 0 elsewhere. The geometry is what a coupling layer lies on. */
  void
  DrawBody(const DetectorGeometry * geometry, Image<float, 2> * image) const;
  void
  DrawBody(const DetectorGeometry * geometry, Image<float, 3> * image) const;

  /** In the body. The default, 0, means the water's. */
  itkSetMacro(TissueSpeed, double);
  itkGetConstMacro(TissueSpeed, double);

  /** In place of a tissue speed. A body then only says where the attenuation is. */
  void
  SetSpeedMap(const Image<float, 2> * speeds);
  void
  SetSpeedMap(const Image<float, 3> * speeds);

  void
  RemoveSpeedMap();

  bool
  HasSpeedMap() const
  {
    return m_SpeedMap != nullptr;
  }

  /** The lowest speed anywhere, beside water of the given one. */
  double
  GetSlowestSpeed(double waterSpeed) const;

  /** The amplitude falls by AttenuationCoefficient f^AttenuationPower dB in each cm, with f in MHz: in the body, or
   * everywhere if there is none. By default the coefficient is 0 and the power 1. */
  itkSetMacro(AttenuationCoefficient, double);
  itkGetConstMacro(AttenuationCoefficient, double);
  itkSetMacro(AttenuationPower, double);
  itkGetConstMacro(AttenuationPower, double);

  /** Attenuation makes the speed rise with the frequency. The speeds are those at this one, in MHz: by default 0, or 1
   * for a power of 1 or less. */
  void
  SetReferenceFrequency(double frequency);
  double
  GetReferenceFrequency() const
  {
    return m_ReferenceFrequency.value_or(m_AttenuationPower <= 1.0 ? 1.0 : 0.0);
  }

  /** In a few words, such as "a body of 1561 m/s"; empty for plain water. */
  std::string
  GetDescription() const;

  void
  Graft(const DataObject * data) override;

#ifndef ITK_WRAPPING_PARSER
  /** For the module's own use. The second takes the speeds, and the body if that is a mask. */
  pat::Medium
  GetInternalMedium(const pat::Surface & surface) const;
  void
  SetInternalMedium(const pat::Medium & medium);
#endif

protected:
  AcousticMedium() = default;
  ~AcousticMedium() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  enum class Shape : std::uint8_t
  {
    None,
    Ellipsoid,
    Beyond,
    HalfSpace
  };

  void
  SetBody(std::shared_ptr<const pat::Field> mask, Shape shape = Shape::None, std::vector<double> numbers = {});

  std::shared_ptr<const pat::Field> m_Mask;
  Shape                             m_Shape{ Shape::None };
  std::vector<double>               m_ShapeNumbers; /**< The centre, the semi-axes and the angle; or the distance. */
  double                            m_TissueSpeed{ 0.0 };
  std::shared_ptr<const pat::Field> m_SpeedMap;
  double                            m_AttenuationCoefficient{ 0.0 };
  double                            m_AttenuationPower{ 1.0 };
  std::optional<double>             m_ReferenceFrequency;
};
} // namespace itk

#endif
