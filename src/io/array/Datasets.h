// What a file with several named arrays holds.
#pragma once

#include "io/array/Array.h"

#include <map>

namespace itk::pat
{
struct DatasetEntry
{
  Sizes       shape;
  bool        isComplex = false;
  bool        isMask = false; /**< Of truth values. It is chosen only by name, or if there is no matrix of numbers. */
  std::string object{};       /**< If not empty, equal for all the names of one array. */
};

using Datasets = std::map<std::string, DatasetEntry>;
} // namespace itk::pat
