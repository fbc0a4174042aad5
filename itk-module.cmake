set(Photoacoustic_VERSION 0.1.0)

# The ITK modules that the public headers need, and those that only the sources do.
set(Photoacoustic_ITK_PUBLIC ITKCommon)
set(Photoacoustic_ITK_PRIVATE ITKEigen3)

option(Photoacoustic_USE_IO "Build the readers, the writers and the programs; they need HDF5, matio, Expat, bzip2 and CLI11" ON)
if(Photoacoustic_USE_IO)
  list(APPEND Photoacoustic_ITK_PRIVATE ITKHDF5 ITKIOImageBase ITKIOMeta ITKIONIFTI ITKIONRRD ITKIOPNG ITKIOTIFF ITKIOVTK ITKPNG ITKZLIB)
  set(Photoacoustic_PROGRAMS itkpat PhotoacousticReconstruction)
endif()

# An ITK that uses FFTW shares its planner, and the lock on it, with this module.
if(ITK_USE_FFTWF OR ITK_USE_FFTWD)
  list(APPEND Photoacoustic_ITK_PRIVATE ITKFFT)
endif()

# An installed ITK has no module macros.
if(COMMAND itk_module)
  itk_module(Photoacoustic
    DEPENDS ${Photoacoustic_ITK_PUBLIC}
    PRIVATE_DEPENDS ${Photoacoustic_ITK_PRIVATE}
    DESCRIPTION "Photoacoustic tomography reconstruction by Galerkin least squares, in 2D and 3D."
    EXCLUDE_FROM_DEFAULT
    ENABLE_SHARED)
endif()
