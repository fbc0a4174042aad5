#include "io/scanner/WaveSource.h"

#include "core/Math.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "io/text/Text.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** An axis shorter than this is taken for time only if no other reading is left. */
constexpr std::size_t FewestSamples = 16;

/** The mean square by which the first few lines of a matrix differ from the very first. */
double
LeadingPower(const std::vector<float> & values,
             std::size_t                lines,
             std::size_t                lineStride,
             std::size_t                length,
             std::size_t                stride)
{
  double power = 0.0;
  for (std::size_t i = 0; i < length; ++i)
  {
    for (std::size_t line = 1; line < lines; ++line)
    {
      power += Square<double>(values[line * lineStride + i * stride] - values[i * stride]);
    }
  }
  return power / static_cast<double>(length * lines);
}
} // namespace

DetectorLayout::Pointer
LayoutOf(const WaveDataInformation & information)
{
  auto layout = DetectorLayout::New();
  layout->SetPositions(information.positions);
  layout->SetFieldOfView(information.fieldOfView);
  return layout;
}

unsigned
ImpliedDimension(const WaveDataInformation & information)
{
  if (information.waveModel == WaveModel::Automatic)
  {
    return LayoutOf(information)->GetNaturalDimension();
  }
  return information.waveModel != WaveModel::Spherical && LayoutOf(information)->IsPlanar() ? 2 : 3;
}

auto
WaveSource::Candidates(bool ipasc) const -> std::vector<Roles>
{
  const Sizes & shape = m_Array->shape;
  std::vector<std::size_t>
    axes; // IPASC's axes have their places, however short; elsewhere those of length 1 mean nothing
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
  {
    if (shape[axis] > 1 || ipasc || shape.size() == 2)
    {
      axes.push_back(axis);
    }
  }
  const std::size_t rank = axes.size();
  if (rank < 2 || rank > 4)
  {
    Refuse(
      m_Array->name, " has the shape ", ShapeText(shape), ", but wave data are [detector, time], or stacks of such.");
  }
  const auto from = [&](std::size_t n, bool exists) {
    return exists ? std::optional<std::size_t>(axes[n]) : std::nullopt;
  };
  // Four axes with one frame still have their wavelengths in place.
  const bool  oneFrame = shape.size() == 4 && rank == 3;
  const Roles framesFirst = oneFrame && shape[0] == 1
                              ? Roles{ 2, 3, 0, 1 }
                              : Roles{ axes[rank - 2], axes[rank - 1], from(0, rank > 2), from(1, rank > 3) };
  const Roles framesLast =
    oneFrame && shape[3] == 1
      ? Roles{ 0, 1, 3, 2 }
      : Roles{ axes[0], axes[1], from(rank - 1, rank > (ipasc ? 3U : 2U)), from(2, rank > (ipasc ? 2U : 3U)) };
  const Roles reversed{
    axes[rank - 1], axes[rank - 2], from(0, rank > (ipasc ? 3U : 2U)), from(rank - 3, rank > (ipasc ? 2U : 3U))
  };
  if (ipasc)
  {
    return { framesLast, reversed };
  }
  return {
    framesFirst, framesLast, reversed, { framesLast.time, framesLast.detector, framesLast.frame, framesLast.wavelength }
  };
}

WaveSource::WaveSource(ArrayPointer        array,
                       WaveDataInformation information,
                       bool                ipasc,
                       TimeAxis            order,
                       std::size_t         detectors)
  : m_Array(std::move(array))
  , m_Information(std::move(information))
{
  const Sizes & shape = m_Array->shape;
  m_Information.warnings.insert(m_Information.warnings.end(), m_Array->warnings.begin(), m_Array->warnings.end());
  for (const WaveModel model : { WaveModel::Cylindrical, WaveModel::Sheet, WaveModel::Spherical })
  {
    m_Information.waveModel = m_Array->wave == Text(model) ? model : m_Information.waveModel;
  }
  order = order == TimeAxis::Automatic && m_Array->timeAxis == std::size_t{ 0 } ? TimeAxis::First : order;
  std::vector<Roles> fitting;
  for (const Roles & roles : Candidates(ipasc))
  {
    if ((detectors == 0 || shape[roles.detector] == detectors) &&
        (order == TimeAxis::Automatic || (order == TimeAxis::First) == (roles.time < roles.detector)))
    {
      fitting.push_back(roles);
    }
  }
  if (fitting.empty())
  {
    Refuse("There are ",
           detectors,
           " detectors, but the wave data in ",
           m_Array->name,
           " have the shape ",
           ShapeText(shape),
           order == TimeAxis::Automatic ? "" : Text(", with time ", order),
           ". One axis must have a trace for each detector: check the detectors, their count and --time-axis.");
  }
  std::stable_partition(
    fitting.begin(), fitting.end(), [&](const Roles & roles) { return shape[roles.time] >= FewestSamples; });
  // "First" may mean the very first axis, or the first after the frames.
  const auto leads = [&](const Roles & roles) { return roles.time == 0 && shape[0] >= FewestSamples; };
  const bool firstTwice = order == TimeAxis::First && detectors == 0 && !leads(fitting[0]) &&
                          shape[0] > shape[fitting[0].time] && std::any_of(fitting.begin(), fitting.end(), leads);
  if (firstTwice && shape[fitting[0].detector] < FewestSamples)
  {
    std::stable_partition(fitting.begin(), fitting.end(), leads);
  }
  Assign(fitting[0]);
  const bool eitherWay = std::any_of(fitting.begin(), fitting.end(), [&](const Roles & roles) {
    return roles.time == m_Roles.detector && shape[roles.time] >= FewestSamples;
  });
  if (eitherWay && !ipasc && m_Array->spacing.empty())
  {
    Inspect();
  }
  const bool oddlyShaped = m_Roles.frame && order == TimeAxis::Automatic && detectors == 0 &&
                           shape[*m_Roles.frame] > shape[m_Roles.time] &&
                           m_Information.numberOfDetectors > m_Information.numberOfSamples;
  if (!ipasc && (oddlyShaped || (firstTwice && !leads(m_Roles))))
  {
    Refuse("It is not clear which axes of ",
           m_Array->name,
           ", ",
           ShapeText(shape),
           ", are frames, detectors and time. Give --detector-count.");
  }
}

