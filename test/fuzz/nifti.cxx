#include "io/image/Nifti.h"
#include "Fuzz.h"
#include "FuzzFile.h"

void
Parse(std::string_view bytes)
{
  ReadThrough(*itk::pat::OpenNifti(AsFile(bytes, "a.nii")));
}
