#ifndef itkDetectorLayout_h
#define itkDetectorLayout_h

#include "itkAcousticMedium.h"

#include <string>

namespace itk
{
/** \class DetectorLayout
 * \brief Detectors in a scanner's own three coordinates, and the plane or the volume that they image.
 *
 * The readers and the command line all turn positions into a geometry through this class, so a file means the same to
 * each. In a 2D geometry the coordinates are those of the detectors' plane: for the x-z plane, x and z.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT DetectorLayout : public Object
{
public:
  itkPhotoacousticClassMacro(DetectorLayout, Object);
  itkNewMacro(Self);

  using PointType = DetectorGeometry::PointType;

  /** In mm. */
  void
  SetPositions(const std::vector<PointType> & positions);

  /** The same from x, y and z of one detector after another. */
  void
  SetCoordinates(const std::vector<double> & coordinates);

#ifndef ITK_WRAPPING_PARSER
  const std::vector<PointType> &
  GetPositions() const
  {
    return m_Positions;
  }
#endif

  /** From and to along x, y and z; by default none. For a straight array it picks the plane. */
  void
  SetFieldOfView(const std::vector<double> & bounds);
  const std::vector<double> &
  GetFieldOfView() const
  {
    return m_FieldOfView;
  }

  /** For a field of view that a file states. One that is absurd beside the detectors is scaled if its unit has slipped
   * by a thousand, and else dropped. Returns a warning that says which, or nothing if it was sound. */
  std::string
  RepairFieldOfView();

  bool
  IsPlanar() const;

  /** 2 for detectors in a plane, unless they fill it as a raster does; else 3. */
  unsigned int
  GetNaturalDimension() const;

  /** Such as "x-z". This and the next two throw unless the detectors lie in a plane. */
  std::string
  GetPlaneName() const;

  /** A point, and the field of view, in the plane's coordinates. */
  PointType
  Project(const PointType & point) const;
  std::vector<double>
  ProjectFieldOfView() const;

  /** With the field of view, which it faces, and without a sound speed. Dimension 0 means the natural one. */
  DetectorGeometry::Pointer
  MakeGeometry(unsigned int dimension = 0) const;

  /** The medium for that geometry, from a volume of sound speeds in the scanner's coordinates. For a 2D geometry it is
   * the slice in the detectors' plane. */
  AcousticMedium::Pointer
  MakeMedium(const Image<float, 3> * speeds, unsigned int dimension = 0) const;

protected:
  DetectorLayout() = default;
  ~DetectorLayout() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  std::vector<PointType> m_Positions;
  std::vector<double>    m_FieldOfView;
};
} // namespace itk

#endif
