if(NOT Photoacoustic_STANDALONE)
  # ITK's own builds may hide what is private, so they get the tests that use only public classes.
  foreach(example generator stages volume)
    add_executable(PhotoacousticExample-${example} ../examples/${example}.cxx)
    target_link_libraries(PhotoacousticExample-${example} PRIVATE Photoacoustic)
    add_test(NAME PhotoacousticExample-${example} COMMAND PhotoacousticExample-${example})
  endforeach()
  return()
endif()

find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)
include(GoogleTest)

# These reach into src/, which programs outside the project cannot.
function(photoacoustic_add_internal kind name)
  cmake_language(CALL add_${kind} ${name} ${ARGN})
  target_include_directories(${name} PRIVATE "${Photoacoustic_SOURCE_DIR}/src")
  target_link_libraries(${name} PRIVATE Photoacoustic "${Photoacoustic_hwy_LIBRARY}")
endfunction()

# Python's bytecode is kept out of the sources. Idle threads of NumPy's BLAS would spin beside the product's.
set(python_environment "PYTHONPYCACHEPREFIX=${PROJECT_BINARY_DIR}/pycache" OPENBLAS_NUM_THREADS=1)

# Python takes a second to import what a suite needs. So the files are dealt out to one run of pytest for each core, and
# these long runs start first. Further arguments go to pytest.
function(photoacoustic_add_suites name files)
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  set(run 0)
  foreach(file ${files})
    math(EXPR run "${run} % ${cores} + 1")
    list(APPEND files_of_${run} "${file}")
  endforeach()
  foreach(run RANGE 1 ${cores})
    if(files_of_${run})
      add_test(NAME ${name}/${run} COMMAND "${Python_EXECUTABLE}" -m pytest -q -p no:cacheprovider ${ARGN} ${files_of_${run}})
      list(LENGTH files_of_${run} cost)
      set_tests_properties(${name}/${run} PROPERTIES COST ${cost}
        ENVIRONMENT "ITKPAT=$<TARGET_FILE:itkpat>;PYTHONPATH=${PROJECT_BINARY_DIR}/python;${python_environment}")
    endif()
  endforeach()
endfunction()

# The work is in the library, so what only calls it is not optimised, and starts from one of two precompiled headers.
file(CONFIGURE OUTPUT Empty.cxx CONTENT "")
foreach(kind Itk Gtest)
  add_library(Photoacoustic${kind}Header OBJECT "${CMAKE_CURRENT_BINARY_DIR}/Empty.cxx")
  target_link_libraries(Photoacoustic${kind}Header PRIVATE Photoacoustic)
  target_compile_options(Photoacoustic${kind}Header PRIVATE -O0)
  target_precompile_headers(Photoacoustic${kind}Header PRIVATE <itkImageToImageFilter.h> <filesystem> <random>)
endforeach()
target_link_libraries(PhotoacousticGtestHeader PRIVATE GTest::gtest)
target_precompile_headers(PhotoacousticGtestHeader PRIVATE <gtest/gtest.h>)

function(photoacoustic_start_from kind)
  foreach(target ${ARGN})
    target_compile_options(${target} PRIVATE -O0)
    target_precompile_headers(${target} REUSE_FROM Photoacoustic${kind}Header)
  endforeach()
endfunction()

