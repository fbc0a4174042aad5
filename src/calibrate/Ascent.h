// Maximises a smooth function of many numbers by the limited-memory BFGS method. Unlike vnl_lbfgs, it bounds each step.
#pragma once

#include <functional>
#include <vector>

namespace itk::pat
{
/** Gives the value at x, and sets the gradient. */
using Objective = std::function<double(const std::vector<double> & x, std::vector<double> & gradient)>;

/** Moves x uphill for at most `evaluations` calls, and gives the value there. No call changes a number by more than
 * `largestChange`, which keeps the search on the peak that it starts on. */
double
Ascend(const Objective & objective, std::vector<double> & x, int evaluations, double largestChange);
} // namespace itk::pat
