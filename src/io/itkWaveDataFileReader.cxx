#include "itkWaveDataFileReader.h"

#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/scanner/ScannerFormats.h"
#include "io/scanner/WaveSource.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
using namespace pat;

template <typename TValue>
void
WaveDataFileReader::Choose(TValue & member, const TValue & value)
{
  if (member != value)
  {
    member = value;
    this->Modified();
  }
}

template <typename TValue>
void
WaveDataFileReader::Adjust(TValue & member, const TValue & value)
{
  if (member != value)
  {
    member = value;
    Superclass::Modified();
  }
}

void
WaveDataFileReader::Modified() const
{
  m_Source.reset();
  Superclass::Modified();
}

void
WaveDataFileReader::SetFileName(const std::string & fileName)
{
  m_Array.reset();
  m_Inferred = fileName == m_FileName ? m_Inferred : Inferred();
  Choose(m_FileName, fileName);
}

void
WaveDataFileReader::SetArray(const PhotoacousticArrayView & array)
{
  m_Array = array;
  m_FileName.clear();
  m_Inferred = {};
  this->Modified();
}

void
WaveDataFileReader::SetDataset(const std::string & dataset)
{
  Choose(m_Dataset, dataset);
}

void
WaveDataFileReader::SetRawLayout(const std::string & type, const std::vector<std::size_t> & shape, std::uint64_t offset)
{
  Choose(m_RawType, type);
  Choose(m_RawShape, shape);
  Choose(m_RawOffset, offset);
}

void
WaveDataFileReader::SetTimeAxis(TimeAxis axis)
{
  Choose(m_TimeAxis, axis);
}

void
WaveDataFileReader::SetNumberOfDetectors(SizeValueType count)
{
  Choose(m_NumberOfDetectors, count);
}

void
WaveDataFileReader::SetRaster(bool raster)
{
  Choose(m_Raster, raster);
}

void
WaveDataFileReader::SetNumberOfDetectorsPerRow(SizeValueType count)
{
  Choose(m_NumberOfDetectorsPerRow, count);
}

void
WaveDataFileReader::SetDemodulationFrequency(double frequency)
{
  Choose(m_DemodulationFrequency, frequency);
}

void
WaveDataFileReader::SetJoinPoses(bool join)
{
  Choose(m_JoinPoses, std::optional(join));
}

void
WaveDataFileReader::SetUndoGains(bool undo)
{
  Choose(m_UndoGains, undo);
}

void
WaveDataFileReader::SetDivideByPulseEnergy(bool divide)
{
  m_DivisionIsSet = true;
  Choose(m_DivideByPulseEnergy, std::optional(divide));
}

void
WaveDataFileReader::SetPulseEnergies(const std::vector<double> & energies)
{
  Choose(m_PulseEnergies, energies);
}

void
WaveDataFileReader::SetNanometres(const std::vector<double> & wavelengths)
{
  Adjust(m_Nanometres, wavelengths);
}

void
WaveDataFileReader::SetStartTime(double startTime)
{
  Adjust(m_StartTime, std::optional(startTime));
}

void
WaveDataFileReader::SetSamplingRate(double rate)
{
  if (m_DemodulationFrequency != 0.0) // the rate then decides the number of samples
  {
    Choose(m_SamplingRate, rate);
  }
  Adjust(m_SamplingRate, rate);
}

void
WaveDataFileReader::SetFrame(SizeValueType frame)
{
  Adjust(m_Frame, frame);
}

void
WaveDataFileReader::SetWavelength(SizeValueType wavelength)
{
  Adjust(m_Wavelength, wavelength);
}

const WaveDataInformation &
WaveDataFileReader::ReadInformation()
{
  // A file that is gone has no version, and can still be read while it is open.
  const std::string version = m_Array ? "" : FileVersion(m_FileName);
  if (!m_Source || (!version.empty() && version != m_FileVersion))
  {
    if (m_Source)
    {
      this->Modified();
    }
    Open();
    m_FileVersion = version;
  }
  return m_Information;
}

void
WaveDataFileReader::ReadSinogram(SizeValueType frame, SizeValueType wavelength, float * traces)
{
  if (!m_Source)
  {
    ReadInformation();
  }
  m_Source->Read(frame, wavelength, OutputStartTime(), traces);
}

double
WaveDataFileReader::OutputSamplingRate() const
{
  return m_SamplingRate != 0.0 ? m_SamplingRate * static_cast<double>(m_Information.upsampling)
                               : m_Information.samplingRate;
}

double
WaveDataFileReader::OutputStartTime() const
{
  return m_StartTime.value_or(m_Information.StartTimeAt(OutputSamplingRate()));
}

void
WaveDataFileReader::Open()
{
  if (!m_Array && m_FileName.empty())
  {
    Refuse("No file of wave data is named.");
  }
  ArrayRequest request{ m_Dataset, m_RawType, m_RawShape, m_RawOffset };
  request.allowComplex = m_DemodulationFrequency != 0.0;
  const AxisHints axes{ m_TimeAxis == TimeAxis::Automatic && m_Inferred.timeIsFirst ? TimeAxis::First : m_TimeAxis,
                        m_NumberOfDetectors != 0 ? m_NumberOfDetectors : m_Inferred.detectors,
                        m_Raster,
                        m_Inferred.detectorsPerRow != 0 ? m_Inferred.detectorsPerRow : m_NumberOfDetectorsPerRow };
  if (axes.detectors > 0)
  {
    request.plausible = [count = axes.detectors](const Sizes & shape) {
      const auto twoHaveIt = [count](std::size_t a, std::size_t b) { return a * b == count; };
      return (std::count(shape.begin(), shape.end(), count) > 0 ||
              std::adjacent_find(shape.begin(), shape.end(), twoHaveIt) != shape.end()) &&
             ValueCount(shape) >= ValueCount({ FewestSamples, count });
    };
  }
  StoredScan scan = m_Array
                      ? StoredScan{ OpenMemory(*m_Array, "the array of wave data", nullptr, request.allowComplex) }
                      : OpenScan(m_FileName, request);
  if (m_Array)
  {
    scan.information.format = scan.array->format;
  }
  m_Source = std::make_shared<WaveSource>(std::move(scan),
                                          ReadingChoices{ axes,
                                                          m_DemodulationFrequency,
                                                          m_SamplingRate,
                                                          m_JoinPoses,
                                                          m_UndoGains,
                                                          m_DivideByPulseEnergy,
                                                          m_PulseEnergies });
  m_Information = m_Source->Information();
}

