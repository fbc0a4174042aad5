# Configured by scripts/fuzz, with Clang.
add_custom_target(fuzzers)
foreach(parser geometry lzf meta msot nifti npy nrrd options table vtk)
  add_executable(fuzz-${parser} ${parser}.cxx entry.cxx)
  target_include_directories(fuzz-${parser} PRIVATE "${Photoacoustic_SOURCE_DIR}/src")
  target_link_libraries(fuzz-${parser} PRIVATE Photoacoustic -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz-${parser})
endforeach()
