// A volume from detectors on a sphere. Only the geometry and the output type differ from 2D.
#include "itkAnalyticPhantom.h"
#include "itkGalerkinReconstructionImageFilter.h"

#include <iostream>

int
main()
try
{
  auto geometry = itk::DetectorGeometry::New();
  geometry->SetSphere(20.0, 1024);
  geometry->SetSoundSpeed(1500.0);

  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(itk::Point<double, 3>(2.0), 1.5, 1.0); // at (2, 2, 2) mm

  auto galerkin = itk::GalerkinReconstructionImageFilter<itk::Image<float, 2>, itk::Image<float, 3>>::New();
  galerkin->SetInput(phantom->ComputeWaveData(geometry, 10.0, 300));
  galerkin->SetGeometry(geometry);
  galerkin->SetSize({ { 41, 41, 41 } });
  galerkin->SetOutputSpacing(0.4);
  galerkin->Update();

  const float peak = galerkin->GetOutput()->GetPixel({ { 25, 25, 25 } });
  std::cout << "A source of value 1 came back as " << peak << ".\n";
  return std::abs(peak - 1.0F) < 3e-3F ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
