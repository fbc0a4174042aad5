// What `itkpat reconstruct` does to a stack, as an ITK program that uses only public classes. It writes bare floats.
//   itkpat-stack SCAN DETECTORS RATE SPEED SIZE SPACING THREADS OUTPUT
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkMultiThreaderBase.h"
#include "itkPhotoacousticIO.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkWaveDataStackFileReader.h"

#include <fstream>
#include <iostream>

int
main(int argc, char ** argv)
try
{
  using ImageType = itk::Image<float, 2>;
  using StackType = itk::Image<float, 3>;
  if (argc != 9)
  {
    return 2;
  }
  itk::MultiThreaderBase::SetGlobalDefaultNumberOfThreads(std::stoi(argv[7]));
  auto reader = itk::WaveDataStackFileReader<StackType>::New();
  reader->SetFileName(argv[1]);
  reader->GetFrameReader()->SetSamplingRate(std::stod(argv[3]));
  const auto geometry = itk::PhotoacousticIO::ReadGeometry(argv[2]);
  geometry->SetSoundSpeed(std::stod(argv[4]));

  auto galerkin = itk::GalerkinReconstructionImageFilter<ImageType>::New();
  galerkin->SetGeometry(geometry);
  galerkin->SetSize(ImageType::SizeType::Filled(std::stoul(argv[5])));
  galerkin->SetOutputSpacing(std::stod(argv[6]));

  auto stack = itk::StackReconstructionImageFilter<StackType>::New();
  stack->SetInput(reader->GetOutput());
  stack->SetPreparation(itk::WaveDataPreparationImageFilter<ImageType>::New());
  stack->SetReconstruction(galerkin);
  stack->Update();

  const StackType & images = *stack->GetOutput();
  const auto bytes = static_cast<std::streamsize>(sizeof(float) * images.GetBufferedRegion().GetNumberOfPixels());
  return std::ofstream(argv[8], std::ios::binary)
             .write(reinterpret_cast<const char *>(images.GetBufferPointer()), bytes)
           ? 0
           : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
