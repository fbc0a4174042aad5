// From a writer's settings to the look of its picture, and which way is down in it.
#pragma once

#include "io/image/Picture.h"
#include "itkPictureWriter.h"

namespace itk::pat
{
/** It refuses settings that are out of range. */
PictureStyle
StyleOf(const PictureSettings & settings, const Grid & grid);
} // namespace itk::pat
