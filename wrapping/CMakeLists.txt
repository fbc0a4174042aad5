# ITK's own wrapping. Its module macros enter this folder when ITK_WRAP_PYTHON is on.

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
  itkShiftInvariantBasis
  itkTransducerModel
  itkRegularization
  itkAnalyticPhantom
  itkOutputGridImageFilter
  itkWaveDataToImageFilter)
itk_auto_load_submodules()
itk_end_wrap_module()
