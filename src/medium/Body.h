// The part of space that is tissue and not water.
#pragma once

#include "medium/Field.h"
#include "surface/Surface.h"

#include <memory>

namespace itk::pat
{
/** A value that is cheap to copy. By default there is no body. */
class Body
{
public:
  /** The field is 1 inside and 0 outside. */
  static Body
  OfMask(std::shared_ptr<const Field> mask);

  /** Its first axis is turned by `angle`, in radians, from +x towards +y. An endless third axis makes a cylinder. */
  static Body
  Ellipsoid(const Vec3 & center, const Vec3 & semiAxes, double angle);

  /** All that lies more than `depth` in front of the nearest detector. A flat array has two fronts. */
  static Body
  Beyond(const Surface & surface, double depth);

  /** All that lies on the side of a plane to which its normal, of length 1, points. */
  static Body
  HalfSpace(const Vec3 & point, const Vec3 & normal);

  [[nodiscard]] bool
  Exists() const
  {
    return m_Kind != Kind::None;
  }

  /** 1 inside and 0 outside, with the edge spread over `blur` mm. */
  [[nodiscard]] double
  At(const Vec3 & point, double blur = 0.0) const;

  [[nodiscard]] Box
  Support() const;

  /** True for the body beyond a layer, which follows the detectors. */
  [[nodiscard]] bool
  IsLayered() const
  {
    return m_Kind == Kind::Beyond;
  }

  /** Null for a shape. */
  [[nodiscard]] const Field *
  MaskField() const
  {
    return m_Mask.get();
  }

  /** The distance from each point to the body; 0 inside it, and if there is none. */
  [[nodiscard]] std::vector<double>
  DistancesFrom(const std::vector<Vec3> & points, unsigned dimension) const;

  bool
  operator==(const Body & other) const;

private:
  enum class Kind
  {
    None,
    Masked,
    Ellipsoid,
    Beyond,
    HalfSpace
  };

  /** How far a point lies within a shape, negative outside. For an ellipsoid it is exact only near the surface. */
  [[nodiscard]] double
  DepthOf(const Vec3 & point) const;

  /** Points on the surface of a mask or of an ellipsoid. */
  [[nodiscard]] std::vector<Vec3>
  Skin(unsigned dimension) const;

  Kind                         m_Kind = Kind::None;
  std::shared_ptr<const Field> m_Mask;
  Grid                         m_Frame;     /**< An ellipsoid's centre and axes, with the semi-axes as the spacing. */
  std::vector<Vec3>            m_Positions; /**< Of the detectors that a layer follows; or a point on a plane. */
  std::vector<Vec3>            m_Normals;
  double                       m_Depth = 0.0;
};
} // namespace itk::pat
