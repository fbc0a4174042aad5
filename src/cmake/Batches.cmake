# Most of a source's time to compile goes into headers and templates that its neighbours need too. So the sources of a
# folder are compiled as one text, and no two of them may define the same name, even in an unnamed namespace.
set(Photoacoustic_COMPILE_ALONE "" CACHE STRING
  "A regular expression for the sources to compile one by one, such as src/command while you edit there; . for all")
mark_as_advanced(Photoacoustic_COMPILE_ALONE)

# Gives a target one batch for each folder. CMake itself leaves out a source that has definitions of its own.
function(photoacoustic_batch target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage) # it takes a source in a batch for a header
  endif()
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cxx$")
  foreach(source ${sources})
    get_filename_component(path "${source}" ABSOLUTE)
    file(RELATIVE_PATH name "${Photoacoustic_SOURCE_DIR}" "${path}")
    # Highway's sources include themselves, and a plain enum spills its names, as does a test's use of the private namespace.
    file(STRINGS "${path}" unsociable REGEX "^(#include <hwy/foreach_target.h>|enum [A-Z]|using namespace itk::pat)")
    if(unsociable OR (Photoacoustic_COMPILE_ALONE AND name MATCHES "${Photoacoustic_COMPILE_ALONE}"))
      continue()
    endif()
    get_filename_component(folder "${name}" DIRECTORY)
    string(MAKE_C_IDENTIFIER "${folder}" batch)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${batch})
  endforeach()
endfunction()
