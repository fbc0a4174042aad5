// A generator of one's own, here a Gaussian: first its stability and accuracy, then a reconstruction with it.
#include "itkAnalyticPhantom.h"
#include "itkBasisAnalysis.h"
#include "itkCustomBasis.h"
#include "itkGalerkinReconstructionImageFilter.h"

#include <iostream>

int
main()
try
{
  auto basis = itk::CustomBasis::New();
  basis->SetRadialFunction([](double r) { return std::exp(-r * r); }, 3.5); // in lattice steps

  auto analysis = itk::BasisAnalysis::New();
  analysis->SetBasis(basis);
  std::cout << "Riesz bounds " << analysis->GetLowerRieszBound() << " and " << analysis->GetUpperRieszBound()
            << ", saturation error " << analysis->GetSaturationError() << ".\n";

  auto geometry = itk::DetectorGeometry::New();
  geometry->SetRing(20.0, 256);
  geometry->SetSoundSpeed(1500.0);
  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(itk::Point<double, 3>(0.0), 1.0, 1.0);

  auto galerkin = itk::GalerkinReconstructionImageFilter<itk::Image<float, 2>>::New();
  galerkin->SetInput(phantom->ComputeWaveData(geometry, 20.0, 600));
  galerkin->SetGeometry(geometry);
  galerkin->SetBasis(basis);
  galerkin->SetSize({ { 101, 101 } });
  galerkin->SetOutputSpacing(0.2);
  galerkin->Update();

  const float peak = galerkin->GetOutput()->GetPixel({ { 50, 50 } });
  std::cout << "A source of value 1 came back as " << peak << ".\n";
  return std::abs(peak - 1.0F) < 8e-4F ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
