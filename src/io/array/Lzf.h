// LZF, the compression that h5py brings along and that the HDF5 library lacks.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace itk::pat
{
/** Nothing if the bytes are damaged. The result is at most 88 times as long. */
std::optional<std::string>
UnpackLzf(std::string_view packed);
} // namespace itk::pat
