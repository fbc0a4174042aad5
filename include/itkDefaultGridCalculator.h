#ifndef itkDefaultGridCalculator_h
#define itkDefaultGridCalculator_h

#include "itkWaveDataCalculator.h"

namespace itk
{
/** \class DefaultGridCalculator
 * \brief Chooses the grid for a scan's image, as far as you leave it open. A filter without a size uses the same.
 *
 * The grid covers the geometry's field of view, or else what the detectors look at and hear. Its spacing is the path of
 * one sample, or coarser where the grid would else exceed the maximum size. Lengths are in mm. For a 2D geometry, the
 * third entry of a size, spacing or centre is not read.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT DefaultGridCalculator : public WaveDataCalculator
{
public:
  itkPhotoacousticClassMacro(DefaultGridCalculator, WaveDataCalculator);
  itkNewMacro(Self);

  using SizeType = Size<3>;
  using SpacingType = itk::Vector<double, 3>;
  using PointType = Point<double, 3>;

  /** Each fixes one property of the grid. */
  void
  SetSize(const SizeType & size);
  void
  SetSpacing(const SpacingType & spacing);
  void
  SetCenter(const PointType & center);

  /** The most points along an axis, if size and spacing are open. The default, 0, means 512 in 2D and 128 in 3D. */
  itkSetMacro(MaximumSize, SizeValueType);
  itkGetConstMacro(MaximumSize, SizeValueType);

  /** Gives an image the grid's size, spacing, origin and direction, so that it can serve as a reference image.
   * A volume takes a 2D grid as one slice. */
  void
  CopyGridTo(ImageBase<2> * image) const;
  void
  CopyGridTo(ImageBase<3> * image) const;

protected:
  DefaultGridCalculator() = default;
  ~DefaultGridCalculator() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  pat::Grid
  ComputeGrid() const;

  pat::GridRequest m_Request;
  SizeValueType    m_MaximumSize{ 0 };
};
} // namespace itk

#endif
