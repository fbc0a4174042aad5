// Reconstructs a phantom from its exact wave data with the composite filter, and writes the image.
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkVTKXMLImageFileWriter.h"

#include <iostream>

int
main()
try
{
  using ImageType = itk::Image<float, 2>;

  // README begin
  auto geometry = itk::DetectorGeometry::New();
  geometry->SetRing(20.0, 256);    // mm, detectors
  geometry->SetSoundSpeed(1500.0); // m/s

  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(itk::Point<double, 3>(0.0), 0.8, 1.0);
  auto traces = phantom->ComputeWaveData(geometry, { 40.0, 1024 }); // MHz, samples

  auto galerkin = itk::GalerkinReconstructionImageFilter<ImageType>::New();
  galerkin->SetInput(traces);
  galerkin->SetGeometry(geometry);
  galerkin->SetSize({ { 201, 201 } });
  galerkin->SetOutputSpacing(0.1);

  auto writer = itk::VTKXMLImageFileWriter<ImageType>::New();
  writer->SetInput(galerkin->GetOutput());
  writer->SetFileName("image.vti");
  writer->Update();
  // README end

  const float peak = galerkin->GetOutput()->GetPixel({ { 100, 100 } });
  std::cout << "A source of value 1 came back as " << peak << ".\n";
  return std::abs(peak - 1.0F) < 1e-3F ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
