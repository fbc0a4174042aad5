// A reconstruction feeds ITK's own filters, which measure the area of a disc.
#include "itkAnalyticPhantom.h"
#include "itkBinaryThresholdImageFilter.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkStatisticsImageFilter.h"

#include <iostream>

int
main()
try
{
  using ImageType = itk::Image<float, 2>;
  using MaskType = itk::Image<unsigned char, 2>;
  constexpr double Radius = 3.0;
  constexpr double Spacing = 0.1;

  auto geometry = itk::DetectorGeometry::New();
  geometry->SetRing(20.0, 256);
  geometry->SetSoundSpeed(1500.0);
  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddBall(itk::Point<double, 3>(0.0), Radius, 1.0);

  auto galerkin = itk::GalerkinReconstructionImageFilter<ImageType>::New();
  galerkin->SetInput(phantom->ComputeWaveData(geometry, 40.0, 1024));
  galerkin->SetGeometry(geometry);
  galerkin->SetSize({ { 128, 128 } });
  galerkin->SetOutputSpacing(Spacing);

  auto threshold = itk::BinaryThresholdImageFilter<ImageType, MaskType>::New();
  threshold->SetInput(galerkin->GetOutput());
  threshold->SetLowerThreshold(0.5F);
  threshold->SetInsideValue(1);

  auto statistics = itk::StatisticsImageFilter<MaskType>::New();
  statistics->SetInput(threshold->GetOutput());
  statistics->Update();

  const double area = statistics->GetSum() * Spacing * Spacing;
  const double truth = itk::Math::pi * Radius * Radius;
  std::cout << "A disc of " << truth << " mm^2 was measured as " << area << " mm^2.\n";
  return std::abs(area / truth - 1.0) < 1e-3 ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
