// The experiments of Schwab, Pereverzyev and Haltmeier, on exact data of discs: both tables as Markdown, and the
// figures as PNG files in the current folder.
//
//   paper [PHANTOM.csv]    by default the built-in discs; a table must fit in the unit circle
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkPhotoacousticIO.h"
#include "itkPixelBasis.h"

#include <iomanip>
#include <iostream>
#include <numeric>
#include <random>

namespace
{
using ImageType = itk::Image<float, 2>;
using Galerkin = itk::GalerkinReconstructionImageFilter<ImageType>;
using Solver = itk::PhotoacousticEnums::Solver;

double
SquaredNorm(const ImageType & image)
{
  const float * values = image.GetBufferPointer();
  return std::inner_product(values, values + image.GetBufferedRegion().GetNumberOfPixels(), values, 0.0);
}

ImageType::Pointer
Square(unsigned int size)
{
  auto image = ImageType::New();
  image->SetRegions(ImageType::SizeType::Filled(size));
  image->SetSpacing(ImageType::SpacingType(2.0 / (size - 1)));
  image->SetOrigin(ImageType::PointType(-1.0));
  image->Allocate();
  return image;
}

itk::KaiserBesselBasis::Pointer
PapersBasis(double shift)
{
  auto basis = itk::KaiserBesselBasis::New();
  basis->SetParameters(1, 2.0, 2.0);
  basis->SetShift(shift);
  return basis;
}

/** 100 detectors on the unit circle, and 376 samples up to the time 3. */
class Experiment
{
public:
  Experiment(const itk::AnalyticPhantom * phantom, double noiseRatio)
    : m_Phantom(phantom)
  {
    m_Geometry->SetRing(1.0, 100);
    m_Geometry->SetSoundSpeed(1000.0);
    m_Traces = phantom->ComputeWaveData(m_Geometry, { 125.0, 376 });
    const std::size_t count = m_Traces->GetBufferedRegion().GetNumberOfPixels();
    const double      deviation = noiseRatio * std::sqrt(SquaredNorm(*m_Traces) / static_cast<double>(count));
    std::mt19937      random(1);
    std::normal_distribution<double> normal;
    std::for_each_n(m_Traces->GetBufferPointer(), count, [&](float & sample) {
      sample += static_cast<float>(deviation * normal(random));
    });
  }