void
WaveSource::Assign(const Roles & roles)
{
  const Sizes & shape = m_Array->shape;
  m_Roles = roles;
  m_BatchSize = {};
  WaveDataInformation & info = m_Information;
  info.storedShape = shape;
  info.storedAxes.clear();
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
  {
    const char * stacking = axis == roles.frame ? "frame" : (axis == roles.wavelength ? "wavelength" : "unused");
    info.storedAxes.emplace_back(axis == roles.detector ? "detector" : (axis == roles.time ? "time" : stacking));
  }
  info.numberOfDetectors = shape[roles.detector];
  info.numberOfSamples = shape[roles.time];
  info.numberOfFrames = roles.frame ? shape[*roles.frame] : 1;
  info.numberOfWavelengths = roles.wavelength ? shape[*roles.wavelength] : 1;
  info.hasFrameAxis = info.numberOfFrames > 1 || (shape.size() == 3 && shape[0] == 1 &&
                                                  (m_Array->format == "NumPy" || m_Array->format == "array"));
  info.timeAxis = roles.time < roles.detector ? TimeAxis::First : TimeAxis::Last;
  // A spacing of exactly 1 is what image formats hold when nobody set one.
  if (!m_Array->spacing.empty())
  {
    const double      interval = m_Array->spacing[roles.time];
    const std::size_t axis = shape.size() - 1 - roles.time;
    info.samplingRate = interval > 0.0 && (interval != 1.0 || m_Array->format == "array") ? 1.0 / interval : 0.0;
    info.startTime =
      m_Array->origin[roles.time] * (axis < 3 && m_Array->directions[axis][axis] < 0.0 ? -1.0 : 1.0) + 0.0;
  }
  else if (StartsWith(m_Array->format, "text"))
  {
    const auto [first, step] = m_Array->ticks[roles.time];
    info.samplingRate = step != 0.0 ? 1.0 / step : 0.0;
    info.startTime = first * step;
    info.startSample = step != 0.0 ? 0.0 : first;
  }
  RequireMemory(16.0 * ValueCount({ info.numberOfDetectors, info.numberOfSamples }),
                Text("A frame of ", info.numberOfDetectors, " x ", info.numberOfSamples, " samples"),
                "Check the file.");
}

void
WaveSource::Inspect()
{
  // Every trace starts quietly, before any wave arrives, but the first few detectors are as loud as the others.
  const std::size_t  rows = m_Information.numberOfDetectors;
  const std::size_t  columns = m_Information.numberOfSamples;
  std::vector<float> values(rows * columns);
  Read(0, 0, values.data());
  const double alongRows = LeadingPower(values, std::min<std::size_t>(columns, 4), 1, rows, columns);
  const double alongColumns = LeadingPower(values, std::min<std::size_t>(rows, 4), columns, columns, 1);
  // Dead channels are quiet too, but then the columns are rough: noise, not a trace.
  double rough = 0.0;
  double whole = 0.0;
  for (std::size_t row = 2; row < rows; ++row)
  {
    rough += Square<double>(values[row * columns] - values[(row - 1) * columns]);
    whole += Square<double>(values[row * columns] - values[0]);
  }
  if (alongColumns < 1e-2 * alongRows && rough < 0.5 * whole)
  {
    Assign({ m_Roles.time, m_Roles.detector, m_Roles.frame, m_Roles.wavelength });
    m_Information.warnings.emplace_back("The array is read as [time, detector], since its first rows are silent and "
                                        "its first columns are not. --time-axis settles it.");
  }
  else if (rows > columns && !(alongRows < 0.1 * alongColumns))
  {
    m_Information.warnings.push_back(Text("The array is read as ",
                                          rows,
                                          " detectors with only ",
                                          columns,
                                          " samples each. If it is [time, detector], give --time-axis first."));
  }
}

