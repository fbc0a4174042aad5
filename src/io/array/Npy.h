#pragma once

#include "io/array/Array.h"

#include <string_view>

namespace itk::pat
{
constexpr std::string_view NpyMagic = "\x93NUMPY";

struct NpyHeader
{
  NumberType  type;
  Sizes       shape;
  bool        fortranOrder;
  std::size_t dataOffset;
};

/** Reads the header at the start of a .npy file's bytes. */
NpyHeader
ParseNpyHeader(std::string_view bytes, const std::string & name);

/** The header for floats (4 bytes) or doubles (8) in row-major order. */
std::string
MakeNpyHeader(const Sizes & shape, std::size_t bytesPerValue);
} // namespace itk::pat
