// The numerics' views of the pipeline's objects, checked.
#pragma once

#include "acquisition/Acquisition.h"
#include "itkPhotoacousticEngine.h"
#include "regularize/Terms.h"

namespace itk::pat
{
/** A null transducer is ideal. The acquisition is not checked yet, so that a caller can still change it. */
Acquisition
UncheckedAcquisitionOf(const Scene & scene);
Acquisition
AcquisitionOf(const Scene & scene);

/** A null regularization has no terms. */
RegularizationTerms
RegularizationTermsOf(const Regularization * regularization);

/** A filter's threads, progress and abort flag. Without a filter: ITK's default threads. */
Workers
WorkersOf(ProcessObject * filter);
} // namespace itk::pat
