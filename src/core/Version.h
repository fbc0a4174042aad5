#pragma once

namespace itk::pat
{
/** Of the module. Its source is a file of its own, so that a new version recompiles nothing else. */
const char *
Version();
} // namespace itk::pat
