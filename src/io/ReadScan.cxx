// From a file of wave data to its scan, and to the labels of the stack that some of its sinograms make.
#include "core/Enums.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Sizes.h"
#include "itkPhotoacousticImageAccess.h"
#include "itkScanAdvisor.h"
#include "itkWaveDataFileReader.h"

#include <numeric>

namespace itk
{
using namespace pat;

namespace
{
/** For a ring or a sphere. A line may well be too short of samples for its grid. */
bool
HearsOnlyWithAxesSwapped(const PhotoacousticScan & scan)
{
  const DetectorGeometry & geometry = *scan.GetGeometry();
  if (geometry.GetNumberOfDetectors() == 0 || scan.GetSamplingRate() == 0.0 || scan.GetSoundSpeed() == 0.0 ||
      geometry.GetShape() != SurfaceShape::Round)
  {
    return false;
  }
  Grid center;
  center.origin = ToVec3(geometry.GetCenter());
  const auto advisor = ScanAdvisor::New();
  advisor->SetScan(&scan);
  advisor->SetReferenceImage(ImageOn<3>(center));
  advisor->Compute();
  return std::any_of(advisor->GetRemarks().begin(), advisor->GetRemarks().end(), [](const ScanRemark & remark) {
    return remark.concern == Concern::SwappedAxes;
  });
}

/** A row ends where the step from one detector to the next no longer goes on in the same direction. */
SizeValueType
LengthOfFirstRow(const DetectorGeometry & raster)
{
  const auto    step = [&raster](SizeValueType i) { return raster.GetPosition(i) - raster.GetPosition(i - 1); };
  SizeValueType length = 2;
  while (length < raster.GetNumberOfDetectors() && step(length) * step(1) > 0.5 * step(1).GetSquaredNorm())
  {
    ++length;
  }
  return length;
}

std::vector<SizeValueType>
OrAll(std::vector<SizeValueType> chosen, SizeValueType count, const char * name)
{
  for (const SizeValueType index : chosen)
  {
    if (index >= count)
    {
      Refuse("There is no ", name, " ", index, ": the wave data have ", count, ", counted from 0.");
    }
  }
  if (chosen.empty())
  {
    RequireMemory(sizeof(SizeValueType) * ValueCount({ count }), "A stack of that many frames", "Check the file.");
    chosen.resize(count);
    std::iota(chosen.begin(), chosen.end(), 0);
  }
  return chosen;
}

/** In nm: those that the chosen sinograms cycle through; none if they are not known. */
std::vector<double>
NanometresOf(WaveDataFileReader & reader, const SinogramChoice & choice)
{
  const WaveDataInformation & file = reader.ReadInformation();
  const std::vector<double> & given = reader.GetNanometres();
  const std::vector<double> & all = given.empty() ? file.wavelengths : given;
  std::vector<double>         chosen;
  if (all.size() == file.numberOfWavelengths)
  {
    for (const SizeValueType wavelength : OrAll(choice.wavelengths, file.numberOfWavelengths, "wavelength"))
    {
      chosen.push_back(all[wavelength]);
    }
  }
  else if (!given.empty()) // the frames cycle through them
  {
    if (file.numberOfWavelengths != 1 || file.numberOfFrames % given.size() != 0)
    {
      Refuse(given.size(),
             " wavelengths are named with --nm, but the wave data have ",
             file.numberOfFrames,
             " frame(s) of ",
             file.numberOfWavelengths,
             " wavelength(s).");
    }
    for (const SizeValueType frame : choice.frames)
    {
      chosen.push_back(given[frame % given.size()]);
    }
    return choice.frames.empty() ? given : chosen;
  }
  return chosen;
}
} // namespace

StackLabels
pat::LabelsOfStack(WaveDataFileReader & reader, const SinogramChoice & choice)
{
  const WaveDataInformation & file = reader.ReadInformation();
  const std::vector<double> & energies = file.pulseEnergies;
  StackLabels                 labels;
  labels.wavelengths = NanometresOf(reader, choice);
  labels.waveModel = file.waveModel;
  labels.unequalPulses =
    file.hasPulseEnergies && !file.dividedByPulseEnergy &&
    (energies.empty() || std::adjacent_find(energies.begin(), energies.end(), std::not_equal_to()) != energies.end());
  if (choice.frames.empty() ? file.hasFrameAxis : choice.frames.size() > 1)
  {
    labels.shape.push_back(choice.frames.empty() ? file.numberOfFrames : choice.frames.size());
  }
  if (const std::size_t count = choice.wavelengths.empty() ? file.numberOfWavelengths : choice.wavelengths.size();
      count > 1)
  {
    labels.shape.push_back(count);
  }
  return labels;
}

void
pat::DescribeStack(WaveDataFileReader & reader, const SinogramChoice & choice, PhotoacousticScan & scan)
{
  const WaveDataInformation &      file = reader.ReadInformation();
  const std::vector<SizeValueType> wavelengths = OrAll(choice.wavelengths, file.numberOfWavelengths, "wavelength");
  std::vector<double>              energies;
  std::vector<double>              slices;
  for (const SizeValueType frame : OrAll(choice.frames, file.numberOfFrames, "frame"))
  {
    for (std::size_t n = 0; !file.pulseEnergies.empty() && n < wavelengths.size(); ++n)
    {
      energies.push_back(file.pulseEnergies[frame * file.numberOfWavelengths + wavelengths[n]]);
    }
    if (!file.slicePositions.empty())
    {
      slices.push_back(file.slicePositions[frame]);
    }
  }
  scan.SetWavelengths(NanometresOf(reader, choice));
  scan.SetPulseEnergies(energies);
  scan.SetDividedByPulseEnergy(file.dividedByPulseEnergy);
  scan.SetSlicePositions(slices);
}

PhotoacousticScan::Pointer
WaveDataFileReader::ReadScan(ScanAssembler * assembler)
{
  const ScanAssembler::Pointer known = assembler != nullptr ? ScanAssembler::Pointer(assembler) : ScanAssembler::New();
  const SizeValueType          listed = known->GetNumberOfDetectors();
  if (m_NumberOfDetectors == 0 && m_Inferred.detectors != listed)
  {
    m_Inferred.detectors = listed;
    this->Modified();
  }
  if (!m_DivisionIsSet && m_DivideByPulseEnergy)
  {
    m_DivideByPulseEnergy.reset();
    this->Modified();
  }
  const auto assemble = [&] {
    WaveDataInformation file = ReadInformation();
    file.samplingRate = OutputSamplingRate();
    file.startTime = OutputStartTime();
    return known->Assemble(file);
  };
  PhotoacousticScan::Pointer  scan = assemble();
  const WaveDataInformation & file = m_Information; // it follows the reader's settings
  if (file.timeAxisIsAssumed && file.positions.empty() && m_NumberOfDetectors + listed == 0 &&
      HearsOnlyWithAxesSwapped(*scan))
  {
    m_Inferred.timeIsFirst = true;
    this->Modified();
    scan = assemble();
    scan->AddRemark({ Concern::UnstatedTimeAxis,
                      Severity::Warning,
                      "The array is read as [time, detector], since no detector could hear the center otherwise." });
  }
  const SizeValueType detectors = scan->GetGeometry()->GetNumberOfDetectors();
  if (detectors != 0 && detectors != file.numberOfDetectors)
  {
    Refuse(listed != 0 ? "The geometry" : "The file",
           " lists ",
           detectors,
           " detectors, but",
           listed != 0 ? " the file" : "",
           " holds ",
           file.numberOfDetectors,
           " traces. Give the right ones with --detectors.");
  }
  if (const auto [columns, rows] = file.rasterSize;
      listed != 0 && rows != columns && LengthOfFirstRow(*scan->GetGeometry()) == rows)
  {
    m_Inferred.detectorsPerRow = rows;
    this->Modified();
  }
  if (known->GetUseImpulseResponse())
  {
    scan->SetTransducer(ReadTransducer());
  }
  DescribeStack(*this, {}, *scan);
  return scan;
}
} // namespace itk
