cmake_minimum_required(VERSION 3.21)
project(PhotoacousticExamples LANGUAGES C CXX)

if(NOT TARGET Photoacoustic::Photoacoustic)
  find_package(Photoacoustic REQUIRED)
  enable_testing()
endif()

# Each checks itself without arguments, but for the series, which takes the scan that example-scanner makes up.
set(arguments_of_series scan.hdf5 series.nrrd)
foreach(example generator oxygen paper pipeline scanner segment series stages volume)
  add_executable(example-${example} ${example}.cxx)
  target_link_libraries(example-${example} PRIVATE Photoacoustic::Photoacoustic)
  add_test(NAME Example.${example} COMMAND example-${example} ${arguments_of_${example}})
  set_tests_properties(Example.${example} PROPERTIES LABELS example)
endforeach()
set_tests_properties(Example.scanner PROPERTIES FIXTURES_SETUP made_up_scan)
set_tests_properties(Example.series PROPERTIES FIXTURES_REQUIRED made_up_scan)

find_package(ITK REQUIRED COMPONENTS ITKImageStatistics ITKThresholding)
target_include_directories(example-segment SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_link_libraries(example-segment PRIVATE ${ITK_LIBRARIES})
