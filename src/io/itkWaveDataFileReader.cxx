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
  Choose(m_FileName, fileName);
}

void
WaveDataFileReader::SetArray(const PhotoacousticArrayView & array)
{
  m_Array = array;
  m_FileName.clear();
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
WaveDataFileReader::SetStartTime(double startTime)
{
  Adjust(m_StartTime, std::optional(startTime));
}

void
WaveDataFileReader::SetSamplingRate(double rate)
{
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
  m_Source->Read(frame, wavelength, traces);
}

void
WaveDataFileReader::Open()
{
  if (!m_Array && m_FileName.empty())
  {
    Refuse("No file of wave data is named.");
  }
  ArrayRequest request{ m_Dataset, m_RawType, m_RawShape, m_RawOffset };
  if (m_NumberOfDetectors > 0)
  {
    request.plausible = [count = m_NumberOfDetectors](const Sizes & shape) {
      return std::count(shape.begin(), shape.end(), count) > 0 &&
             ValueCount(shape) >= 16.0 * static_cast<double>(count);
    };
  }
  StoredScan scan =
    m_Array ? StoredScan{ OpenMemory(*m_Array, "the array of wave data") } : OpenScan(m_FileName, request);
  if (m_Array)
  {
    scan.information.format = scan.array->format;
  }
  const std::size_t detectors = m_NumberOfDetectors > 0 ? m_NumberOfDetectors : scan.information.positions.size();
  m_Source = std::make_shared<WaveSource>(
    std::move(scan.array), std::move(scan.information), scan.ipascOrder, m_TimeAxis, detectors);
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

DetectorGeometry::Pointer
WaveDataFileReader::ReadGeometry(unsigned int dimension)
{
  const WaveDataInformation & information = ReadInformation();
  if (information.positions.empty())
  {
    Refuse("The wave data come without detector positions. Make the geometry yourself.");
  }
  DetectorGeometry::Pointer geometry =
    LayoutOf(information)->MakeGeometry(dimension != 0 ? dimension : ImpliedDimension(information));
  geometry->SetSoundSpeed(information.soundSpeed);
  return geometry;
}

void
WaveDataFileReader::GenerateOutputInformation()
{
  const WaveDataInformation & information = ReadInformation();
  const double                rate = m_SamplingRate != 0.0 ? m_SamplingRate : information.samplingRate;
  const SampleTimes           time =
    SampledAt(rate, m_StartTime.value_or(information.StartTimeAt(rate)), information.numberOfSamples);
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
     << indent << "SamplingRate: " << m_SamplingRate << '\n'
     << indent << "StartTime: " << (m_StartTime ? Text(*m_StartTime) : "the file's") << '\n'
     << indent << "Frame: " << m_Frame << '\n'
     << indent << "Wavelength: " << m_Wavelength << '\n';
}
} // namespace itk
