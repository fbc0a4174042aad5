// Extinction spectra in a table: a column of wavelengths, and a named column for each chromophore.
#pragma once

#include "io/text/Table.h"
#include "itkChromophoreSpectra.h"

namespace itk::pat
{
void
AddSpectraFromTable(const Table & table, ChromophoreSpectra & spectra);
} // namespace itk::pat