SizeValueType
WaveDataFileReader::ReadNumberOfFrames()
{
  return this->ReadInformation().numberOfFrames;
}

SizeValueType
WaveDataFileReader::ReadNumberOfWavelengths()
{
  return this->ReadInformation().numberOfWavelengths;
}

PhotoacousticEnums::WaveModel
WaveDataFileReader::ReadWaveModel()
{
  return this->ReadInformation().waveModel;
}

std::vector<std::string>
WaveDataFileReader::ReadWarnings()
{
  return this->ReadInformation().warnings;
}

std::vector<std::string>
WaveDataFileReader::ReadFieldsNotApplied()
{
  return this->ReadInformation().notApplied;
}

std::vector<double>
WaveDataFileReader::ReadWavelengths()
{
  return this->ReadInformation().wavelengths;
}

std::vector<double>
WaveDataFileReader::ReadPulseEnergies()
{
  return this->ReadInformation().pulseEnergies;
}

std::vector<double>
WaveDataFileReader::ReadSlicePositions()
{
  return this->ReadInformation().slicePositions;
}

TransducerModel::Pointer
WaveDataFileReader::ReadTransducer()
{
  const WaveDataInformation & information = ReadInformation();
  if (!information.impulseResponseFault.empty())
  {
    Refuse(information.impulseResponseFault, " Copy the scan again, or go without by --impulse-response none.");
  }
  if (information.impulseResponse.empty())
  {
    return nullptr;
  }
  auto transducer = TransducerModel::New();
  transducer->SetImpulseResponse(information.impulseResponse);
  transducer->SetZeroDelaySample(static_cast<int>(information.impulseResponse.size() / 2));
  return transducer;
}

DetectorGeometry::Pointer
WaveDataFileReader::ReadGeometry(unsigned int dimension)
{
  const WaveDataInformation & information = ReadInformation();
  if (information.positions.empty())
  {
    Refuse("The wave data come without detector positions. Make the geometry yourself.");
  }
  const DetectorLayout::Pointer layout = LayoutOf(information);
  if (const std::string warning = layout->RepairFieldOfView(); !warning.empty())
  {
    itkWarningMacro(<< warning);
  }
  DetectorGeometry::Pointer geometry = layout->MakeGeometry(dimension != 0 ? dimension : ImpliedDimension(information));
  geometry->SetSoundSpeed(information.soundSpeed);
  return geometry;
}

void
WaveDataFileReader::GenerateOutputInformation()
{
  const WaveDataInformation & information = ReadInformation();
  const SampleTimes           time = SampledAt(OutputSamplingRate(), OutputStartTime(), information.numberOfSamples);
  SetGrid(*this->GetOutput(), TraceGrid(time, information.numberOfDetectors));
}

void
WaveDataFileReader::GenerateData()
{
  const auto size = this->GetOutput()->GetLargestPossibleRegion().GetSize();
  if (size[0] != m_Information.numberOfSamples || size[1] != m_Information.numberOfDetectors)
  {
    Refuse(Named(m_FileName), " has changed its shape since it was opened. Call Modified(), and update again.");
  }
  FillOutput(*this->GetOutput(), [this](float * traces) { ReadSinogram(m_Frame, m_Wavelength, traces); });
}

void
WaveDataFileReader::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << m_FileName << '\n'
     << indent << "Dataset: " << m_Dataset << '\n'
     << indent << "RawLayout: " << m_RawType << ' ' << ShapeText(m_RawShape) << " from " << m_RawOffset << '\n'
     << indent << "TimeAxis: " << m_TimeAxis << '\n'
     << indent << "NumberOfDetectors: " << m_NumberOfDetectors << '\n'
     << indent << "Raster: " << m_Raster << ", with " << m_NumberOfDetectorsPerRow << " in a row\n"
     << indent << "DemodulationFrequency: " << m_DemodulationFrequency << '\n'
     << indent << "JoinPoses: " << (m_JoinPoses ? Text(*m_JoinPoses) : "as the file says") << '\n'
     << indent << "UndoGains: " << m_UndoGains << '\n'
     << indent
     << "DivideByPulseEnergy: " << (m_DivideByPulseEnergy ? Text(*m_DivideByPulseEnergy) : "where that is usual")
     << '\n'
     << indent << "PulseEnergies: " << m_PulseEnergies.size() << " given\n"
     << indent << "Nanometres: " << m_Nanometres.size() << " given\n"
     << indent << "SamplingRate: " << m_SamplingRate << '\n'
     << indent << "StartTime: " << (m_StartTime ? Text(*m_StartTime) : "the file's") << '\n'
     << indent << "Frame: " << m_Frame << '\n'
     << indent << "Wavelength: " << m_Wavelength << '\n';
}
} // namespace itk
