// Conjugate gradients. Eigen's and VNL's call no observer, so they could neither report their steps nor be aborted.
#pragma once

#include "core/Enums.h"
#include "core/Math.h"
#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"

#include <functional>
#include <vector>

namespace itk::pat
{
using Vector = std::vector<double>;
using LinearMap = std::function<void(const Vector & input, Vector & output)>;

using IterationObserver = std::function<void(const SolveReport &)>;

/** An observer that calls `observer`, unless that is empty, and then reports how far the solver has come. */
IterationObserver
WithProgress(const IterationObserver & observer, const StopRule & rule, const Workers & workers);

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
