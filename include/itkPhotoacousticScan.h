#ifndef itkPhotoacousticScan_h
#define itkPhotoacousticScan_h

#include "itkAcousticMedium.h"
#include "itkScanRemark.h"
#include "itkTransducerModel.h"

namespace itk
{
/** \class PhotoacousticScan
 * \brief All that is known of how wave data were recorded: read once, and handed to every filter.
 *
 * A reader's ReadScan() gives one, and CalibrationImageFilter a better one. Whatever is set on a filter itself, such as
 * its geometry or wave model, overrules the scan there. A number that is not known is 0, and a list is then empty.
 *
 * It is a pipeline input, so a change to it, or to one of its parts, updates the filters that use it.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT PhotoacousticScan : public DataObject
{
public:
  itkPhotoacousticClassMacro(PhotoacousticScan, DataObject);
  itkNewMacro(Self);

  /** The detectors, with the sound speed and the field of view. It is never null, but may have no detectors. */
  void
  SetGeometry(const DetectorGeometry * geometry);
  const DetectorGeometry *
  GetGeometry() const
  {
    return m_Geometry;
  }

  /** The geometry's, in m/s. The scan takes a copy of the geometry for it, so other users of that see no change. */
  void
  SetSoundSpeed(double speed);
  double
  GetSoundSpeed() const
  {
    return m_Geometry->GetSoundSpeed();
  }

  itkSetMacro(WaveModel, PhotoacousticEnums::WaveModel);
  itkGetConstMacro(WaveModel, PhotoacousticEnums::WaveModel);

  /** Null for ideal detectors, and for plain water. */
  itkSetConstObjectMacro(Transducer, TransducerModel);
  itkGetConstObjectMacro(Transducer, TransducerModel);
  itkSetConstObjectMacro(Medium, AcousticMedium);
  itkGetConstObjectMacro(Medium, AcousticMedium);

  /** The sampling, in MHz and microseconds, for the simulators and the calculators. A filter that is given wave data
   * reads it off their size, spacing and origin instead. */
  itkSetMacro(SamplingRate, double);
  itkGetConstMacro(SamplingRate, double);
  itkSetMacro(StartTime, double);
  itkGetConstMacro(StartTime, double);
  itkSetMacro(NumberOfSamples, SizeValueType);
  itkGetConstMacro(NumberOfSamples, SizeValueType);

  /** Each sample was taken this many microseconds later than its coordinate says. Every filter allows for that. */
  itkSetMacro(Delay, double);
  itkGetConstMacro(Delay, double);

  /** In degrees. WaveDataPreparationImageFilter adds it to the traces; the other filters take it as added. */
  itkSetMacro(Phase, double);
  itkGetConstMacro(Phase, double);

  /** In nm: those that the sinograms of the stack cycle through. */
  void
  SetWavelengths(const std::vector<double> & wavelengths);
  const std::vector<double> &
  GetWavelengths() const
  {
    return m_Wavelengths;
  }

  /** In mJ, one for each sinogram. */
  void
  SetPulseEnergies(const std::vector<double> & energies);
  const std::vector<double> &
  GetPulseEnergies() const
  {
    return m_PulseEnergies;
  }

  /** It says that the reader divides the traces by pulse energies. No filter does. */
  itkPhotoacousticFlagMacro(DividedByPulseEnergy);

  /** In mm, one for each frame. */
  void
  SetSlicePositions(const std::vector<double> & positions);
  const std::vector<double> &
  GetSlicePositions() const
  {
    return m_SlicePositions;
  }

#ifndef ITK_WRAPPING_PARSER
  /** What was doubted or assumed when the scan was put together. */
  void
  AddRemark(const ScanRemark & remark);
  const std::vector<ScanRemark> &
  GetRemarks() const
  {
    return m_Remarks;
  }
#endif

  bool
  HasRemark(PhotoacousticEnums::Concern concern) const;

  /** The texts of the remarks that are more than notes. */
  std::vector<std::string>
  GetWarnings() const;

  /** Becomes a copy, which shares the other's geometry, transducer and medium. */
  void
  Graft(const DataObject * data) override;

  ModifiedTimeType
  GetMTime() const override;

protected:
  PhotoacousticScan() = default;
  ~PhotoacousticScan() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  DetectorGeometry::ConstPointer m_Geometry{ DetectorGeometry::New() };
  PhotoacousticEnums::WaveModel  m_WaveModel{ PhotoacousticEnums::WaveModel::Automatic };
  TransducerModel::ConstPointer  m_Transducer;
  AcousticMedium::ConstPointer   m_Medium;
  double                         m_SamplingRate{ 0.0 };
  double                         m_StartTime{ 0.0 };
  SizeValueType                  m_NumberOfSamples{ 0 };
  double                         m_Delay{ 0.0 };
  double                         m_Phase{ 0.0 };
  std::vector<double>            m_Wavelengths;
  std::vector<double>            m_PulseEnergies;
  bool                           m_DividedByPulseEnergy{ false };
  std::vector<double>            m_SlicePositions;
  std::vector<ScanRemark>        m_Remarks;
};
} // namespace itk

#endif
