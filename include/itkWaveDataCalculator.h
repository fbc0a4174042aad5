#ifndef itkWaveDataCalculator_h
#define itkWaveDataCalculator_h

#include "itkImageBase.h"
#include "itkPhotoacousticEngine.h"

namespace itk
{
/** \class WaveDataCalculator
 * \brief The base of calculators that look at how a scan was made, and not at its samples.
 *
 * Of the wave data they read only the size, spacing and origin, so those must be up to date but no pixels are needed.
 * A scan is enough by itself. What is set beside it overrules it.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT WaveDataCalculator : public Object
{
public:
  itkPhotoacousticClassMacro(WaveDataCalculator, Object);

  itkSetConstObjectMacro(Scan, PhotoacousticScan);
  itkGetConstObjectMacro(Scan, PhotoacousticScan);

  itkSetConstObjectMacro(Geometry, DetectorGeometry);
  itkGetConstObjectMacro(Geometry, DetectorGeometry);

  /** It is optional. */
  itkSetConstObjectMacro(Medium, AcousticMedium);
  itkGetConstObjectMacro(Medium, AcousticMedium);

  /** One sinogram, with time along axis 0. */
  itkSetConstObjectMacro(WaveData, ImageBase<2>);
  itkGetConstObjectMacro(WaveData, ImageBase<2>);

protected:
  WaveDataCalculator() = default;
  ~WaveDataCalculator() override = default;

  pat::Scene
  DescribeScene() const;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  PhotoacousticScan::ConstPointer m_Scan;
  DetectorGeometry::ConstPointer  m_Geometry;
  AcousticMedium::ConstPointer    m_Medium;
  ImageBase<2>::ConstPointer      m_WaveData;
};
} // namespace itk

#endif
