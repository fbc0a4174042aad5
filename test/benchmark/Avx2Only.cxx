// Linked into a copy of itkpat, so that a processor with AVX-512 also times the AVX2 loops.
#include <hwy/targets.h>

namespace
{
[[maybe_unused]] const bool Limited = (hwy::DisableTargets(HWY_AVX2 - 1), true); // better targets have lower bits
}
