// Decides between radial sums and Fourier transforms.
#pragma once

#include "fourier/FourierLayout.h"

namespace itk::pat
{
/** The layout of the transforms if they are asked for, or give the same image sooner than radial sums with tables of
 * this step. It refuses, with the reason, where they are asked for and cannot serve. */
std::optional<FourierLayout>
ChooseFourier(const Recording & recording, const RadialSource & source, const Grid & grid, double tableStep);
} // namespace itk::pat
