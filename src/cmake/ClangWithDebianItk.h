#pragma once

// Debian's ITK 5.2 has a generated header that knows only the GCC that built it, and stops any other compiler.
// Clang and clang-tidy are given this file first, which reads that header as GCC would.
#if defined(__clang__) && __has_include("itk_compiler_detection.h")
#  pragma clang diagnostic push
#  pragma clang diagnostic ignored "-Wbuiltin-macro-redefined"
#  pragma push_macro("__clang__")
#  pragma push_macro("__GNUC__")
#  undef __clang__
#  undef __GNUC__
#  define __GNUC__ 12
#  include "itk_compiler_detection.h"
#  pragma pop_macro("__GNUC__")
#  pragma pop_macro("__clang__")
#  pragma clang diagnostic pop
#endif