std::pair<Sizes, Sizes>
WaveSource::Box(const std::array<std::size_t, 2> & start, const std::array<std::size_t, 2> & count) const
{
  Sizes first(m_Array->shape.size());
  Sizes size = m_Array->shape;
  for (const std::size_t n : { 0, 1 })
  {
    if (const std::optional<std::size_t> & axis = n == 0 ? m_Roles.frame : m_Roles.wavelength)
    {
      first[*axis] = start[n];
      size[*axis] = count[n];
    }
  }
  return { first, size };
}

void
WaveSource::Load(std::size_t frame, std::size_t wavelength)
{
  const WaveDataInformation & info = m_Information;
  const std::size_t           sinogram = info.numberOfDetectors * info.numberOfSamples;
  // Where the file interleaves its sinograms, reading one means reading past all, so a few are read at once.
  const auto interleaved = [&](const std::optional<std::size_t> & axis) {
    return axis && (*axis > m_Roles.time) != m_Array->firstAxisFastest;
  };
  const std::size_t most = std::clamp<std::size_t>((std::size_t{ 1 } << 24U) / sinogram, 1, 16);
  const std::size_t wavelengths =
    interleaved(m_Roles.wavelength) && info.numberOfWavelengths <= most ? info.numberOfWavelengths : 1;
  const std::size_t                frames = interleaved(m_Roles.frame) && wavelengths == info.numberOfWavelengths
                                              ? std::min(most / wavelengths, info.numberOfFrames - frame)
                                              : 1;
  const std::array<std::size_t, 2> batchFirst{ frame, wavelengths > 1 ? 0 : wavelength };

  auto [first, size] = Box(batchFirst, { frames, wavelengths });
  m_BatchSize = {};
  m_Batch.resize(frames * wavelengths * sinogram);
  // The values come as doubles, in slabs along the file's slower axis that fit the cache.
  const std::size_t slow =
    m_Array->firstAxisFastest ? std::max(m_Roles.detector, m_Roles.time) : std::min(m_Roles.detector, m_Roles.time);
  const std::size_t   length = m_Array->shape[slow];
  const std::size_t   slab = m_Array->readsInSlabs ? DivideUp(length << 16U, m_Batch.size()) : length;
  std::vector<double> values;
  for (first[slow] = 0; first[slow] < length; first[slow] += slab)
  {
    size[slow] = std::min(slab, length - first[slow]);
    values.resize(static_cast<std::size_t>(ValueCount(size)));
    m_Array->Read(first, size, values.data());
    const Strides strides = DenseStrides(size, 1, false);
    for (std::size_t n = 0; n < frames * wavelengths; ++n)
    {
      const std::size_t start = n / wavelengths * strides[m_Roles.frame.value_or(0)] +
                                n % wavelengths * strides[m_Roles.wavelength.value_or(0)];
      for (std::size_t i = 0; i < size[m_Roles.detector]; ++i)
      {
        const double * source = &values[start + i * strides[m_Roles.detector]];
        float *        target =
          &m_Batch[n * sinogram + (first[m_Roles.detector] + i) * info.numberOfSamples + first[m_Roles.time]];
        for (std::size_t j = 0, count = size[m_Roles.time], stride = strides[m_Roles.time]; j < count; ++j)
        {
          target[j] = ToFloat(source[j * stride]);
        }
      }
    }
  }
  m_BatchFirst = batchFirst;
  m_BatchSize = { frames, wavelengths };
}

void
WaveSource::Read(std::size_t frame, std::size_t wavelength, float * traces)
{
  const WaveDataInformation & info = m_Information;
  if (frame >= info.numberOfFrames || wavelength >= info.numberOfWavelengths)
  {
    Refuse("There is no frame ",
           frame,
           " at wavelength ",
           wavelength,
           ": ",
           m_Array->name,
           " holds ",
           info.numberOfFrames,
           " and ",
           info.numberOfWavelengths,
           " of them, counted from 0.");
  }
  if (const auto [first, size] = Box({ frame, wavelength }, { 1, 1 });
      m_Roles.detector < m_Roles.time && m_Array->CopyFloats(first, size, traces))
  {
    return;
  }
  if (frame - m_BatchFirst[0] >= m_BatchSize[0] ||
      wavelength - m_BatchFirst[1] >= m_BatchSize[1]) // these wrap around below 0
  {
    Load(frame, wavelength);
  }
  const std::size_t sinogram = info.numberOfDetectors * info.numberOfSamples;
  std::copy_n(
    &m_Batch[((frame - m_BatchFirst[0]) * m_BatchSize[1] + wavelength - m_BatchFirst[1]) * sinogram], sinogram, traces);
}
} // namespace itk::pat
