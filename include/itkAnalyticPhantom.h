#ifndef itkAnalyticPhantom_h
#define itkAnalyticPhantom_h

#include "itkPhotoacousticImageAccess.h"

namespace itk
{
/** \class AnalyticPhantom
 * \brief A sum of discs, balls and Gaussians, whose wave data are known in closed form.
 *
 * No grid enters those data, so they test a reconstruction fairly. Lengths are in mm; in 2D, z is 0.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT AnalyticPhantom : public Object
{
public:
  itkPhotoacousticClassMacro(AnalyticPhantom, Object);
  itkNewMacro(Self);

  using PointType = Point<double, 3>;
  using WaveDataType = Image<float, 2>;

  struct Source
  {
    bool      gaussian;
    PointType center;
    double    size; /**< The radius, or the standard deviation. */
    double    amplitude;

    /** From the centre. Beyond five deviations, a Gaussian is below 4e-6. */
    double
    GetReach() const
    {
      return gaussian ? 5.0 * size : size;
    }
  };

  /** A uniform ball, or in 2D a disc. */
  void
  AddBall(const PointType & center, double radius, double amplitude)
  {
    this->Add({ false, center, radius, amplitude });
  }

  /** amplitude exp(-|x - center|^2 / 2 sigma^2) */
  void
  AddGaussian(const PointType & center, double sigma, double amplitude)
  {
    this->Add({ true, center, sigma, amplitude });
  }

  /** The built-in phantom: small discs or balls on a large faint one, all within 0.75 of `radius` from the centre. */
  void
  AddExample(const PointType & center, double radius, unsigned int dimension);

#ifndef ITK_WRAPPING_PARSER
  const std::vector<Source> &
  GetSources() const
  {
    return m_Sources;
  }
#endif

  double
  Evaluate(const PointType & point) const;

  /** Sets each buffered pixel of an image to the value at its centre. */
  template <typename TImage>
  void
  Draw(TImage & image) const
  {
    std::vector<float> values(image.GetBufferedRegion().GetNumberOfPixels());
    this->DrawOnGrid(pat::GridOf(image, image.GetBufferedRegion()), values.data());
    std::copy(values.begin(), values.end(), image.GetBufferPointer());
    image.Modified();
  }

  /** The same on a grid of its own, which holds the sources and resolves them as far as the scan does. Simulate that
   * image where a medium leaves no closed form. */
  template <unsigned int VDimension>
  typename Image<float, VDimension>::Pointer
  DrawFinely(const PhotoacousticScan * scan) const
  {
    const pat::Grid grid = this->FineGrid(scan, VDimension);
    auto            image = pat::NewImageOn<VDimension>(grid);
    this->DrawOnGrid(grid, image->GetBufferPointer());
    return image;
  }

  struct Sampling
  {
    double                        samplingRate; /**< In MHz. */
    SizeValueType                 numberOfSamples;
    double                        startTime = 0.0; /**< In microseconds. */
    PhotoacousticEnums::WaveModel waveModel = PhotoacousticEnums::WaveModel::Automatic;
  };

  /** The exact wave data. Those of Gaussians are sampled; those of discs and balls are averaged over each sample. */
  WaveDataType::Pointer
  ComputeWaveData(const DetectorGeometry * geometry,
                  const Sampling &         sampling,
                  const TransducerModel *  transducer = nullptr) const;

  /** The same from the laser pulse on, for languages without the struct. */
  WaveDataType::Pointer
  ComputeWaveData(const DetectorGeometry *      geometry,
                  double                        samplingRate,
                  SizeValueType                 numberOfSamples,
                  PhotoacousticEnums::WaveModel waveModel = PhotoacousticEnums::WaveModel::Automatic) const
  {
    return this->ComputeWaveData(geometry, { samplingRate, numberOfSamples, 0.0, waveModel });
  }

protected:
  AnalyticPhantom() = default;
  ~AnalyticPhantom() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  void
  Add(const Source & source);

  pat::Grid
  FineGrid(const PhotoacousticScan * scan, unsigned int dimension) const;

  void
  DrawOnGrid(const pat::Grid & grid, float * pixels) const;

  std::vector<Source> m_Sources;
};
} // namespace itk

#endif
