#ifndef itkVesselPhantom_h
#define itkVesselPhantom_h

#include "itkImage.h"
#include "itkPhotoacousticMacro.h"

namespace itk
{
/** \class VesselPhantom
 * \brief A branching tree of vessels of value 1 within a disc or ball. It is the same tree on every machine.
 *
 * It has no closed form, so its wave data come from WaveDataSimulationImageFilter.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT VesselPhantom : public Object
{
public:
  itkPhotoacousticClassMacro(VesselPhantom, Object);
  itkNewMacro(Self);

  using PointType = Point<double, 3>;

  /** In mm: by default the origin, and 1. */
  itkSetMacro(Center, PointType);
  itkGetConstMacro(Center, PointType);
  itkSetMacro(Radius, double);
  itkGetConstMacro(Radius, double);

  /** Sets each buffered pixel of an image. */
  void
  Draw(Image<float, 2> & image) const;
  void
  Draw(Image<float, 3> & image) const;

protected:
  VesselPhantom()
  {
    m_Center.Fill(0.0);
  }
  ~VesselPhantom() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  PointType m_Center;
  double    m_Radius{ 1.0 };
};
} // namespace itk

#endif
