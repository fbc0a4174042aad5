#ifndef itkRegularizationImageFilter_h
#define itkRegularizationImageFilter_h

#include "itkImageToImageFilter.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
/** \class RegularizationImageFilter
 * \brief Regularises a direct reconstruction without going back to the wave data.
 *
 * With full data the isometry makes the misfit of an image equal to its distance from the Galerkin solution, plus a
 * constant. So this finds the image nearest to the input under the penalties, by FISTA, in up to 200 steps. The
 * residual is the image's last relative change. An automatic strength follows the noise that the input shows.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT RegularizationImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(RegularizationImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  itkSetInputMacro(Regularization, Regularization);
  itkGetInputMacro(Regularization, Regularization);

  /** With the basis of the reconstruction, distances are those of the functions that the pixels sample, through the
   * Gram operator. Without one, or if it cannot interpolate on the input's grid, they are sums over pixels. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

  /** With a scan or a geometry, the image stays zero outside detectors that surround it. */
  itkPhotoacousticScanMacro();

  itkPhotoacousticIterationMacro(pat::RegularizerTolerance);

  /** The strengths of the last update, whether they were given or chosen. */
  double
  GetUsedTotalVariationStrength() const
  {
    return m_Report.penalty.variation;
  }
  double
  GetUsedTikhonovStrength() const
  {
    return m_Report.penalty.smoothness;
  }
  double
  GetUsedHessianStrength() const
  {
    return m_Report.penalty.hessian;
  }

protected:
  RegularizationImageFilter()
  {
    this->AddRequiredInputName("Regularization");
  }
  ~RegularizationImageFilter() override = default;

  void
  GenerateInputRequestedRegion() override
  {
    pat::RequestAll(this->GetInput());
  }
  void
  EnlargeOutputRequestedRegion(DataObject * output) override
  {
    output->SetRequestedRegionToLargestPossibleRegion();
  }
  void
  VerifyPreconditions() const override;

  void
  GenerateData() override;
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  pat::PlanPointer m_Plan;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkRegularizationImageFilter.hxx"
#endif

#endif
