// For the parsers that read files: the bytes as a file in a folder of its own, and a look at the array that results.
#pragma once

#include "io/array/Array.h"
#include "io/file/Scratch.h"

#include <string_view>

/** The folder also holds the small files "0.raw" and "1.raw", for a header to name. */
inline std::string
AsFile(std::string_view bytes, const char * name)
{
  struct Folder
  {
    Folder()
    {
      std::filesystem::create_directory(path);
      std::ofstream(path / "0.raw") << "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16";
      std::ofstream(path / "1.raw") << "a line\n0123456789abcdef";
    }
    ~Folder()
    {
      std::error_code ignored;
      std::filesystem::remove_all(path, ignored);
    }
    std::filesystem::path path = itk::pat::TemporaryName("");
  };
  static const Folder folder;
  std::filesystem::remove(folder.path / name); // to overwrite it would wait for the disk
  std::ofstream(folder.path / name, std::ios::binary) << bytes;
  return (folder.path / name).string();
}

/** Reads all of it, and then its first and last frame. */
inline void
ReadThrough(itk::pat::Array & array)
{
  std::vector<double> values = array.ReadAll();
  itk::pat::Sizes     first(array.shape.size());
  itk::pat::Sizes     size = array.shape;
  size[0] = 1;
  (array.imaginary ? *array.imaginary : array).Read(first, size, values.data());
  first[0] = array.shape[0] - 1;
  array.Read(first, size, values.data());
}
