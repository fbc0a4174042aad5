// From a scanner's file to the images of all its frames and wavelengths: example-series SCAN OUT.nrrd.
// It writes what `itkpat reconstruct SCAN -o OUT.nrrd` does for a 2D scan, in memory that does not grow with the
// frames.
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkStackFileWriter.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkWaveDataStackFileReader.h"

#include <iostream>

int
main(int argc, char ** argv)
try
{
  if (argc != 3)
  {
    std::cerr << "Usage: example-series SCAN OUT.nrrd\n";
    return 2;
  }
  using StackType = itk::Image<float, 3>;
  auto reader = itk::WaveDataStackFileReader<StackType>::New();
  reader->SetFileName(argv[1]);
  const itk::PhotoacousticScan::Pointer scan = reader->ReadScan();
  for (const itk::ScanRemark & remark : scan->GetRemarks())
  {
    std::cerr << remark.severity << ": " << remark.text << '\n';
  }

  auto stack = itk::StackReconstructionImageFilter<StackType>::New();
  stack->SetInput(reader->GetOutput());
  stack->SetScan(scan);
  stack->SetReconstruction(itk::GalerkinReconstructionImageFilter<itk::Image<float, 2>>::New());

  auto writer = itk::StackFileWriter<StackType>::New();
  writer->SetInput(stack->GetOutput());
  writer->SetFileName(argv[2]);
  writer->Update();
  return 0;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
