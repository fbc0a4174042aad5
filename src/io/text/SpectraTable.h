// Extinction spectra in a table: a named column for each chromophore, beside its wavelengths or those of all.
#pragma once

#include "io/text/Table.h"
#include "itkChromophoreSpectra.h"

namespace itk::pat
{
/** It returns its warnings, which name the columns that it passes over. */
std::vector<std::string>
AddSpectraFromTable(const Table & table, ChromophoreSpectra & spectra);
} // namespace itk::pat
