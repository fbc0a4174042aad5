include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Photoacoustic")
install(TARGETS Photoacoustic EXPORT PhotoacousticTargets)
install(EXPORT PhotoacousticTargets NAMESPACE Photoacoustic:: DESTINATION "${package_folder}")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/include/" "${PROJECT_BINARY_DIR}/src/include/"
  DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/Photoacoustic")
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" "${PROJECT_SOURCE_DIR}/NOTICE" DESTINATION "${CMAKE_INSTALL_DOCDIR}")
if(Photoacoustic_USE_IO)
  install(TARGETS ${Photoacoustic_PROGRAMS})
endif()

configure_file("${CMAKE_CURRENT_LIST_DIR}/PhotoacousticConfig.cmake.in" PhotoacousticConfig.cmake @ONLY)
write_basic_package_version_file(PhotoacousticConfigVersion.cmake VERSION ${Photoacoustic_VERSION} COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/PhotoacousticConfig.cmake" "${PROJECT_BINARY_DIR}/PhotoacousticConfigVersion.cmake"
  DESTINATION "${package_folder}")
