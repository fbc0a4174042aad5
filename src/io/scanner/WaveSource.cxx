#include "io/scanner/WaveSource.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Layers.h"
#include "io/scanner/AxisChoice.h"
#include "io/scanner/PulseEnergies.h"

#include <algorithm>

namespace itk::pat
{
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

WaveSource::WaveSource(StoredScan scan, const ReadingChoices & choices)
  : m_Scan(std::move(scan))
{
  WaveDataInformation & info = m_Scan.information;
  if (const Sizes & shape = m_Scan.array->shape;
      choices.demodulation != 0.0 && !m_Scan.array->imaginary && shape.size() > 2 && shape.back() == 2)
  {
    m_Scan.array = PairsAsComplex(std::move(m_Scan.array));
  }
  Array & array = *m_Scan.array;
  if (array.IsLabelledAsImages()) // no refusal, since programs read the pixels of images this way
  {
    Warn(info, Concern::DoubtfulFile, "By its labels, " + array.name + " holds images, but it is read as wave data.");
  }
  if (m_Scan.holdsImages && choices.axes.timeAxis == TimeAxis::Automatic)
  {
    Refuse("The dimensionality of ",
           array.name,
           " is \"space\": it holds images, not wave data. If that field is wrong, give --time-axis.");
  }
  for (const std::string & warning : array.warnings)
  {
    Warn(info, Concern::DoubtfulFile, warning);
  }
  info.waveModel = array.wave.empty() ? info.waveModel : WaveModelNamed(array.wave);

  AxisHints         hints = choices.axes;
  const std::size_t poses = m_Scan.measurements.poses.size();
  if (hints.detectors == 0 || (poses > 0 && hints.detectors == poses * info.positions.size()))
  {
    hints.detectors = info.positions.size();
  }
  const AxisChoice choice = ChooseAxes(array, m_Scan.order, hints);
  m_Roles = choice.roles;
  info.timeAxisIsAssumed = choice.isAssumed;
  if (!choice.warning.empty())
  {
    Warn(info, Concern::UnstatedTimeAxis, choice.warning);
  }
  // A third and last axis is that of the wavelengths, unless it is the poses that it has one entry for.
  if (m_Scan.measurements.Move() && choices.joinPoses.value_or(true) && !m_Roles.frame && m_Roles.wavelength &&
      array.shape[*m_Roles.wavelength] == poses && info.wavelengths.size() != poses)
  {
    std::swap(m_Roles.frame, m_Roles.wavelength);
  }

  // Our own image files stack wavelengths along the axis that others use for frames.
  if (const std::vector<double> & named = array.labels.wavelengths;
      m_Roles.frame && !m_Roles.wavelength && array.shape[*m_Roles.frame] == named.size())
  {
    std::swap(m_Roles.frame, m_Roles.wavelength);
  }
  info.wavelengths = info.wavelengths.empty() ? array.labels.wavelengths : info.wavelengths;

  DescribeShape();
  DescribeSampling();
  if (!info.slicePositions.empty() && info.slicePositions.size() != info.numberOfFrames) // the axes were overruled
  {
    info.slicePositions.clear();
  }
  m_Energies = SettleEnergies(m_Scan, choices.divideByEnergy, choices.energies);
  PlanGains(choices.undoGains);
  JoinPoses(m_Scan.measurements, choices.joinPoses, info);
  PlanCarrier(choices);
  m_Real.emplace(array, m_Roles);
  RequireMemoryForFrame(info.numberOfDetectors, info.numberOfSamples);
}

void
WaveSource::DescribeShape()
{
  const Array &         array = *m_Scan.array;
  const Sizes &         shape = array.shape;
  WaveDataInformation & info = m_Scan.information;
  info.storedShape = shape;
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
  {
    info.storedAxes.emplace_back(m_Roles.Name(axis));
  }
  info.numberOfDetectors = m_StoredDetectors = m_Roles.Detectors(shape);
  info.numberOfSamples = m_StoredSamples = shape[m_Roles.time];
  info.numberOfFrames = m_Roles.frame ? shape[*m_Roles.frame] : 1;
  info.numberOfWavelengths = m_Roles.wavelength ? shape[*m_Roles.wavelength] : 1;
  info.hasFrameAxis = info.numberOfFrames > 1 ||
                      (shape.size() == 3 && shape[0] == 1 && (array.format == "NumPy" || array.format == "array"));
  info.timeAxis = m_Roles.time < m_Roles.detector ? TimeAxis::First : TimeAxis::Last;
  if (m_Roles.row)
  {
    info.rasterSize = { shape[m_Roles.detector], shape[*m_Roles.row] };
  }
  RequireMemoryForFrame(m_StoredDetectors, m_StoredSamples);
}

void
WaveSource::DescribeSampling()
{
  const Array &         array = *m_Scan.array;
  WaveDataInformation & info = m_Scan.information;
  const std::size_t     time = m_Roles.time;
  if (!array.kinds.empty() && array.kinds[time] == AxisKind::Space)
  {
    info.notApplied.emplace_back("the spacing and origin of the time axis, which are lengths");
  }
  else if (!array.spacing.empty())
  {
    // Without a unit, a spacing of exactly 1 is what image formats hold when nobody set one.
    const bool        hasUnit = !array.hasTimeUnit.empty() && array.hasTimeUnit[time];
    const double      interval = array.spacing[time];
    const bool        isSet = interval > 0.0 && (interval != 1.0 || hasUnit || array.format == "array");
    const std::size_t axis = array.shape.size() - 1 - time;
    const double      sign = axis < 3 && array.directions[axis][axis] < 0.0 ? -1.0 : 1.0;
    info.samplingRate = isSet ? 1.0 / interval : 0.0;
    info.startTime = array.origin[time] * sign + 0.0;
  }
  else if (StartsWith(array.format, "text"))
  {
    const auto [first, step] = array.ticks[time];
    info.samplingRate = step != 0.0 ? 1.0 / step : 0.0;
    info.startTime = first * step;
    info.startSample = step != 0.0 ? 0.0 : first;
  }
}

void
WaveSource::PlanGains(bool undo)
{
  Gains &               gains = m_Scan.gains;
  WaveDataInformation & info = m_Scan.information;
  // Gives true for a gain that is to be undone.
  const auto settle = [&](const char * name, const std::vector<double> & values, bool fits) {
    const bool usable =
      fits && std::all_of(values.begin(), values.end(), [](double gain) { return gain >= 0.0 && std::isfinite(gain); });
    if (std::all_of(values.begin(), values.end(), [](double gain) { return gain == 1.0; }))
    {
      return false;
    }
    if (undo && !usable)
    {
      Refuse("The ",
             name,
             " of ",
             m_Scan.array->name,
             " cannot be undone: it has ",
             values.size(),
             " values for ",
             m_StoredDetectors,
             " traces of ",
             m_StoredSamples,
             " samples, or one that is negative or not finite.");
    }
    (undo ? info.applied : info.notApplied)
      .push_back(Text(name, undo ? " (undone)" : (usable ? " (left in the data; --gains undo removes it)" : "")));
    return undo;
  };
  if (!settle("overall gain", { gains.overall }, true))
  {
    gains.overall = 1.0;
  }
  if (!settle("element-dependent gain", gains.ofDetectors, gains.ofDetectors.size() == m_StoredDetectors))
  {
    gains.ofDetectors.clear();
  }
  const std::size_t count = gains.ofSamples.size();
  if (!settle("time gain compensation",
              gains.ofSamples,
              count == m_StoredSamples || count == m_StoredDetectors * m_StoredSamples))
  {
    gains.ofSamples.clear();
  }
}

void
WaveSource::PlanCarrier(const ReadingChoices & choices)
{
  Array &               array = *m_Scan.array;
  WaveDataInformation & info = m_Scan.information;
  if (choices.demodulation == 0.0)
  {
    return;
  }
  if (!array.imaginary)
  {
    Refuse("--demodulation is for IQ data, which are complex, but ", array.name, " holds real numbers.");
  }
  const double rate = choices.samplingRate != 0.0 ? choices.samplingRate : info.samplingRate;
  if (rate == 0.0)
  {
    Refuse("IQ data cannot be read without their own sampling rate. Give --sampling-rate, in MHz.");
  }
  info.upsampling = Carrier::Upsampling(choices.demodulation, rate);
  info.numberOfSamples *= info.upsampling;
  info.samplingRate *= static_cast<double>(info.upsampling);
  RequireMemoryForFrame(info.numberOfDetectors, info.numberOfSamples);
  m_Carrier.emplace(choices.demodulation, rate, m_StoredSamples);
  array.imaginary->firstAxisFastest = array.firstAxisFastest;
  m_Imaginary.emplace(*array.imaginary, m_Roles);
}

void
WaveSource::ReadStored(SinogramReader & reader, std::size_t measurement, std::size_t wavelength, float * values) const
{
  const double energy =
    m_Energies.empty() ? 1.0 : m_Energies[measurement * m_Scan.information.numberOfWavelengths + wavelength];
  if (!(energy > 0.0 && std::isfinite(energy)))
  {
    Refuse("The pulse of frame ",
           measurement / m_Scan.information.numberOfPoses,
           " at wavelength ",
           wavelength,
           " in ",
           m_Scan.array->name,
           " has the energy ",
           energy,
           ", so its sinogram cannot be divided by it. Choose other frames with --frame, or give --pulse-energy none.");
  }
  reader.Read(measurement, wavelength, values);
  const Gains & gains = m_Scan.gains;
  if (energy == 1.0 && gains.overall == 1.0 && gains.ofDetectors.empty() && gains.ofSamples.empty())
  {
    return;
  }
  for (std::size_t n = 0; n < m_StoredDetectors * m_StoredSamples; ++n)
  {
    const double gain = energy * gains.overall *
                        (gains.ofDetectors.empty() ? 1.0 : gains.ofDetectors[n / m_StoredSamples]) *
                        (gains.ofSamples.empty() ? 1.0 : gains.ofSamples[n % gains.ofSamples.size()]);
    values[n] = gain > 0.0 ? ToFloat(values[n] / gain) : 0.0F;
  }
}

void
WaveSource::Read(std::size_t frame, std::size_t wavelength, double startTime, float * traces)
{
  const WaveDataInformation & info = m_Scan.information;
  if (frame >= info.numberOfFrames || wavelength >= info.numberOfWavelengths)
  {
    Refuse("There is no frame ",
           frame,
           " at wavelength ",
           wavelength,
           ": ",
           m_Scan.array->name,
           " holds ",
           info.numberOfFrames,
           " and ",
           info.numberOfWavelengths,
           " of them, counted from 0.");
  }
  std::vector<float> real(m_Carrier ? m_StoredDetectors * m_StoredSamples : 0);
  std::vector<float> imaginary(real.size());
  for (std::size_t pose = 0; pose < info.numberOfPoses; ++pose)
  {
    const std::size_t measurement = frame * info.numberOfPoses + pose;
    float *           target = traces + pose * m_StoredDetectors * info.numberOfSamples;
    ReadStored(*m_Real, measurement, wavelength, m_Carrier ? real.data() : target);
    if (m_Carrier)
    {
      ReadStored(*m_Imaginary, measurement, wavelength, imaginary.data());
      m_Carrier->Restore(real.data(), imaginary.data(), m_StoredDetectors, startTime, target);
    }
  }
}
} // namespace itk::pat
