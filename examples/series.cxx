// From a scanner's file with many frames to a series of images: example-series [SCAN PREFIX].
// It writes PREFIX0.nrrd, PREFIX1.nrrd and so on. Without arguments it makes up a noisy scan, and checks its images.
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkImageSimilarityCalculator.h"
#include "itkPhotoacousticIO.h"
#include "itkScanAdvisor.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkWaveDataNoiseImageFilter.h"
#include "itkWaveDataStackFileReader.h"

#include <iostream>

namespace
{
using ImageType = itk::Image<float, 2>;
using StackType = itk::Image<float, 3>;
using ReaderType = itk::WaveDataStackFileReader<StackType>;

constexpr auto         Sheet = itk::PhotoacousticEnums::WaveModel::Sheet; // ring and arc scanners see a thin slice
constexpr unsigned int MadeUpFrames = 12;

/** A blob that moves to the right from frame to frame. */
itk::AnalyticPhantom::Pointer
PhantomAt(itk::SizeValueType frame)
{
  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(std::array{ 0.5 * static_cast<double>(frame) - 3.0, 1.0, 0.0 }.data(), 1.0, 1.0);
  return phantom;
}

/** Writes the blob's noisy traces as a stack, opens that, and gives the detectors. */
itk::DetectorGeometry::Pointer
MakeUpScan(ReaderType & reader)
{
  auto ring = itk::DetectorGeometry::New();
  ring->SetRing(15.0, 256);
  ring->SetSoundSpeed(1500.0);

  auto stack = StackType::New();
  stack->SetRegions(StackType::SizeType{ { 400, 256, MadeUpFrames } });
  stack->SetSpacing(std::array{ 1.0 / 25.0, 1.0, 1.0 }.data()); // microseconds between samples
  stack->Allocate();
  auto noise = itk::WaveDataNoiseImageFilter<ImageType>::New();
  noise->SetNoiseRatio(0.01);
  for (unsigned int frame = 0; frame < MadeUpFrames; ++frame)
  {
    noise->SetInput(PhantomAt(frame)->ComputeWaveData(ring, 25.0, 400, Sheet));
    noise->SetSeed(frame);
    noise->Update();
    std::copy_n(noise->GetOutput()->GetBufferPointer(), 400 * 256, &stack->GetPixel({ { 0, 0, frame } }));
  }
  itk::PhotoacousticIO::WriteImage(stack.GetPointer(), "series.nrrd");
  reader.SetFileName("series.nrrd");
  return ring;
}

double
ErrorOf(const ImageType * image, itk::SizeValueType frame)
{
  auto truth = ImageType::New();
  truth->CopyInformation(image);
  truth->SetRegions(image->GetLargestPossibleRegion());
  truth->Allocate();
  PhantomAt(frame)->Draw(*truth);

  auto similarity = itk::ImageSimilarityCalculator<ImageType>::New();
  similarity->SetImage(image);
  similarity->SetReferenceImage(truth);
  similarity->Compute();
  return similarity->GetRelativeError();
}
} // namespace

int
main(int argc, char ** argv)
try
{
  const bool madeUp = argc == 1;
  if (!madeUp && argc != 3)
  {
    std::cerr << "Usage: example-series [SCAN PREFIX]\n";
    return 2;
  }
  auto reader = ReaderType::New();
  reader->SetFileName(madeUp ? "" : argv[1]);
  const auto geometry = madeUp ? MakeUpScan(*reader) : reader->GetFrameReader()->ReadGeometry(2);

  // These two are set up as for one frame. With no size given, the grid is the default one.
  auto preparation = itk::WaveDataPreparationImageFilter<ImageType>::New();
  preparation->SetWaveModel(Sheet);
  auto galerkin = itk::GalerkinReconstructionImageFilter<ImageType>::New();
  galerkin->SetGeometry(geometry);
  galerkin->SetWaveModel(Sheet);
  galerkin->SetTransducer(reader->GetFrameReader()->ReadTransducer()); // MSOT and PATATO files have one

  auto stack = itk::StackReconstructionImageFilter<StackType>::New();
  stack->SetInput(reader->GetOutput());
  stack->SetPreparation(preparation);
  stack->SetReconstruction(galerkin);
  stack->UpdateOutputInformation();

  auto advisor = itk::ScanAdvisor::New();
  advisor->SetGeometry(geometry);
  advisor->SetWaveData(preparation->GetOutput());
  advisor->SetReferenceImage(galerkin->GetOutput());
  advisor->Compute();
  for (const itk::ScanRemark & remark : advisor->GetRemarks())
  {
    std::cerr << remark.severity << ": " << remark.text << '\n';
  }

  // Each image is written as soon as it is whole.
  double worst = 0.0;
  auto   image = ImageType::New();
  image->CopyInformation(galerkin->GetOutput());
  image->SetRegions(image->GetLargestPossibleRegion());
  image->Allocate();
  stack->AddObserver(itk::IterationEvent(), [&](const itk::EventObject &) {
    const itk::SizeValueType frame = stack->GetCurrentFrame();
    const float * pixels = &stack->GetOutput()->GetPixel({ { 0, 0, static_cast<itk::IndexValueType>(frame) } });
    std::copy_n(pixels, image->GetBufferedRegion().GetNumberOfPixels(), image->GetBufferPointer());
    itk::PhotoacousticIO::WriteImage(image.GetPointer(),
                                     (madeUp ? "series" : argv[2]) + std::to_string(frame) + ".nrrd");
    worst = madeUp ? std::max(worst, ErrorOf(image, frame)) : 0.0;
  });

  // Asking for a few frames at a time keeps the memory the same for any length of scan.
  const StackType::RegionType whole = stack->GetOutput()->GetLargestPossibleRegion();
  StackType::RegionType       piece = whole;
  for (itk::SizeValueType first = 0; first < whole.GetSize(2); first += piece.GetSize(2))
  {
    piece.SetIndex(2, static_cast<itk::IndexValueType>(first));
    piece.SetSize(2, std::min(stack->GetNumberOfFramesAtOnce(), whole.GetSize(2) - first));
    stack->GetOutput()->SetRequestedRegion(piece);
    stack->Update();
  }
  std::cout << "Wrote " << whole.GetSize(2) << " images of " << image->GetBufferedRegion().GetSize() << " pixels.\n";
  if (madeUp)
  {
    std::cout << "The greatest relative error is " << worst << ".\n";
  }
  return worst < 0.01 ? 0 : 1;
}
catch (const std::exception & error)
{
  std::cerr << error.what() << '\n';
  return 1;
}
