cmake_minimum_required(VERSION 3.21)
project(PhotoacousticExamples LANGUAGES C CXX)

if(NOT TARGET Photoacoustic::Photoacoustic)
  find_package(Photoacoustic REQUIRED)
  enable_testing()
endif()

foreach(example generator oxygen paper pipeline scanner segment series stages volume)
  add_executable(example-${example} ${example}.cxx)
  target_link_libraries(example-${example} PRIVATE Photoacoustic::Photoacoustic)
  add_test(NAME Example.${example} COMMAND example-${example})
  set_tests_properties(Example.${example} PROPERTIES LABELS example)
endforeach()

find_package(ITK REQUIRED COMPONENTS ITKImageStatistics ITKThresholding)
target_include_directories(example-segment SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_link_libraries(example-segment PRIVATE ${ITK_LIBRARIES})
