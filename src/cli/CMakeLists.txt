find_package(CLI11 2.1 REQUIRED)

add_library(PhotoacousticFrontEnd OBJECT FrontEnd.cxx)
target_include_directories(PhotoacousticFrontEnd PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(PhotoacousticFrontEnd PUBLIC Photoacoustic CLI11::CLI11)

add_executable(itkpat itkpat.cxx)
target_link_libraries(itkpat PRIVATE PhotoacousticFrontEnd)
