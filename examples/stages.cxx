// The method in its four stages: simulation, inner products, the Gram solve, and synthesis on a finer grid.
#include "itkAnalyticPhantom.h"
#include "itkBasisSynthesisImageFilter.h"
#include "itkGalerkinRightHandSideImageFilter.h"
#include "itkGramSolverImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkWaveDataSimulationImageFilter.h"

#include <iostream>

int
main()
try
{
  using ImageType = itk::Image<float, 2>;

  auto geometry = itk::DetectorGeometry::New();
  geometry->SetRing(20.0, 256);
  geometry->SetSoundSpeed(1500.0);
  auto basis = itk::KaiserBesselBasis::New();

  auto source = ImageType::New();
  source->SetRegions(ImageType::SizeType{ { 101, 101 } });
  source->SetSpacing(0.2);
  source->SetOrigin(ImageType::PointType(-10.0));
  source->Allocate();
  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(itk::Point<double, 3>(0.0), 1.0, 1.0);
  phantom->Draw(*source);

  auto simulator = itk::WaveDataSimulationImageFilter<ImageType>::New();
  simulator->SetInput(source);
  simulator->SetGeometry(geometry);
  simulator->SetSamplingRate(20.0);
  simulator->SetNumberOfSamples(600);

  // This filter's grid is the lattice: one basis function sits on each pixel.
  auto products = itk::GalerkinRightHandSideImageFilter<ImageType>::New();
  products->SetInput(simulator->GetOutput());
  products->SetGeometry(geometry);
  products->SetBasis(basis);
  products->SetReferenceImage(source);

  auto solver = itk::GramSolverImageFilter<ImageType>::New();
  solver->SetInput(products->GetOutput());
  solver->SetGeometry(geometry);
  solver->SetBasis(basis);

  auto synthesis = itk::BasisSynthesisImageFilter<ImageType>::New();
  synthesis->SetInput(solver->GetOutput());
  synthesis->SetBasis(basis);
  synthesis->SetSize({ { 201, 201 } });
  synthesis->SetOutputSpacing(0.05);
  synthesis->Update();

  const float peak = synthesis->GetOutput()->GetPixel({ { 100, 100 } });
  std::cout << "After " << solver->GetElapsedIterations() << " steps, a source of value 1 came back as " << peak
            << ".\n";
  return std::abs(peak - 1.0F) < 2e-3F ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
