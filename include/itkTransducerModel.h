#ifndef itkTransducerModel_h
#define itkTransducerModel_h

#include "itkDataObject.h"
#include "itkObjectFactory.h"
#include "itkPhotoacousticMacro.h"

#include <vector>

namespace itk
{
/** \class TransducerModel
 * \brief How real detectors differ from ideal points. The parts combine, and each is off by default.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT TransducerModel : public DataObject
{
public:
  itkPhotoacousticClassMacro(TransducerModel, DataObject);
  itkNewMacro(Self);

  /** A zero-phase Gaussian band with a gain of 1 at this frequency, in MHz; 0 for none. */
  itkSetMacro(CenterFrequency, double);
  itkGetConstMacro(CenterFrequency, double);

  /** The band's full width at half amplitude, over its centre frequency. */
  itkSetMacro(FractionalBandwidth, double);
  itkGetConstMacro(FractionalBandwidth, double);

  /** A measured response. It is not rescaled. */
  void
  SetImpulseResponse(const std::vector<double> & samples);
  const std::vector<double> &
  GetImpulseResponse() const
  {
    return m_ImpulseResponse;
  }

  /** That of the impulse response, in MHz; 0 if it is the data's. A response at another rate is resampled. */
  itkSetMacro(SamplingRate, double);
  itkGetConstMacro(SamplingRate, double);

  /** The default for ZeroDelaySample: the one of the greatest magnitude. */
  static constexpr int LargestSample = -1;

  /** The sample of the impulse response, counted from 0, that stands for no delay. */
  itkSetMacro(ZeroDelaySample, int);
  itkGetConstMacro(ZeroDelaySample, int);

  /** Each detector averages over a flat element across its normal: a segment this long in 2D, a disc this wide in 3D.
   */
  itkSetMacro(Width, double);
  itkGetConstMacro(Width, double);

protected:
  TransducerModel() = default;
  ~TransducerModel() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  double              m_CenterFrequency{ 0.0 };
  double              m_FractionalBandwidth{ 0.0 };
  std::vector<double> m_ImpulseResponse;
  double              m_SamplingRate{ 0.0 };
  double              m_Width{ 0.0 };
  int                 m_ZeroDelaySample{ LargestSample };
};
} // namespace itk

#endif
