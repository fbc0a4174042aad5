// A stored scan as a stack of sinograms: it settles what each axis means, and applies what the file says of its values.
#pragma once

#include "io/scanner/ScannerFormats.h"
#include "io/scanner/SinogramReader.h"
#include "itkDetectorLayout.h"
#include "trace/Carrier.h"

namespace itk::pat
{
/** The detectors and the field of view that a file gives. */
DetectorLayout::Pointer
LayoutOf(const WaveDataInformation & information);

/** The dimension of a file's images: by its wave model if it states one, else by its layout. */
unsigned
ImpliedDimension(const WaveDataInformation & information);

/** What the user says of a scan. A number that is not given is 0. */
struct ReadingChoices
{
  AxisHints           axes{};
  double              demodulation = 0.0;
  double              samplingRate = 0.0;
  std::optional<bool> joinPoses{};
  bool                undoGains = false;
  std::optional<bool> divideByEnergy = false; /**< None: if the scanner's own software does. */
  std::vector<double> energies{};             /**< To divide by, in place of the file's. */
};

class WaveSource
{
public:
  WaveSource(StoredScan scan, const ReadingChoices & choices);

  [[nodiscard]] const WaveDataInformation &
  Information() const
  {
    return m_Scan.information;
  }

  /** One sinogram, as [detector][time]. The carrier of IQ data needs the time of the first sample. */
  void
  Read(std::size_t frame, std::size_t wavelength, double startTime, float * traces);

private:
  void
  DescribeShape();

  /** What the file says of its time axis. */
  void
  DescribeSampling();

  /** Names the gains, and keeps only those that are to be undone. */
  void
  PlanGains(bool undo);

  void
  PlanCarrier(const ReadingChoices & choices);

  /** One part of a sinogram as it is stored, less its gains and its pulse's energy. */
  void
  ReadStored(SinogramReader & reader, std::size_t measurement, std::size_t wavelength, float * values) const;

  StoredScan  m_Scan;
  AxisRoles   m_Roles;
  std::size_t m_StoredDetectors = 0;
  std::size_t m_StoredSamples = 0;

  std::vector<double> m_Energies; /**< To divide by, as [measurement][wavelength]; or none. */

  std::optional<SinogramReader> m_Real;
  std::optional<SinogramReader> m_Imaginary;
  std::optional<Carrier>        m_Carrier;
};
} // namespace itk::pat
