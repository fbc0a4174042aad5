cmake_minimum_required(VERSION 3.21)
project(Photoacoustic LANGUAGES C CXX)

option(Photoacoustic_USE_VTK "Use VTK's XML formats" ON)

# What ITK's macros hand to the wrapping and to other projects.
set(Photoacoustic_LIBRARIES Photoacoustic)

# In ITK's two ways to build, whoever links the module's static library must find VTK too.
if(Photoacoustic_USE_VTK AND (Photoacoustic_USE_IO OR NOT DEFINED Photoacoustic_USE_IO))
  find_package(VTK 9 REQUIRED COMPONENTS IOXML)
  set(Photoacoustic_EXPORT_CODE_BUILD "
if(NOT TARGET VTK::IOXML)
  find_package(VTK 9 REQUIRED COMPONENTS IOXML HINTS \"${VTK_DIR}\")
endif()")
  set(Photoacoustic_EXPORT_CODE_INSTALL "${Photoacoustic_EXPORT_CODE_BUILD}")
endif()

if(ITK_SOURCE_DIR)
  # Inside ITK's source tree, as a remote module.
  itk_module_impl()
  return()
endif()

find_package(ITK 5.2 REQUIRED COMPONENTS ITKCommon)

# ITK's package does not say whether it uses FFTW, but its header does.
find_file(Photoacoustic_ITK_CONFIGURE_HEADER itkConfigure.h PATHS ${ITK_INCLUDE_DIRS} NO_DEFAULT_PATH REQUIRED)
file(STRINGS "${Photoacoustic_ITK_CONFIGURE_HEADER}" fftw_defines REGEX "^#define ITK_USE_FFTW[FD]")
if(fftw_defines)
  set(ITK_USE_FFTWF ON)
endif()

if(EXISTS "${ITK_CMAKE_DIR}/ITKModuleExternal.cmake" AND NOT SKBUILD)
  # Against an ITK build tree.
  if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD LESS 17)
    set(CMAKE_CXX_STANDARD 17)
  endif()
  list(APPEND CMAKE_MODULE_PATH "${ITK_CMAKE_DIR}")
  include(ITKModuleExternal)
else()
  include(src/cmake/Standalone.cmake)
endif()
