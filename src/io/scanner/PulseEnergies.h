// Which pulse energy belongs to which sinogram, and which ones the sinograms are divided by.
#pragma once

#include "io/scanner/ScannerFormats.h"

namespace itk::pat
{
/** IPASC states energies in J, and we in mJ. */
constexpr double MillijoulesPerJoule = 1e3;

/** Enters the file's energies in its information, whose counts must be known, and names them as applied or not. It
 * gives the energies to divide by, as [frame][wavelength]: those `given`, else the file's if that is `asked` or
 * usual for its format, else none. */
std::vector<double>
SettleEnergies(StoredScan & scan, std::optional<bool> asked, const std::vector<double> & given);
} // namespace itk::pat
