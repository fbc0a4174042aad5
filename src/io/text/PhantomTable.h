#pragma once

#include "io/text/Table.h"
#include "itkAnalyticPhantom.h"

namespace itk::pat
{
/** True if a table lists sources, rather than being an image itself. */
bool
IsPhantomTable(const Table & table);

AnalyticPhantom::Pointer
PhantomFromTable(const Table & table);
} // namespace itk::pat
