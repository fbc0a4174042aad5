#include "Fuzz.h"
#include "FuzzFile.h"
#include "io/image/ImageHeaders.h"

#include <stdexcept>

void
Parse(std::string_view bytes)
{
  namespace fs = std::filesystem;
  const std::string path = AsFile(bytes, "a.mhd");
  for (const std::string & file : itk::pat::MetaHeader(path).DataFiles())
  {
    if (!fs::equivalent(fs::canonical(file).parent_path(), fs::path(path).parent_path()))
    {
      throw std::logic_error("A header led out of its folder.");
    }
  }
}
