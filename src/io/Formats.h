// Opens an array in a file of any format. Formats.cxx has the table of those.
#pragma once

#include "io/array/Array.h"
#include "io/array/Datasets.h"
#include "io/text/Table.h"

#include <functional>

namespace itk::pat
{
/** How to find the array in a file. */
struct ArrayRequest
{
  std::string dataset{}; /**< Within an HDF5, MAT or VTK file; by default the only plausible one. */

  /** Of a file of bare numbers, which is read as such if the type is given. */
  std::string   rawType{};
  Sizes         rawShape{};
  std::uint64_t rawOffset = 0;

  /** Says whether an array of this shape may be the one that is wanted. By default any matrix with long sides may. */
  std::function<bool(const Sizes &)> plausible{};

  const char * datasetOption = "--dataset"; /**< For messages. */

  bool keepRamps = false; /**< In a table, a first row or column that rises evenly is data. */

  bool allowComplex = false; /**< Then a complex array is preferred to a real one; else it is refused. */
};

/** A way to store arrays. */
struct ArrayFormat
{
  /** Judges by the file's first bytes where the format has a signature, else by its extension. */
  bool (*recognises)(const std::string & path, std::string_view start);
  ArrayPointer (*open)(const std::string & path, const ArrayRequest & request);
  bool hasDatasets = false; /**< It holds several arrays, by name. */
  bool marksOne = false;    /**< It says which of them is meant. */
};

/** Null for a file that can only be text. It refuses a file whose extension promises a signature in vain. */
const ArrayFormat *
Identify(const std::string & path);

ArrayPointer
OpenArray(const std::string & path, const ArrayRequest & request = {});

/** The grid of an array's last axes, as far as its file gives one. */
Grid
GridOfImages(const Array & array, unsigned dimension);

/** The name that was asked for, in the file's spelling, or the only plausible one. Else it lists the candidates. */
std::string
ChooseDataset(const Datasets & datasets, const ArrayRequest & request, const std::string & path);

/** MATLAB's "s.a" and HDF5's "/s/a" are both "s/a". */
std::string
CanonicalDataset(std::string name);

/** Bare numbers, as the request describes them. */
ArrayPointer
OpenRaw(const std::string & path, const ArrayRequest & request);

/** Also for MAT files of version 7.3. */
ArrayPointer
OpenHdf5(const std::string & path, const ArrayRequest & request);

ArrayPointer
OpenMat(const std::string & path, const ArrayRequest & request);

/** A table as a matrix, without its labels, numbering and times. */
ArrayPointer
OpenTable(Table table, bool keepRamps = false);
} // namespace itk::pat
