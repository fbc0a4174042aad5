#ifndef itkScanAssembler_h
#define itkScanAssembler_h

#include "itkDetectorLayout.h"
#include "itkPhotoacousticScan.h"
#include "itkWaveDataInformation.h"

#include <functional>

namespace itk
{
/** \class ScanAssembler
 * \brief Puts a scan together from what you know and what its file says. Give it to a reader's ReadScan().
 *
 * What is set here overrules the file. What neither says stays 0 in the scan, for the filters to refuse.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT ScanAssembler : public Object
{
public:
  itkPhotoacousticClassMacro(ScanAssembler, Object);
  itkNewMacro(Self);

  using PointType = DetectorGeometry::PointType;

  /** The detectors. A geometry serves many scans, so its sound speed counts only if the file has none. */
  itkSetConstObjectMacro(Geometry, DetectorGeometry);
  itkGetConstObjectMacro(Geometry, DetectorGeometry);

#ifndef ITK_WRAPPING_PARSER
  /** Or their positions in the scanner's three coordinates; see DetectorLayout. */
  void
  SetPositions(const std::vector<PointType> & positions);

  /** Or a function that places as many as the data have, such as on a ring. */
  using PlacementType = std::function<void(DetectorGeometry &, const WaveDataInformation &)>;
  void
  SetPlacement(PlacementType placement);
#endif

  /** That of the geometry or the positions; 0 without either. */
  SizeValueType
  GetNumberOfDetectors() const;

  /** In m/s. It also takes the place of a file's map of speeds. */
  itkSetMacro(SoundSpeed, double);
  itkGetConstMacro(SoundSpeed, double);

  itkSetMacro(WaveModel, PhotoacousticEnums::WaveModel);
  itkGetConstMacro(WaveModel, PhotoacousticEnums::WaveModel);

  /** 3 asks for a volume. 2 asks for a slice if the detectors lie in a plane, though they fill it as a raster does.
   * By default, 0, the wave model and the detectors decide. */
  itkSetMacro(Dimension, unsigned int);
  itkGetConstMacro(Dimension, unsigned int);

  /** From and to along each axis: four numbers in the coordinates of a 2D image, or six in the scanner's. */
  void
  SetFieldOfView(const std::vector<double> & bounds);

  /** By default a curved array looks towards the image's centre, or else towards the field of view. The centre is two
   * numbers in the coordinates of a 2D image, or three in the scanner's. */
  void
  SetFacing(PhotoacousticEnums::Facing facing);
  void
  SetCenter(const std::vector<double> & center);

  /** Whether the scan takes the file's map of sound speeds, or else their mean; and whether it takes the scanner's
   * impulse response. Both are on by default. */
  itkPhotoacousticFlagMacro(UseSpeedMap);
  itkPhotoacousticFlagMacro(UseImpulseResponse);

#ifndef ITK_WRAPPING_PARSER
  /** Without a reader, as for a scan that is yet to be simulated. It leaves out the transducer and the stack. */
  PhotoacousticScan::Pointer
  Assemble(const WaveDataInformation & file);
#endif

  /** The detectors of the last scan in the scanner's coordinates, with the field of view in those. */
  const DetectorLayout *
  GetLayout() const
  {
    return m_Layout;
  }

protected:
  ScanAssembler() = default;
  ~ScanAssembler() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  double
  ChooseSoundSpeed(const WaveDataInformation & file, bool usesMap, PhotoacousticScan & scan) const;

  /** `placed` has no detectors unless they were given as a geometry, or placed. */
  unsigned int
  ChooseDimension(const DetectorGeometry & placed, PhotoacousticScan & scan) const;

  void
  Face(DetectorGeometry & geometry) const;

  DetectorGeometry::ConstPointer                                       m_Geometry;
  std::vector<PointType>                                               m_Positions;
  std::function<void(DetectorGeometry &, const WaveDataInformation &)> m_Placement;
  double                                                               m_SoundSpeed{ 0.0 };
  PhotoacousticEnums::WaveModel             m_WaveModel{ PhotoacousticEnums::WaveModel::Automatic };
  unsigned int                              m_Dimension{ 0 };
  std::vector<double>                       m_FieldOfView;
  std::optional<PhotoacousticEnums::Facing> m_Facing;
  std::vector<double>                       m_Center;
  bool                                      m_UseSpeedMap{ true };
  bool                                      m_UseImpulseResponse{ true };
  DetectorLayout::Pointer                   m_Layout{ DetectorLayout::New() };
};
} // namespace itk

#endif
