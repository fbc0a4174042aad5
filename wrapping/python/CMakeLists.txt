# The pip package. Under pip it is installed; else it is laid out in the build's python folder, for the tests.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(PhotoacousticPython NB_SUPPRESS_WARNINGS NB_DOMAIN itkpat Module.cxx)
target_link_libraries(PhotoacousticPython PRIVATE Photoacoustic)
set_target_properties(PhotoacousticPython PROPERTIES OUTPUT_NAME _core)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # PyPI's itk brings another version of the same templates into the process.
  target_link_options(PhotoacousticPython PRIVATE LINKER:--exclude-libs,ALL)
endif()

if(SKBUILD)
  install(TARGETS PhotoacousticPython LIBRARY DESTINATION itkpat)
  install(TARGETS ${Photoacoustic_PROGRAMS} RUNTIME DESTINATION "${SKBUILD_SCRIPTS_DIR}")
else()
  if(TARGET nanobind-static)
    set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
  set(package "${PROJECT_BINARY_DIR}/python/itkpat")
  set_target_properties(PhotoacousticPython PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}")
  file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/itkpat" itkpat/*.*)
  file(MAKE_DIRECTORY "${package}")
  foreach(name ${files})
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/itkpat/${name}" "${package}/${name}" SYMBOLIC COPY_ON_ERROR)
  endforeach()
endif()
