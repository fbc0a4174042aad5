#ifndef itkScanAdvisor_h
#define itkScanAdvisor_h

#include "itkImage.h"
#include "itkScanRemark.h"
#include "itkWaveDataCalculator.h"

namespace itk
{
/** \class ScanAdvisor
 * \brief Says what is implausible about a scan, which assumptions of the direct methods it breaks, and what helps.
 *
 * The filters compute with any numbers, in any consistent unit. This class holds them against real scanners and media,
 * as the command line does, which refuses a scan that has an error. Without a reference image it judges only the units.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT ScanAdvisor : public WaveDataCalculator
{
public:
  itkPhotoacousticClassMacro(ScanAdvisor, WaveDataCalculator);
  itkNewMacro(Self);

  /** The grid of the image, such as a filter's output. It is copied. A 2D geometry also takes a volume of one slice. */
  void
  SetReferenceImage(const ImageBase<2> * image);
  void
  SetReferenceImage(const ImageBase<3> * image);

  /** One sinogram without its offsets, up to date. If it is set, its spectrum is judged too. */
  using TracesType = Image<float, 2>;
  itkSetConstObjectMacro(PreparedTraces, TracesType);
  itkGetConstObjectMacro(PreparedTraces, TracesType);

  /** The one that the reconstruction is given, if that is not the scan's. */
  itkSetConstObjectMacro(Transducer, TransducerModel);
  itkGetConstObjectMacro(Transducer, TransducerModel);

  void
  Compute();

  /** Whether Compute() found this to be among the steps that, together, make a better picture than the defaults.
   * Non-negativity is one only if the prepared traces, or a transducer, show that it is safe. */
  bool
  Recommends(PhotoacousticEnums::Remedy remedy) const;

#ifndef ITK_WRAPPING_PARSER
  /** What Compute() found; nothing for a scan that suits the direct methods. */
  const std::vector<ScanRemark> &
  GetRemarks() const
  {
    return m_Remarks;
  }
#endif

  /** The same for languages without the struct. */
  SizeValueType
  GetNumberOfRemarks() const
  {
    return m_Remarks.size();
  }
  PhotoacousticEnums::Concern
  GetConcern(SizeValueType remark) const;
  PhotoacousticEnums::Severity
  GetSeverity(SizeValueType remark) const;
  std::string
  GetText(SizeValueType remark) const;
  double
  GetSuggestion(SizeValueType remark) const;
  std::vector<double>
  GetNumbers(SizeValueType remark) const;

protected:
  ScanAdvisor() = default;
  ~ScanAdvisor() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  const ScanRemark &
  At(SizeValueType remark) const;

  TracesType::ConstPointer                m_PreparedTraces;
  TransducerModel::ConstPointer           m_Transducer;
  std::vector<PhotoacousticEnums::Remedy> m_Remedies;
  std::optional<pat::Grid>                m_Grid;
  std::vector<ScanRemark>                 m_Remarks;
};
} // namespace itk

#endif
