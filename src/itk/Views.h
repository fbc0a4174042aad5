// The numerics' views of the pipeline's objects, checked.
#pragma once

#include "acquisition/Acquisition.h"
#include "basis/Basis.h"
#include "itkPhotoacousticEngine.h"
#include "method/Finishing.h"
#include "phantom/Shapes.h"
#include "surface/Enclosure.h"

namespace itk
{
class AnalyticPhantom;
}

namespace itk::pat
{
/** A null transducer is ideal. The first is not checked yet, so that a caller can still change it. */
Acquisition
UncheckedAcquisitionOf(const Scene & scene);
Acquisition
AcquisitionOf(const Scene & scene);

/** It keeps the object alive. Null stands for KaiserBesselBasis::NewDefault(). */
Basis
BasisOf(const ShiftInvariantBasis * basis, unsigned dimension);

/** A null regularization has no terms. */
RegularizationTerms
RegularizationTermsOf(const Regularization * regularization);

std::vector<Shape>
ShapesOf(const AnalyticPhantom & phantom);

MethodSettings
SettingsOf(const Problem & problem);

/** A filter's threads, progress and abort flag. Without a filter: ITK's default threads. */
Workers
WorkersOf(const Host & host);

/** Refuses a geometry, unless it is null, whose detectors are not as many as the traces. */
void
RequireOneTraceEach(const DetectorGeometry * geometry, std::size_t traces);

void
RequireDimension(const Surface & surface, const Grid & grid);
} // namespace itk::pat
