#include "itkWaveDataFileReader.h"

#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/scanner/Ipasc.h"
#include "io/scanner/WaveSource.h"
#include "io/text/Detectors.h"
#include "itk/Convert.h"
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
    m_Source.reset();
    this->Modified();
  }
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
  m_Source.reset();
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
  if (m_StartTime != startTime)
  {
    m_StartTime = startTime;
    this->Modified();
  }
}

const WaveDataInformation &
WaveDataFileReader::ReadInformation()
{
  if (m_Source)
  {
    return m_Source->Information();
  }
  if (!m_Array && m_FileName.empty())
  {
    Refuse("No file of wave data is named.");
  }
  WaveDataInformation information;
  const bool          ipasc = !m_Array && m_RawType.empty() &&
                     (m_Dataset.empty() || m_Dataset.find(IpascData) != std::string::npos) && IsIpasc(m_FileName);
  ArrayRequest request{ ipasc ? IpascData : m_Dataset, m_RawType, m_RawShape, m_RawOffset };
  if (m_NumberOfDetectors > 0)
  {
    request.plausible = [count = m_NumberOfDetectors](const Sizes & shape) {
      return std::count(shape.begin(), shape.end(), count) > 0 &&
             ValueCount(shape) >= 16.0 * static_cast<double>(count);
    };
  }
  ArrayPointer array = m_Array ? OpenMemory(*m_Array, "the array of wave data") : OpenArray(m_FileName, request);
  information.format = ipasc ? "IPASC" : array->format;
  if (ipasc)
  {
    array->name = Named(m_FileName);
    ReadIpascMetadata(m_FileName, information);
  }
  const std::size_t detectors = m_NumberOfDetectors > 0 ? m_NumberOfDetectors : information.positions.size();
  m_Source = std::make_shared<WaveSource>(std::move(array), std::move(information), ipasc, m_TimeAxis, detectors);
  return m_Source->Information();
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
  std::vector<Vec3> positions(information.positions.size());
  std::transform(information.positions.begin(), information.positions.end(), positions.begin(), [](const auto & p) {
    return ToVec3(p);
  });
  DetectorGeometry::Pointer geometry = MakeGeometry(std::move(positions), information.fieldOfView, dimension);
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
  FillOutput(*this->GetOutput(), [this](float * traces) { m_Source->Read(m_Frame, m_Wavelength, traces); });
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
