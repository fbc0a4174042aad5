# ITK's own wrapping. Its module macros enter this folder when ITK_WRAP_PYTHON is on.

# ITK 5.2 and 5.3 have CastXML parse as C++11 and C++14, whatever the standard of the build.
foreach(standard 11 14)
  foreach(kind STANDARD EXTENSION)
    set(CMAKE_CXX${standard}_${kind}_COMPILE_OPTION ${CMAKE_CXX17_${kind}_COMPILE_OPTION})
  endforeach()
endforeach()

# CastXML takes GCC's macros, and so sees the standard library use a feature that it has off itself.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  string(APPEND CMAKE_CXX_FLAGS " -fno-sized-deallocation")
endif()

# Wraps a filter for each real pixel type, and for each pair of input and output dimensions such as "2,3".
macro(photoacoustic_wrap_filter class)
  itk_wrap_class("itk::${class}" POINTER)
  foreach(pair ${ARGN})
    string(REPLACE "," ";" dimensions ${pair})
    list(GET dimensions 0 from)
    list(GET dimensions 1 to)
    if(from IN_LIST ITK_WRAP_IMAGE_DIMS AND to IN_LIST ITK_WRAP_IMAGE_DIMS)
      foreach(t ${WRAP_ITK_REAL})
        itk_wrap_template("${ITKM_I${t}${from}}${ITKM_I${t}${to}}" "${ITKT_I${t}${from}}, ${ITKT_I${t}${to}}")
      endforeach()
    endif()
  endforeach()
  itk_end_wrap_class()
endmacro()

itk_wrap_module(Photoacoustic)
set(WRAPPER_SUBMODULE_ORDER
  itkPhotoacousticEnums
  itkDetectorGeometry
  itkAcousticMedium
  itkShiftInvariantBasis
  itkTransducerModel
  itkPhotoacousticScan
  itkRegularization
  itkChromophoreSpectra
  itkAnalyticPhantom
  itkWaveDataCalculator
  itkOutputGridImageFilter
  itkWaveDataToImageFilter
  itkWaveDataReconstructionImageFilter
  itkWaveDataPreparationImageFilter
  itkPictureWriter
  itkIncrementalStackWriter)
itk_auto_load_submodules()
itk_end_wrap_module()