# The closed forms, which do not link the product.
file(GLOB references CONFIGURE_DEPENDS reference/*.cxx)
add_library(PhotoacousticReferences STATIC ${references})
target_include_directories(PhotoacousticReferences SYSTEM PRIVATE "${Photoacoustic_fftw3_INCLUDE_DIR}")
target_link_libraries(PhotoacousticReferences PRIVATE "${Photoacoustic_fftw3_LIBRARY}")
photoacoustic_batch(PhotoacousticReferences)

# A test that needs the readers, the writers or VTK says so in a line that begins with "// Needs IO".
file(GLOB tests CONFIGURE_DEPENDS *Test.cxx)
if(Photoacoustic_USE_IO AND Photoacoustic_USE_VTK)
  add_subdirectory("${Photoacoustic_SOURCE_DIR}/examples" examples)
  get_directory_property(examples DIRECTORY "${Photoacoustic_SOURCE_DIR}/examples" BUILDSYSTEM_TARGETS)
  photoacoustic_start_from(Itk ${examples})
else()
  foreach(test ${tests})
    file(STRINGS "${test}" needs_io REGEX "^// Needs IO")
    if(needs_io)
      list(REMOVE_ITEM tests "${test}")
    endif()
  endforeach()
endif()
photoacoustic_add_internal(executable PhotoacousticTests ${tests})
target_link_libraries(PhotoacousticTests PRIVATE PhotoacousticReferences GTest::gtest_main)
target_compile_definitions(PhotoacousticTests PRIVATE "PHOTOACOUSTIC_TEST_DIR=\"${CMAKE_CURRENT_SOURCE_DIR}\"")
photoacoustic_start_from(Gtest PhotoacousticTests)
photoacoustic_batch(PhotoacousticTests)
gtest_discover_tests(PhotoacousticTests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

add_library(PhotoacousticPlainLoop SHARED benchmark/PlainLoop.cxx)
target_compile_options(PhotoacousticPlainLoop PRIVATE -O3 -march=native -ffast-math)
set_target_properties(PhotoacousticPlainLoop PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
photoacoustic_add_internal(executable itkpat-benchmark benchmark/Kernels.cxx)
target_link_libraries(itkpat-benchmark PRIVATE benchmark::benchmark PhotoacousticPlainLoop)

if(Photoacoustic_USE_IO)
  add_executable(itkpat-stack benchmark/Stack.cxx)
  target_link_libraries(itkpat-stack PRIVATE Photoacoustic)

  # The fuzz targets are always compiled, so that they do not decay.
  file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cxx)
  photoacoustic_add_internal(library PhotoacousticFuzzTargets OBJECT ${fuzz_sources})
  photoacoustic_start_from(Itk PhotoacousticFuzzTargets)

  # Python_EXECUTABLE needs the packages of test/requirements.txt.
  find_package(Python REQUIRED COMPONENTS Interpreter)

  set(scans "${CMAKE_CURRENT_BINARY_DIR}/fullwave")
  add_custom_command(OUTPUT "${scans}/organs.txt" DEPENDS fullwave.py exact.py
    COMMAND "${CMAKE_COMMAND}" -E env ${python_environment} "${Python_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/fullwave.py" "${scans}"
    VERBATIM)
  target_sources(PhotoacousticTests PRIVATE "${scans}/organs.txt")
  set_source_files_properties(FullWaveTest.cxx PROPERTIES COMPILE_DEFINITIONS "PHOTOACOUSTIC_FULL_WAVE_DIR=\"${scans}\"")

  file(GLOB suites CONFIGURE_DEPENDS cli/test_*.py)
  photoacoustic_add_suites(cli "${suites}")
  if(Photoacoustic_BUILD_PYTHON)
    file(GLOB suites CONFIGURE_DEPENDS python/test_*.py)
    photoacoustic_add_suites(python "${suites}")
    photoacoustic_add_suites(readme "${CMAKE_CURRENT_SOURCE_DIR}/test_readme.py")
    set_tests_properties(readme/1 PROPERTIES RUN_SERIAL ON) # it calls scripts/demo, which builds
  endif()
endif()

add_subdirectory(release)

# Each public header must compile as the first of ours that a program includes; in scripts/toolchain, the first of all.
file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${Photoacoustic_SOURCE_DIR}/include" "${Photoacoustic_SOURCE_DIR}/include/*.h")
add_library(PhotoacousticHeadersAlone OBJECT)
target_link_libraries(PhotoacousticHeadersAlone PRIVATE Photoacoustic)
photoacoustic_start_from(Itk PhotoacousticHeadersAlone)
foreach(header ${headers})
  file(CONFIGURE OUTPUT alone/${header}.cxx CONTENT "#include \"${header}\"\n")
  target_sources(PhotoacousticHeadersAlone PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/alone/${header}.cxx")
endforeach()
