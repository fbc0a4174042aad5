// Reconstructs a scanner's file for ParaView: example-scanner [SCAN.hdf5 IMAGE.vti]. Without arguments it makes up a
// scan.
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkVTKXMLImageFileWriter.h"
#include "itkWaveDataFileReader.h"
#include "itkWaveDataPreparationImageFilter.h"

#include <iostream>

namespace
{
using ImageType = itk::Image<float, 2>;

const char *
MakeUpScan()
{
  constexpr auto Sheet = itk::PhotoacousticEnums::WaveModel::Sheet; // ring and arc scanners see a thin slice
  auto           ring = itk::DetectorGeometry::New();
  ring->SetRing(40.0, 256);
  ring->SetSoundSpeed(1500.0);
  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(itk::Point<double, 3>(0.0), 1.0, 1.0);
  itk::PhotoacousticIO::WriteIpasc(phantom->ComputeWaveData(ring, 40.0, 2048, Sheet), ring, "scan.hdf5", Sheet);
  return "scan.hdf5";
}
} // namespace

int
main(int argc, char ** argv)
try
{
  if (argc != 1 && argc != 3)
  {
    std::cerr << "Usage: example-scanner [SCAN.hdf5 IMAGE.vti]\n";
    return 2;
  }
  auto reader = itk::WaveDataFileReader::New();
  reader->SetFileName(argc == 3 ? argv[1] : MakeUpScan());
  const itk::PhotoacousticScan::Pointer scan = reader->ReadScan();

  auto preparation = itk::WaveDataPreparationImageFilter<ImageType>::New(); // it removes the channels' offsets
  preparation->SetInput(reader->GetOutput());
  preparation->SetScan(scan);

  auto galerkin = itk::GalerkinReconstructionImageFilter<ImageType>::New();
  galerkin->SetInput(preparation->GetOutput());
  galerkin->SetScan(scan);
  galerkin->SetSize({ { 251, 251 } });
  galerkin->SetOutputSpacing(0.1);

  auto writer = itk::VTKXMLImageFileWriter<ImageType>::New();
  writer->SetInput(galerkin->GetOutput());
  writer->SetGeometry(scan->GetGeometry()); // the detectors go beside the image, as .vtp
  writer->SetFileName(argc == 3 ? argv[2] : "scan.vti");
  writer->Update();

  const float middle = galerkin->GetOutput()->GetPixel({ { 125, 125 } });
  std::cout << "Wrote " << writer->GetFileName() << ", whose middle has the value " << middle << ".\n";
  return argc == 3 || std::abs(middle - 1.0F) < 3e-4F ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
