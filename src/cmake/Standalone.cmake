# The build against an installed ITK, which lacks the module macros.
option(Photoacoustic_BUILD_TESTING "Build the tests, the examples and the benchmarks" OFF)
option(Photoacoustic_BUILD_FUZZERS "Build the libFuzzer targets" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_CXX_STANDARD 17)
  set(CMAKE_CXX_EXTENSIONS OFF)
endif()

# ITK's package does not say whether it uses FFTW, but its header does.
find_file(Photoacoustic_ITK_CONFIGURE_HEADER itkConfigure.h PATHS ${ITK_INCLUDE_DIRS} NO_DEFAULT_PATH REQUIRED)
file(STRINGS "${Photoacoustic_ITK_CONFIGURE_HEADER}" fftw_defines REGEX "^#define ITK_USE_FFTW[FD]")
if(fftw_defines)
  set(ITK_USE_FFTWF ON)
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND ITK_VERSION VERSION_LESS 5.3)
  add_compile_options("SHELL:-include \"${CMAKE_CURRENT_LIST_DIR}/ClangWithDebianItk.h\"")
endif()

set(Photoacoustic_STANDALONE ON)
include("${PROJECT_SOURCE_DIR}/itk-module.cmake")
include(GNUInstallDirs)
add_subdirectory(src)
include("${CMAKE_CURRENT_LIST_DIR}/Install.cmake")

if(Photoacoustic_BUILD_TESTING)
  enable_testing()
  add_subdirectory(test)
endif()
if(Photoacoustic_BUILD_FUZZERS)
  add_subdirectory(test/fuzz)
endif()
