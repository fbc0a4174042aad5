#ifndef itkDetectorGeometry_h
#define itkDetectorGeometry_h

#include "itkDataObject.h"
#include "itkObjectFactory.h"
#include "itkPhotoacousticEnums.h"
#include "itkPhotoacousticMacro.h"
#include "itkPoint.h"

#include <memory>
#include <vector>

namespace itk
{
namespace pat
{
struct Surface;
}

/** \class DetectorGeometry
 * \brief Where the detectors are, and how fast sound travels.
 *
 * Detector i recorded row i of the wave data. Lengths are in mm, angles in degrees counter-clockwise from +x, and the
 * sound speed in m/s. Setting the positions derives the rest: the shape, centre and radius, each detector's inward
 * normal, and the length or area that it stands for. Where poses of an array overlap, their detectors share that, so
 * each direction counts once. A 2D geometry has z = 0.
 *
 * It is a pipeline input, so a change to it updates the filters that use it.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT DetectorGeometry : public DataObject
{
public:
  itkPhotoacousticClassMacro(DetectorGeometry, DataObject);
  itkNewMacro(Self);

  using PointType = Point<double, 3>;
  using VectorType = Vector<double, 3>;

  /** A whole circle about the origin, counter-clockwise. */
  void
  SetRing(double radius, SizeValueType count, double startAngle = 0.0);

  /** A part of a circle about the origin. A negative step runs clockwise. */
  void
  SetArc(double radius, SizeValueType count, double startAngle, double angleStep);

  /** A 2D array along x, centred on the origin, that looks at +y. */
  void
  SetLine(double pitch, SizeValueType count);

  /** A raster in z = 0, centred on the origin, that looks at +z. The detectors run along x first. */
  void
  SetPlane(double pitchX, double pitchY, SizeValueType countX, SizeValueType countY);

  /** A Fibonacci sphere about the origin: z = radius (1 - (2 i + 1) / count), at the azimuth i pi (3 - sqrt 5). */
  void
  SetSphere(double radius, SizeValueType count);

  /** The same spiral on the half with z < 0. */
  void
  SetHemisphere(double radius, SizeValueType count);

  /** Any points in any order, for images of the given dimension. */
  void
  SetPositions(const std::vector<PointType> & positions, unsigned int dimension);

  /** The same from x, y[, z] of one detector after another. */
  void
  SetCoordinates(const std::vector<double> & coordinates, unsigned int dimension);

  /** Replace what was derived, until the positions are next set. */
  void
  SetWeights(const std::vector<double> & weights);
  void
  SetNormals(const std::vector<VectorType> & normals);

  /** Turns the detectors of a curved array, until the positions are next set: then they look inwards again.
   * A flat array has no inside, and stays as it is. */
  void
  SetFacing(PhotoacousticEnums::Facing facing);
  PhotoacousticEnums::Facing
  GetFacing() const;

  /** Turns them outwards if they cover less than half of all directions, and the point lies behind them. */
  void
  FaceTowards(const PointType & point);

  itkSetMacro(SoundSpeed, double);
  itkGetConstMacro(SoundSpeed, double);

  /** The box that a default grid covers: from and to along x, y and perhaps z. By default there is none, and the grid
   * covers what the detectors hear. It belongs to a scan, so geometry files do not store it. */
  void
  SetFieldOfView(const std::vector<double> & bounds);
  const std::vector<double> &
  GetFieldOfView() const
  {
    return m_FieldOfView;
  }

  /** False if there is none, or if it is a mere line or point, which is passed over. */
  bool
  HasFieldOfView() const;

  /** Becomes a copy of `source` without some detectors. Their neighbours take over their weight.
   * Weights and normals that were set stay as they are otherwise. */
  void
  SetSubset(const DetectorGeometry * source, const std::vector<SizeValueType> & skipped);

  SizeValueType
  GetNumberOfDetectors() const;
  unsigned int
  GetDimension() const;
  PointType
  GetPosition(SizeValueType detector) const;
  VectorType
  GetNormal(SizeValueType detector) const;
  double
  GetWeight(SizeValueType detector) const;
  PhotoacousticEnums::SurfaceShape
  GetShape() const;

  /** Of the circle or sphere; for another shape, the detectors' middle and their typical distance from it. */
  PointType
  GetCenter() const;
  double
  GetRadius() const;

  /** The share of all directions in which the centre sees detectors: 1 for a whole ring, 0 for a flat array. */
  double
  GetCoverage() const;

  /** The radius about the centre outside which the filters mask the image; 0 unless the detectors surround it. */
  double
  GetEnclosingRadius() const;

  /** In a few words, such as "a 270 degree arc of radius 40.5 mm". */
  std::string
  GetShapeDescription() const;

  /** The factor between the Gram matrix and the system matrix: half the radius, times the coverage or at least 1/2. */
  double
  GetIsometryConstant() const;

  void
  Graft(const DataObject * data) override;

#ifndef ITK_WRAPPING_PARSER
  /** For the module's own use. The first throws if there are no detectors. */
  const pat::Surface &
  GetInternalSurface() const;
  void
  SetInternalSurface(pat::Surface surface);
#endif

protected:
  DetectorGeometry() = default;
  ~DetectorGeometry() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  std::shared_ptr<const pat::Surface> m_Surface;
  double                              m_SoundSpeed{ 0.0 };
  std::vector<double>                 m_FieldOfView;

  /** What the detectors are a subset of, if they are. */
  std::shared_ptr<const pat::Surface> m_Whole;
  std::vector<SizeValueType>          m_Skipped;
};
} // namespace itk

#endif
