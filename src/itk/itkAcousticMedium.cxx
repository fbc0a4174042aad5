#include "itkAcousticMedium.h"

#include "core/Refuse.h"
#include "itkPhotoacousticImageAccess.h"
#include "medium/Medium.h"

#include <utility>

namespace itk
{
using namespace pat;

namespace
{
using FieldPointer = std::shared_ptr<const Field>;

template <typename TImage>
Field
FieldOf(const TImage & image, const char * name)
{
  Field field{ GridOf(image, image.GetBufferedRegion()), {} };
  if (Count(field.grid.size) == 0 || image.GetBufferPointer() == nullptr)
  {
    Refuse(name, " has no pixels. Update its source first.");
  }
  RequireRectangular(field.grid);
  field.values.assign(image.GetBufferPointer(), image.GetBufferPointer() + Count(field.grid.size));
  if (!std::all_of(field.values.begin(), field.values.end(), [](float value) { return std::isfinite(value); }))
  {
    Refuse(name, " holds a NaN or an infinity.");
  }
  return field;
}

template <typename TImage>
FieldPointer
MaskOf(const TImage * image)
{
  if (image == nullptr)
  {
    return nullptr;
  }
  Field mask = FieldOf(*image, "The body's mask");
  std::replace_if(
    mask.values.begin(), mask.values.end(), [](float value) { return value != 0.0F; }, 1.0F);
  if (mask.Support().IsEmpty())
  {
    Refuse("The body's mask is empty: it is 0 everywhere. It must be 1 in the body.");
  }
  return std::make_shared<const Field>(std::move(mask));
}

template <typename TImage>
FieldPointer
MapOf(const TImage * image)
{
  return image != nullptr ? std::make_shared<const Field>(FieldOf(*image, "The speed map")) : nullptr;
}

/** A volume of one slice across z is a 2D image to a 2D geometry. */
FieldPointer
InDimension(const FieldPointer & field, unsigned dimension)
{
  if (!field || dimension != 2 || field->grid.dimension != 3 || field->grid.size[2] != 1 ||
      std::abs(field->grid.axes[2][2]) < 1.0 - 1e-6)
  {
    return field;
  }
  Field flat = *field;
  flat.grid.dimension = 2;
  flat.grid.origin[2] = 0.0;
  flat.grid.spacing[2] = 1.0;
  flat.grid.axes[2] = { 0.0, 0.0, 1.0 };
  return std::make_shared<const Field>(std::move(flat));
}

void
RequireUsableEllipsoid(const std::vector<double> & numbers, bool endless)
{
  for (std::size_t n = 0; n < numbers.size(); ++n)
  {
    if (n >= 3 && n < (endless ? 5U : 6U))
    {
      RequirePositive(numbers[n], "A semi-axis of the body");
    }
    else if (n != 5 && !std::isfinite(numbers[n]))
    {
      Refuse("The body's centre and angle must be finite numbers.");
    }
  }
}

template <typename TImage>
void
Draw(const AcousticMedium & medium, const DetectorGeometry * geometry, TImage * image)
{
  if (geometry == nullptr || image == nullptr || image->GetBufferPointer() == nullptr)
  {
    Refuse("Drawing a body needs a geometry, and an image that is allocated.");
  }
  const Body body = medium.GetInternalMedium(geometry->GetInternalSurface()).body;
  const Grid grid = GridOf(*image, image->GetBufferedRegion());
  ForEachIndex(grid.size, [&, pixels = image->GetBufferPointer()](const Extent & index, std::size_t n) {
    pixels[n] = body.At(grid.Point(ToVec3(index))) > 0.5 ? 1.0F : 0.0F;
  });
  image->Modified();
}
} // namespace

void
AcousticMedium::SetBody(FieldPointer mask, Shape shape, std::vector<double> numbers)
{
  if (mask || m_Mask || shape != m_Shape || numbers != m_ShapeNumbers)
  {
    m_Mask = std::move(mask);
    m_Shape = shape;
    m_ShapeNumbers = std::move(numbers);
    this->Modified();
  }
}

void
AcousticMedium::SetBodyMask(const Image<float, 2> * mask)
{
  SetBody(MaskOf(mask));
}

void
AcousticMedium::SetBodyMask(const Image<float, 3> * mask)
{
  SetBody(MaskOf(mask));
}

void
AcousticMedium::SetBodyMask(const Image<unsigned char, 2> * mask)
{
  SetBody(MaskOf(mask));
}

void
AcousticMedium::SetBodyMask(const Image<unsigned char, 3> * mask)
{
  SetBody(MaskOf(mask));
}

void
AcousticMedium::SetBodyEllipse(double centerX,
                               double centerY,
                               double firstSemiAxis,
                               double secondSemiAxis,
                               double angle)
{
  const std::vector<double> numbers{ centerX, centerY, 0.0, firstSemiAxis, secondSemiAxis, HUGE_VAL, angle };
  RequireUsableEllipsoid(numbers, true);
  SetBody(nullptr, Shape::Ellipsoid, numbers);
}

void
AcousticMedium::SetBodyEllipsoid(const PointType & center, double semiAxisX, double semiAxisY, double semiAxisZ)
{
  const std::vector<double> numbers{ center[0], center[1], center[2], semiAxisX, semiAxisY, semiAxisZ, 0.0 };
  RequireUsableEllipsoid(numbers, false);
  SetBody(nullptr, Shape::Ellipsoid, numbers);
}

void
AcousticMedium::SetBodyBeyond(double distance)
{
  if (!(distance >= 0.0 && std::isfinite(distance)))
  {
    Refuse("The coupling layer's thickness must be a number from 0 up, but is ", distance, " mm.");
  }
  SetBody(nullptr, Shape::Beyond, { distance });
}

void
AcousticMedium::SetBodyBeyondPlane(const PointType & point, const itk::Vector<double, 3> & direction)
{
  const double length = direction.GetNorm();
  if (!(length > 0.0 && std::isfinite(length + point.GetVectorFromOrigin().GetNorm())))
  {
    Refuse("A flat membrane needs a point on it, and a direction into the tissue that is not zero.");
  }
  const itk::Vector<double, 3> normal = direction / length;
  SetBody(nullptr, Shape::HalfSpace, { point[0], point[1], point[2], normal[0], normal[1], normal[2] });
}

void
AcousticMedium::RemoveBody()
{
  SetBody(nullptr);
}

void
AcousticMedium::DrawBody(const DetectorGeometry * geometry, Image<float, 2> * image) const
{
  Draw(*this, geometry, image);
}

void
AcousticMedium::DrawBody(const DetectorGeometry * geometry, Image<float, 3> * image) const
{
  Draw(*this, geometry, image);
}

void
AcousticMedium::SetSpeedMap(const Image<float, 2> * speeds)
{
  SetIfChanged(*this, m_SpeedMap, MapOf(speeds));
}

void
AcousticMedium::SetSpeedMap(const Image<float, 3> * speeds)
{
  SetIfChanged(*this, m_SpeedMap, MapOf(speeds));
}

void
AcousticMedium::RemoveSpeedMap()
{
  SetIfChanged(*this, m_SpeedMap, FieldPointer());
}

double
AcousticMedium::GetSlowestSpeed(double waterSpeed) const
{
  const double own =
    m_SpeedMap ? *std::min_element(m_SpeedMap->values.begin(), m_SpeedMap->values.end()) : m_TissueSpeed;
  return own > 0.0 ? std::min(own, waterSpeed) : waterSpeed;
}

void
AcousticMedium::SetReferenceFrequency(double frequency)
{
  SetIfChanged(*this, m_ReferenceFrequency, std::optional(frequency));
}

std::string
AcousticMedium::GetDescription() const
{
  std::string text;
  if (m_SpeedMap)
  {
    const auto [least, most] = std::minmax_element(m_SpeedMap->values.begin(), m_SpeedMap->values.end());
    text = Text("a map of ", std::round(*least), " to ", std::round(*most), " m/s");
  }
  else if (HasBody() && m_TissueSpeed != 0.0)
  {
    text = Text("a body of ", m_TissueSpeed, " m/s");
  }
  if (m_AttenuationCoefficient != 0.0)
  {
    text += Text(text.empty() ? "" : ", ",
                 "attenuation of ",
                 m_AttenuationCoefficient,
                 " dB/(MHz^",
                 m_AttenuationPower,
                 " cm)",
                 HasBody() ? " in the body" : "");
  }
  return text;
}

void
AcousticMedium::Graft(const DataObject * data)
{
  if (const auto * other = dynamic_cast<const Self *>(data); other != nullptr && other != this)
  {
    m_Mask = other->m_Mask;
    m_Shape = other->m_Shape;
    m_ShapeNumbers = other->m_ShapeNumbers;
    m_TissueSpeed = other->m_TissueSpeed;
    m_SpeedMap = other->m_SpeedMap;
    m_AttenuationCoefficient = other->m_AttenuationCoefficient;
    m_AttenuationPower = other->m_AttenuationPower;
    m_ReferenceFrequency = other->m_ReferenceFrequency;
    this->Modified();
  }
}

Medium
AcousticMedium::GetInternalMedium(const Surface & surface) const
{
  Medium                      medium{ {},
                 m_TissueSpeed,
                 InDimension(m_SpeedMap, surface.dimension),
                 { m_AttenuationCoefficient, m_AttenuationPower, GetReferenceFrequency() } };
  const std::vector<double> & numbers = m_ShapeNumbers;
  if (m_Mask)
  {
    medium.body = Body::OfMask(InDimension(m_Mask, surface.dimension));
  }
  else if (m_Shape == Shape::Ellipsoid)
  {
    medium.body = Body::Ellipsoid(
      { numbers[0], numbers[1], numbers[2] }, { numbers[3], numbers[4], numbers[5] }, numbers[6] * Pi / 180.0);
  }
  else if (m_Shape == Shape::Beyond)
  {
    medium.body = Body::Beyond(surface, numbers[0]);
  }
  else if (m_Shape == Shape::HalfSpace)
  {
    medium.body = Body::HalfSpace({ numbers[0], numbers[1], numbers[2] }, { numbers[3], numbers[4], numbers[5] });
  }
  return medium;
}

void
AcousticMedium::SetInternalMedium(const Medium & medium)
{
  if (const Field * mask = medium.body.MaskField(); mask != nullptr || !medium.body.Exists())
  {
    SetBody(mask != nullptr ? std::make_shared<const Field>(*mask) : nullptr);
  }
  m_TissueSpeed = medium.tissueSpeed;
  m_SpeedMap = medium.speeds;
  this->Modified();
}

void
AcousticMedium::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Body: " << (m_Mask ? "a mask of " + SizeText(m_Mask->grid) : (HasBody() ? "a shape" : "none"))
     << '\n';
  os << indent << "TissueSpeed: " << m_TissueSpeed << '\n';
  os << indent << "SpeedMap: " << (m_SpeedMap ? SizeText(m_SpeedMap->grid) : "none") << '\n';
  os << indent << "AttenuationCoefficient: " << m_AttenuationCoefficient << '\n';
  os << indent << "AttenuationPower: " << m_AttenuationPower << '\n';
  os << indent << "ReferenceFrequency: " << GetReferenceFrequency() << '\n';
}
} // namespace itk
