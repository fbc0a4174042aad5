cmake_minimum_required(VERSION 3.21)
project(Photoacoustic LANGUAGES C CXX)

option(Photoacoustic_USE_VTK "Write VTK's XML formats" ON)

if(ITK_SOURCE_DIR)
  # Inside ITK's source tree, as a remote module.
  itk_module_impl()
  return()
endif()

find_package(ITK 5.2 REQUIRED COMPONENTS ITKCommon)
if(EXISTS "${ITK_CMAKE_DIR}/ITKModuleExternal.cmake")
  # Against an ITK build tree.
  list(APPEND CMAKE_MODULE_PATH "${ITK_CMAKE_DIR}")
  include(ITKModuleExternal)
else()
  include(src/cmake/Standalone.cmake)
endif()
