#pragma once

#include "core/Enums.h"
#include "itkPhotoacousticSettings.h"

#include <functional>
#include <vector>

namespace itk::pat
{
using Vector = std::vector<double>;
using LinearMap = std::function<void(const Vector & input, Vector & output)>;

double
Dot(const Vector & a, const Vector & b);

/** The share of the work that is done, judged by the steps and by the residual's fall. */
double
Progress(const StopRule & rule, const SolveReport & report);

using IterationObserver = std::function<void(const SolveReport &)>;

/** Solves A x = b from x = 0 for a symmetric positive semidefinite A. The preconditioner may be empty.
 * The report's residual is |b - A x| / |b|. */
SolveReport
SolveCG(const LinearMap &         matrix,
        const LinearMap &         preconditioner,
        Vector                    b,
        Vector &                  x,
        const StopRule &          rule,
        const IterationObserver & observer);
} // namespace itk::pat
