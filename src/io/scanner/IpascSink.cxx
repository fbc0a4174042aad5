// Writes wave data in the IPASC format.
#include "acquisition/DefaultGrid.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/scanner/Ipasc.h"
#include "io/scanner/PulseEnergies.h"
#include "itk/Views.h"
#include "itkPhotoacousticImageAccess.h"

#include <iomanip>
#include <random>

namespace itk::pat
{
namespace
{
std::string
NewUuid()
{
  std::random_device random;
  std::string        uuid = "xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx";
  std::transform(
    uuid.begin(), uuid.end(), uuid.begin(), [&](char c) { return c == 'x' ? "0123456789abcdef"[random() % 16] : c; });
  return uuid;
}

/** From and to along each axis, in metres. */
std::vector<double>
FieldOfView(const DetectorGeometry & geometry)
{
  const std::vector<double> & stated = geometry.GetFieldOfView();
  Box                         box;
  for (const Vec3 & point : stated.empty() ? geometry.GetInternalSurface().positions : CornersOf(stated))
  {
    box.Include(1e-3 * point);
  }
  return box.Bounds();
}

constexpr double NanometresPerMetre = 1e9;

/** An empty list is left out. */
void
WriteInUnit(Hdf5File & file, const char * field, std::vector<double> values, double oursPerUnit)
{
  std::transform(values.begin(), values.end(), values.begin(), [=](double value) { return value / oursPerUnit; });
  if (!values.empty())
  {
    file.Write(field, { values.size() }, values.data());
  }
}

class IpascSink : public ImageSink
{
public:
  IpascSink(std::string path, const PhotoacousticScan & scan, const StackLabels & labels)
    : m_Path(std::move(path))
    , m_Scan(&scan)
    , m_Nanometres(labels.wavelengths)
    , m_Count(static_cast<std::size_t>(ValueCount(labels.shape)))
    , m_Wavelengths(labels.shape.size() > 1 && labels.wavelengths.empty()
                      ? labels.shape.back()
                      : std::max<std::size_t>(labels.wavelengths.size(), 1))
  {
    if (m_Count % m_Wavelengths != 0)
    {
      Refuse(m_Count, " sinograms make no whole frames of ", m_Wavelengths, " wavelengths.");
    }
  }

  /** The file's array is [detector][time][wavelength][frame], so all sinograms must be at hand. */
  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    if (picture.grid.dimension != 2 || picture.bytesPerPixel != sizeof(float))
    {
      Refuse("An IPASC file takes sinograms of floats.");
    }
    const auto *      samples = static_cast<const float *>(picture.pixels);
    const std::size_t length = Count(picture.grid.size);
    if (m_Count > 1)
    {
      RequireMemory(
        sizeof(float) * ValueCount({ length, m_Count }), "A stack in the IPASC format", "Write .nrrd or .npy.");
      m_Interleaved.resize(length * m_Count);
      const std::size_t place = m_Added % m_Wavelengths * (m_Count / m_Wavelengths) + m_Added / m_Wavelengths;
      for (std::size_t n = 0; n < length; ++n)
      {
        m_Interleaved[n * m_Count + place] = samples[n];
      }
    }
    if (++m_Added == m_Count)
    {
      Write(picture.grid, m_Count > 1 ? m_Interleaved.data() : samples, provenance.parameters);
    }
  }

private:
  void
  Write(const Grid & traces, const float * samples, const std::string & parameters) const;

  std::string                     m_Path;
  PhotoacousticScan::ConstPointer m_Scan;
  std::vector<double>             m_Nanometres;
  std::size_t                     m_Count;
  std::size_t                     m_Wavelengths;
  std::size_t                     m_Added = 0;
  std::vector<float>              m_Interleaved;
};

void
IpascSink::Write(const Grid & traces, const float * samples, const std::string & parameters) const
{
  Scene scene;
  scene.time = SampleTimesOf(*ImageOn<2>(traces));
  const Acquisition acquisition = AcquisitionOf(Completed(scene, m_Scan));
  RequireOneTraceEach(m_Scan->GetGeometry(), traces.size[1]);

  const Surface & surface = acquisition.surface;
  const Sizes     shape{ surface.positions.size(), acquisition.time.count, m_Wavelengths, m_Count / m_Wavelengths };
  const std::vector<std::int64_t> sizes(shape.begin(), shape.end());
  const std::string               device = NewUuid();
  Hdf5File                        file(m_Path, Hdf5File::Mode::Create);
  file.Write(IpascData, shape, samples);
  WriteInUnit(file, "meta_data/acquisition_wavelengths", m_Nanometres, NanometresPerMetre);
  // A reader would divide by them once more.
  if (!m_Scan->GetDividedByPulseEnergy() && m_Scan->GetPulseEnergies().size() == m_Count)
  {
    WriteInUnit(file, "meta_data/pulse_energy", m_Scan->GetPulseEnergies(), MillijoulesPerJoule);
  }
  for (const auto & [field, text] : std::initializer_list<std::pair<const char *, std::string>>{
         { "meta_data/uuid", NewUuid() },
         { "meta_data/encoding", "raw" },
         { "meta_data/compression", "none" },
         { "meta_data/data_type", "float" },
         { "meta_data/dimensionality", "time" },
         { "meta_data/photoacoustic_imaging_device_reference", device },
         { "meta_data_device/general/unique_identifier", device },
         { IpascWave, Text(acquisition.wave) },
         { "meta_data/itkpat_version", Version() },
         { "meta_data/itkpat_parameters", Printable(parameters) } })
  {
    file.Write(field, text);
  }
  for (const auto & [field, value] : std::initializer_list<std::pair<const char *, double>>{
         { "meta_data/ad_sampling_rate", 1e6 / acquisition.time.step },
         { "meta_data/speed_of_sound", acquisition.soundSpeed },
         { IpascStartTime, 1e-6 * acquisition.time.start } })
  {
    file.Write(field, {}, &value);
  }
  const std::int64_t none = 0;
  file.Write("meta_data/sizes", { sizes.size() }, sizes.data());
  file.Write("meta_data_device/general/num_detectors", {}, sizes.data());
  file.Write("meta_data_device/general/num_illuminators", {}, &none);
  file.Write("meta_data_device/general/field_of_view", { 6 }, FieldOfView(*m_Scan->GetGeometry()).data());
  file.MakeGroup("meta_data_device/illuminators");
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    const std::string group = Text(IpascDetectors, "/", std::setw(10), std::setfill('0'), i);
    file.Write(group + "/detector_position", { 3 }, (1e-3 * surface.positions[i]).data());
    file.Write(group + "/detector_orientation", { 3 }, surface.normals[i].data());
  }
  file.Close();
}
} // namespace

std::unique_ptr<ImageSink>
OpenIpascSink(const std::string & path, const PhotoacousticScan & scan, const StackLabels & labels)
{
  return std::make_unique<IpascSink>(path, scan, labels);
}
} // namespace itk::pat
