#ifndef itkCustomBasis_h
#define itkCustomBasis_h

#include "itkShiftInvariantBasis.h"

#include <functional>
#include <vector>

namespace itk
{
/** \class CustomBasis
 * \brief A generator of the user's own: a callable, or samples.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT CustomBasis : public ShiftInvariantBasis
{
public:
  itkPhotoacousticClassMacro(CustomBasis, ShiftInvariantBasis);
  itkNewMacro(Self);

#ifndef ITK_WRAPPING_PARSER
  /** A function of the point, read where no coordinate exceeds the radius. Several threads call it at once. */
  void
  SetFunction(std::function<double(const PointType &)> function, double supportRadius);

  /** A function of the distance, read up to the radius. */
  void
  SetRadialFunction(std::function<double(double)> function, double supportRadius);
#endif

  /** Samples centred on the origin, x fastest, interpolated linearly. `size` has one entry for each dimension. */
  void
  SetSamples(const std::vector<double> &        values,
             const std::vector<SizeValueType> & size,
             const std::vector<double> &        spacing);

  /** Values at ascending distances from 0, interpolated linearly. */
  void
  SetRadialSamples(const std::vector<double> & distances, const std::vector<double> & values);

  double
  GetSupportRadius() const override
  {
    return m_SupportRadius;
  }
  bool
  IsRadial() const override
  {
    return m_Radial;
  }
  double
  Evaluate(const PointType & point, unsigned int dimension) const override;

protected:
  CustomBasis() = default;
  ~CustomBasis() override = default;

private:
  std::function<double(const PointType &)> m_Function;
  double                                   m_SupportRadius{ 0.0 };
  bool                                     m_Radial{ false };
  unsigned int                             m_Dimension{ 0 }; // 0: any
};
} // namespace itk

#endif
