#ifndef itkBasisAnalysis_h
#define itkBasisAnalysis_h

#include "itkShiftInvariantBasis.h"

#include <memory>

namespace itk
{
/** \class BasisAnalysis
 * \brief How stable a basis is, and how well it approximates: the paper's theory in numbers, at T = 1.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT BasisAnalysis : public Object
{
public:
  itkPhotoacousticClassMacro(BasisAnalysis, Object);
  itkNewMacro(Self);

  /** Without one, the default basis is analysed. */
  itkSetConstObjectMacro(Basis, ShiftInvariantBasis);
  itkGetConstObjectMacro(Basis, ShiftInvariantBasis);

  /** 2, the default, or 3. */
  itkSetMacro(Dimension, unsigned int);
  itkGetConstMacro(Dimension, unsigned int);

  /** The inner product of phi_0 and phi_n. It is zero where any index exceeds GetGramReach(). */
  double
  GetGramEntry(int x, int y, int z = 0) const;
  int
  GetGramReach() const;

  /** The symbol of the Gram stencil, and its extremes. Frequencies are in radians per lattice step. */
  double
  GetSymbol(double x, double y, double z = 0.0) const;
  double
  GetLowerRieszBound() const;
  double
  GetUpperRieszBound() const;

  /** False if the bounds are too far apart for the Galerkin filters, which then refuse the basis. */
  bool
  IsRieszBasis() const;

  /** The greatest relative departure of the translates' sum from a constant. */
  double
  GetPartitionOfUnityDefect() const;

  /** The share of a wave's energy that the basis cannot represent. */
  double
  GetErrorKernel(double x, double y, double z = 0.0) const;

  /** The error kernel at 0: the squared relative error that remains however fine the lattice is. */
  double
  GetSaturationError() const
  {
    return GetErrorKernel(0.0, 0.0);
  }

  /** The saturation error with another shift, or with another taper of a Kaiser-Bessel basis. */
  double
  GetSaturationErrorAtShift(double shift) const;
  double
  GetSaturationErrorAtTaper(double taper) const;

  /** Where in a range those are least. */
  double
  FindBestShift(double low, double high) const;
  double
  FindBestTaper(double low, double high) const;

protected:
  BasisAnalysis() = default;
  ~BasisAnalysis() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  struct Cache;
  const Cache &
  Current() const;

  ShiftInvariantBasis::ConstPointer    m_Basis;
  unsigned int                         m_Dimension{ 2 };
  mutable std::shared_ptr<const Cache> m_Cache;
};
} // namespace itk

#endif
