// From a scan at several wavelengths to oxygen maps: example-oxygen [SCAN.hdf5 MAPS.npy]. Without arguments it makes up
// the images of one vessel.
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkSpectralUnmixingImageFilter.h"
#include "itkStackFileWriter.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkWaveDataStackFileReader.h"

#include <iostream>

namespace
{
using ImageType = itk::Image<float, 2>;
using StackType = itk::Image<float, 3>;
using Unmixing = itk::SpectralUnmixingImageFilter<StackType>;

void
UnmixScan(const char * scan, const char * maps)
{
  auto reader = itk::WaveDataStackFileReader<StackType>::New();
  reader->SetFileName(scan);
  reader->GetFrameReader()->SetDivideByPulseEnergy(true);

  auto galerkin = itk::GalerkinReconstructionImageFilter<ImageType>::New();
  galerkin->SetSize({ { 121, 121 } });
  galerkin->SetOutputSpacing(0.1);

  auto assembler = itk::ScanAssembler::New();
  assembler->SetWaveModel(itk::PhotoacousticEnums::WaveModel::Sheet); // IPASC files do not say

  auto stack = itk::StackReconstructionImageFilter<StackType>::New();
  stack->SetInput(reader->GetOutput());
  stack->SetScan(reader->ReadScan(assembler));
  stack->SetReconstruction(galerkin);

  auto unmixing = Unmixing::New(); // the wavelengths come with the stack
  unmixing->SetInput(stack->GetOutput());

  auto writer = itk::StackFileWriter<StackType>::New(); // for each frame: hb, hbo2, total and so2
  writer->SetInput(unmixing->GetOutput());
  writer->SetFileName(maps);
  writer->Update();
  if (!unmixing->GetWarning().empty())
  {
    std::cerr << "Warning: " << unmixing->GetWarning() << '\n';
  }
}

float
SaturationOfMadeUpVessel(double saturation)
{
  const std::vector<double> wavelengths{ 700.0, 800.0, 850.0 };
  auto                      blood = itk::ChromophoreSpectra::New();
  blood->AddBlood();
  auto images = StackType::New();
  images->SetRegions(StackType::SizeType{ { 1, 1, wavelengths.size() } });
  images->Allocate();
  std::transform(wavelengths.begin(), wavelengths.end(), images->GetBufferPointer(), [&](double nm) {
    return static_cast<float>(saturation * blood->GetAbsorption("hbo2", nm) +
                              (1.0 - saturation) * blood->GetAbsorption("hb", nm));
  });

  auto unmixing = Unmixing::New();
  unmixing->SetInput(images);
  unmixing->SetWavelengths(wavelengths);
  unmixing->SetMaps({ "so2" });
  unmixing->Update();
  return unmixing->GetOutput()->GetPixel({ { 0, 0, 0 } });
}
} // namespace

int
main(int argc, char ** argv)
try
{
  if (argc == 3)
  {
    UnmixScan(argv[1], argv[2]);
    return 0;
  }
  if (argc != 1)
  {
    std::cerr << "Usage: example-oxygen [SCAN.hdf5 MAPS.npy]\n";
    return 2;
  }
  const float found = SaturationOfMadeUpVessel(0.8);
  std::cout << "A saturation of 0.8 came back as " << found << ".\n";
  return std::abs(found - 0.8F) < 3e-7F ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
