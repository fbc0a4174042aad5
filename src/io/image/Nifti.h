// NIfTI-1 and NIfTI-2. ITK's reader is not used: it turns NaN and infinity into 0, fills up a file that is cut short,
// and passes over the start time. Both it and the library below it lack version 2.
#pragma once

#include "io/array/Array.h"

namespace itk::pat
{
/** True for a header of NIfTI's forerunner, Analyze. OpenNifti() reads its pixels, but not its orientation. */
bool
IsAnalyze(const std::string & path);

ArrayPointer
OpenNifti(const std::string & path);

/** To the bytes of a .nii file that was just written: of version 1, in this machine's byte order, with no extensions.
 */
void
AddNiftiComment(std::string & file, const std::string & comment);
} // namespace itk::pat