  /** The paper's e_N, the squared relative error. The image is saved if it has a name. */
  double
  Error(itk::WaveDataToImageFilter<ImageType, ImageType> * filter, unsigned int size, const std::string & name) const
  {
    const ImageType::Pointer truth = Square(size);
    m_Phantom->Draw(*truth);
    filter->SetInput(m_Traces);
    filter->SetGeometry(m_Geometry);
    filter->SetReferenceImage(truth);
    filter->Update();
    if (!name.empty())
    {
      itk::PhotoacousticIO::WriteImage(filter->GetOutput(), name + ".png");
    }
    const double norm = SquaredNorm(*truth);
    float *      values = truth->GetBufferPointer();
    std::transform(
      values, values + std::size_t{ size } * size, filter->GetOutput()->GetBufferPointer(), values, std::minus<>());
    return SquaredNorm(*truth) / norm;
  }

private:
  itk::AnalyticPhantom::ConstPointer m_Phantom;
  itk::DetectorGeometry::Pointer     m_Geometry = itk::DetectorGeometry::New();
  ImageType::Pointer                 m_Traces;
};

/** As in the paper: the tail cut, and basis functions centred inside the circle. */
Galerkin::Pointer
PapersGalerkin(const itk::ShiftInvariantBasis * basis, Solver solver, unsigned int steps = 0)
{
  auto filter = Galerkin::New();
  filter->SetBasis(basis);
  filter->TailCompletionOff();
  filter->SetLattice(itk::PhotoacousticEnums::Lattice::Centers);
  filter->SetSolver(solver);
  filter->SetMaximumNumberOfIterations(steps);
  return filter;
}

/** It returns the largest error. */
double
PrintShifts(const Experiment & exact)
{
  double largest = 0.0;
  std::cout << "| s | T | N = 50 | s | T | N = 100 |\n|---|---|---|---|---|---|\n";
  for (int twentieths = 28; twentieths >= 15; --twentieths)
  {
    for (const unsigned int size : { 50, 100 })
    {
      const double shift = twentieths / 20.0 * size / (size - 1);
      const bool   shown = size == 100 && (twentieths == 16 || twentieths == 20 || twentieths == 27);
      const double error = exact.Error(PapersGalerkin(PapersBasis(shift), Solver::PreconditionedCG),
                                       size,
                                       shown ? "figure1-shift" + std::to_string(shift).substr(0, 4) : "");
      std::cout << "| " << shift << " | " << 2.0 / (shift * (size - 1)) << " | " << error << ' ';
      largest = std::max(largest, error);
    }
    std::cout << "|\n";
  }
  return largest;
}

void
PrintMethods(const itk::AnalyticPhantom * phantom)
{
  std::cout
    << "\n| noise ratio | Galerkin | Galerkin (CG) | discrete model (CG) | FBP | pixel |\n|---|---|---|---|---|---|\n";
  for (const auto & [ratio, figure] :
       { std::pair{ 0.0, "figure3-" }, std::pair{ 0.6, "" }, std::pair{ 0.85, "figure4-" } })
  {
    const Experiment experiment(phantom, ratio);
    const auto       name = [prefix = std::string(figure)](const char * method) {
      return prefix.empty() ? prefix : prefix + method;
    };
    auto discrete = itk::IterativeReconstructionImageFilter<ImageType>::New();
    discrete->SetBasis(PapersBasis(0.8081));
    discrete->SetTolerance(0.0);
    auto fbp = itk::PhotoacousticBackProjectionImageFilter<ImageType>::New();
    fbp->TailCompletionOff();
    fbp->AntialiasingOff();
    std::cout << "| " << ratio << " | "
              << experiment.Error(PapersGalerkin(PapersBasis(0.8081), Solver::Cholesky), 100, "") << " | "
              << experiment.Error(PapersGalerkin(PapersBasis(0.8081), Solver::PlainCG, 40), 100, name("galerkin"))
              << " | " << experiment.Error(discrete, 100, name("discrete")) << " | "
              << experiment.Error(fbp, 100, name("fbp")) << " | "
              << experiment.Error(PapersGalerkin(itk::PixelBasis::New(), Solver::Cholesky), 100, name("pixel"))
              << " |\n";
  }
}

/** The logarithm of a spectrum's size, for wavenumbers up to 25. */
template <typename TSpectrum>
void
DrawSpectrum(const std::string & name, const TSpectrum & spectrum)
{
  const ImageType::Pointer image = Square(300);
  for (std::size_t n = 0; n < image->GetBufferedRegion().GetNumberOfPixels(); ++n)
  {
    const auto at = image->TransformIndexToPhysicalPoint<double>(image->ComputeIndex(n));
    image->GetBufferPointer()[n] = static_cast<float>(std::log(std::abs(spectrum(25.0 * at[0], 25.0 * at[1])) + 1e-5));
  }
  itk::PhotoacousticIO::WriteImage(image.GetPointer(), name);
}
} // namespace

int
main(int argc, char ** argv)
try
{
  const auto phantom = argc > 1 ? itk::PhotoacousticIO::ReadPhantom(argv[1]) : itk::AnalyticPhantom::New();
  if (argc == 1)
  {
    phantom->AddExample(itk::Point<double, 3>(0.0), 1.0, 2);
  }
  const ImageType::Pointer truth = Square(100);
  phantom->Draw(*truth);
  itk::PhotoacousticIO::WriteImage(truth.GetPointer(), "figure1-phantom.png");
  DrawSpectrum("figure2-kaiser-bessel.png",
               [basis = PapersBasis(1.0)](double x, double y) { return basis->EvaluateSpectrum(std::hypot(x, y), 2); });
  DrawSpectrum("figure2-pixel.png",
               [](double x, double y) { return 4.0 * std::sin(0.5 * x) * std::sin(0.5 * y) / (x * y); });

  std::cout << std::fixed << std::setprecision(4);
  const double largest = PrintShifts(Experiment(phantom, 0.0));
  PrintMethods(phantom);
  return largest < 0.0464 || argc > 1 ? 0 : 1; // the largest in the paper's table
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
