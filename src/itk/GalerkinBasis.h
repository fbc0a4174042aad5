// The basis that the one-step Galerkin filter takes when it is given none.
#pragma once

#include "itkKaiserBesselBasis.h"
#include "itkPhotoacousticEnums.h"
#include "itkPhotoacousticGrid.h"

namespace itk::pat
{
/** The wide one; but the narrow one where a direct solve would be too large for that. */
KaiserBesselBasis::Pointer
DefaultGalerkinBasis(const Grid & grid, PhotoacousticEnums::Solver solver);
} // namespace itk::pat
