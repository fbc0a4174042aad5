#pragma once

#include "basis/Basis.h"
#include "gram/Gram.h"
#include "itkShiftInvariantBasis.h"

#include <memory>

namespace itk::pat
{
/** The numerics' view of a basis, which it keeps alive; of the default basis if `basis` is null. */
Basis
BasisOf(const ShiftInvariantBasis * basis, unsigned dimension);

/** The checked Gram stencil. The last one is remembered, since several filters of one pipeline ask for it. */
std::shared_ptr<const Gram>
GramOf(const ShiftInvariantBasis * basis, unsigned dimension);

/** Changes whenever the object does, and differs between objects; 0 for none. */
inline ModifiedTimeType
Stamp(const Object * object)
{
  return object != nullptr ? object->GetMTime() : 0;
}
} // namespace itk::pat
