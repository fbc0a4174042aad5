#pragma once

#include "io/Formats.h"
#include "io/image/Picture.h"
#include "itkDetectorGeometry.h"

namespace itk::pat
{
/** Refuses if the module was built without VTK. */
void
RequireVtk();

/** Image data, with its spacing, origin and direction. */
void
WriteVti(const std::string & path, const Picture & picture, const Provenance & provenance);

/** The array that ChooseVtkArray() picks from an image. */
ArrayPointer
OpenVti(const std::string & path, const ArrayRequest & request);

/** Detectors as vertices, with their normals, weights and numbers. */
void
WriteVtp(const std::string & path, const DetectorGeometry & geometry);

/** A series for ParaView: the files, which lie beside it, are its time steps. */
void
WritePvd(const std::string & path, const std::vector<std::string> & fileNames);
} // namespace itk::pat
