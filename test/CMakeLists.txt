find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)
include(GoogleTest)

# These reach into src/, which programs outside the project cannot.
function(photoacoustic_add_internal kind name)
  cmake_language(CALL add_${kind} ${name} ${ARGN})
  target_include_directories(${name} PRIVATE "${Photoacoustic_SOURCE_DIR}/src")
  target_link_libraries(${name} PRIVATE Photoacoustic "${Photoacoustic_hwy_LIBRARY}")
endfunction()

set(tests Basis Geometry Kernel Pipeline RightHandSide Simulator Theorem)
if(Photoacoustic_USE_IO AND Photoacoustic_USE_VTK)
  list(APPEND tests File)
  add_subdirectory("${Photoacoustic_SOURCE_DIR}/examples" examples)
endif()
list(TRANSFORM tests APPEND Test.cxx)
photoacoustic_add_internal(executable PhotoacousticTests ${tests})
target_link_libraries(PhotoacousticTests PRIVATE GTest::gtest_main)
target_compile_definitions(PhotoacousticTests PRIVATE "PHOTOACOUSTIC_TEST_DIR=\"${CMAKE_CURRENT_SOURCE_DIR}\"")
target_compile_options(PhotoacousticTests PRIVATE -O1) # the work is in the library, and this halves the time to compile
gtest_discover_tests(PhotoacousticTests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

photoacoustic_add_internal(executable itkpat-benchmark benchmark/Kernels.cxx benchmark/PlainLoop.cxx)
target_link_libraries(itkpat-benchmark PRIVATE benchmark::benchmark)
set_source_files_properties(benchmark/PlainLoop.cxx PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-ffast-math")

if(Photoacoustic_USE_IO)
  # The fuzz targets are always compiled, so that they do not decay.
  file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cxx)
  photoacoustic_add_internal(library PhotoacousticFuzzTargets OBJECT ${fuzz_sources})

  set(Photoacoustic_TEST_PYTHON python3 CACHE STRING "A Python with the packages of test/requirements.txt")
  file(GLOB suites CONFIGURE_DEPENDS cli/test_*.py)
  foreach(suite ${suites})
    cmake_path(GET suite STEM name)
    add_test(NAME CommandLine.${name} COMMAND "${Photoacoustic_TEST_PYTHON}" -B -m pytest -q -p no:cacheprovider "${suite}")
    set_tests_properties(CommandLine.${name} PROPERTIES ENVIRONMENT "ITKPAT=$<TARGET_FILE:itkpat>")
  endforeach()
endif()
