include(cmake/Batches.cmake)

# One list of sources serves all three ways to build.
set(topics acquisition basis calibrate core fourier gram itk medium method phantom prepare radial regularize spectral surface trace wave)
if(Photoacoustic_USE_IO)
  list(APPEND topics io command)
endif()
list(TRANSFORM topics APPEND "/*.cxx")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${topics})

if(Photoacoustic_STANDALONE)
  add_library(Photoacoustic ${sources})
  include(GenerateExportHeader)
  generate_export_header(Photoacoustic EXPORT_MACRO_NAME Photoacoustic_EXPORT EXPORT_FILE_NAME include/PhotoacousticExport.h)
  set_target_properties(Photoacoustic PROPERTIES POSITION_INDEPENDENT_CODE ON VERSION ${Photoacoustic_VERSION} SOVERSION 0)

  find_package(ITK REQUIRED COMPONENTS ${Photoacoustic_ITK_PUBLIC})
  target_link_libraries(Photoacoustic PUBLIC ${ITK_LIBRARIES})
  target_include_directories(Photoacoustic SYSTEM PUBLIC "$<BUILD_INTERFACE:${ITK_INCLUDE_DIRS}>")
  target_include_directories(Photoacoustic PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/Photoacoustic>")
  find_package(ITK REQUIRED COMPONENTS ${Photoacoustic_ITK_PRIVATE})
  target_link_libraries(Photoacoustic PRIVATE ${ITK_LIBRARIES})
  target_include_directories(Photoacoustic SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
  set(link_privately PRIVATE)
else()
  itk_module_add_library(Photoacoustic ${sources})
  set(link_privately LINK_PRIVATE) # ITK's macros use this spelling, and one target takes only one
endif()
add_library(Photoacoustic::Photoacoustic ALIAS Photoacoustic)
photoacoustic_batch(Photoacoustic)

target_compile_features(Photoacoustic PUBLIC cxx_std_17)
target_include_directories(Photoacoustic PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
set_source_files_properties(core/Version.cxx PROPERTIES COMPILE_DEFINITIONS "PHOTOACOUSTIC_VERSION=\"${Photoacoustic_VERSION}\"")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # The hot loops agree with each other only if the compiler rounds their distances as written.
  target_compile_options(Photoacoustic PRIVATE -Wall -Wextra -fno-math-errno -fno-trapping-math -ffp-contract=off)
endif()

# Links a library by its path, which an installed package can repeat without further searching.
function(photoacoustic_link name header package)
  find_path(Photoacoustic_${name}_INCLUDE_DIR ${header})
  find_library(Photoacoustic_${name}_LIBRARY ${name})
  if(NOT Photoacoustic_${name}_INCLUDE_DIR OR NOT Photoacoustic_${name}_LIBRARY)
    message(FATAL_ERROR "${name} was not found. On Debian and Ubuntu, install ${package}.")
  endif()
  mark_as_advanced(Photoacoustic_${name}_INCLUDE_DIR Photoacoustic_${name}_LIBRARY)
  target_include_directories(Photoacoustic SYSTEM PRIVATE "${Photoacoustic_${name}_INCLUDE_DIR}")
  target_link_libraries(Photoacoustic ${link_privately} "${Photoacoustic_${name}_LIBRARY}")
endfunction()
photoacoustic_link(fftw3 fftw3.h libfftw3-dev)
photoacoustic_link(fftw3f fftw3.h libfftw3-dev)
file(STRINGS "${Photoacoustic_fftw3_INCLUDE_DIR}/fftw3.h" tells_threads REGEX "planner_nthreads") # from FFTW 3.3.9 on
if(NOT tells_threads STREQUAL "")
  set_source_files_properties(itk/ItkServices.cxx PROPERTIES COMPILE_DEFINITIONS PHOTOACOUSTIC_FFTW_TELLS_THREADS)
endif()
photoacoustic_link(hwy hwy/highway.h libhwy-dev)

if(Photoacoustic_USE_IO)
  photoacoustic_link(bz2 bzlib.h libbz2-dev)
  photoacoustic_link(expat expat.h libexpat1-dev)
  photoacoustic_link(matio matio.h libmatio-dev)
  if(Photoacoustic_USE_VTK)
    target_link_libraries(Photoacoustic ${link_privately} VTK::IOXML)
    set_source_files_properties(io/image/VtkFiles.cxx PROPERTIES COMPILE_DEFINITIONS PHOTOACOUSTIC_USE_VTK)
  endif()
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options($<$<CONFIG:Release>:-O1>) # the front ends only parse words, and CLI11 is slow to optimise
  endif()
  add_subdirectory(cli)
  add_subdirectory(slicer)
  if(NOT Photoacoustic_STANDALONE)
    install(TARGETS ${Photoacoustic_PROGRAMS} RUNTIME DESTINATION "${ITK_INSTALL_RUNTIME_DIR}" COMPONENT Runtime)
  endif()
endif()
