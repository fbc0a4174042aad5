// From the options to the look of a PNG.
#pragma once

#include "command/CommandContext.h"
#include "itkDetectorGeometry.h"

namespace itk::pat
{
/** It warns of a flag that has nothing to act on. */
PictureStyle
ChoosePictureStyle(CommandContext & context, const DetectorGeometry & geometry, const Grid & grid);
} // namespace itk::pat
