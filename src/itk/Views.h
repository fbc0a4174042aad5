#pragma once

#include "itkDetectorGeometry.h"
#include "itkProcessObject.h"
#include "itkRegularization.h"
#include "itkTransducerModel.h"
#include "method/Response.h"
#include "regularize/Terms.h"

namespace itk::pat
{
/** The numerics' views of the pipeline's objects, checked. A null transducer is ideal, and a null regularization empty.
 * A `soundSpeed` other than 0 stands in for the geometry's. */
Acquisition
AcquisitionOf(const DetectorGeometry * geometry,
              WaveModel                wave,
              const SampleTimes &      time,
              unsigned                 dimension,
              double                   soundSpeed = 0.0);
Transducer
TransducerOf(const TransducerModel * model);
RegularizationTerms
RegularizationTermsOf(const Regularization * regularization);

/** A filter's threads, progress and abort flag. Without a filter: ITK's default threads. */
Workers
WorkersOf(ProcessObject * filter);
} // namespace itk::pat
