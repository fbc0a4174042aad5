// What iThera's files and PATATO's, which are made from those, have in common.
#pragma once

#include "itkWaveDataFileReader.h"

namespace itk::pat
{
/** Takes a response whose zero of time is its middle sample, or says in `information` why it cannot be used. `where`
 * names it, and `samples` is the length of a trace. */
void
TakeImpulseResponse(std::vector<double>   response,
                    const std::string &   where,
                    std::size_t           samples,
                    WaveDataInformation & information);

/** What was logged for each pulse, as [frame][wavelength], with NaN for what was not. */
struct PulseLog
{
  std::vector<double> energies;
  std::vector<double> otherEnergies; /**< Under their other name; they serve if no pulse has the first. */
  std::vector<double> temperatures;
  std::vector<double> slices;
  std::vector<double> wavelengths{};
  std::vector<double> places{}; /**< In the file of traces, counted in pulses. */
};

/** Also sets the wave model, so it needs the detectors. */
void
TakePulses(PulseLog log, std::size_t frames, std::size_t wavelengths, WaveDataInformation & information);

/** Keeps the mean of temperatures in degrees Celsius, if water is liquid at that, and the sound speed that it has. */
void
TakeTemperature(const std::vector<double> & temperatures, WaveDataInformation & information);
} // namespace itk::pat
