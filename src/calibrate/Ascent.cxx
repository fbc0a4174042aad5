#include "calibrate/Ascent.h"

#include "itk_eigen.h"
#include ITK_EIGEN(Core)

#include <algorithm>

namespace itk::pat
{
namespace
{
using Vector = Eigen::VectorXd;

/** A step must gain this share of what its slope promises. */
constexpr double LeastGain = 1e-3;

/** After so many shortenings of one step, the peak is reached as nearly as the function's roughness allows. */
constexpr int MostShortenings = 3;

/** A past step, and by how much the gradient fell over it. */
struct Secant
{
  Vector step;
  Vector fall;
};

/** The gradient times the inverse curvature that the secants imply. */
Vector
Direction(Vector gradient, const std::vector<Secant> & secants)
{
  std::vector<double> shares(secants.size());
  for (std::size_t n = secants.size(); n-- > 0;)
  {
    shares[n] = secants[n].step.dot(gradient) / secants[n].step.dot(secants[n].fall);
    gradient -= shares[n] * secants[n].fall;
  }
  if (!secants.empty())
  {
    gradient *= secants.back().step.dot(secants.back().fall) / secants.back().fall.squaredNorm();
  }
  for (std::size_t n = 0; n < secants.size(); ++n)
  {
    gradient += (shares[n] - secants[n].fall.dot(gradient) / secants[n].step.dot(secants[n].fall)) * secants[n].step;
  }
  return gradient;
}
} // namespace

double
Ascend(const Objective & objective, std::vector<double> & x, int evaluations, double largestChange)
{
  const auto size = static_cast<Eigen::Index>(x.size());
  const auto evaluate = [&](const Vector & at, Vector & gradient) {
    std::vector<double> slopes(x.size());
    const double        value = objective({ at.data(), at.data() + size }, slopes);
    gradient = Eigen::Map<const Vector>(slopes.data(), size);
    --evaluations;
    return value;
  };
  Eigen::Map<Vector>  point(x.data(), size);
  Vector              gradient;
  double              value = evaluate(point, gradient);
  std::vector<Secant> secants;
  for (int shortenings = 0; evaluations > 0 && shortenings <= MostShortenings;)
  {
    Vector       step = Direction(gradient, secants);
    const double largest = step.lpNorm<Eigen::Infinity>();
    if (!(largest > 0.0))
    {
      break;
    }
    step *= secants.empty() ? 0.25 * largestChange / largest : std::min(1.0, largestChange / largest);
    for (shortenings = 0; evaluations > 0 && shortenings <= MostShortenings; ++shortenings, step *= 0.3)
    {
      Vector       nextGradient;
      const double next = evaluate(point + step, nextGradient);
      if (next > value + LeastGain * gradient.dot(step))
      {
        if (Secant secant{ step, gradient - nextGradient }; secant.step.dot(secant.fall) > 0.0)
        {
          secants.push_back(std::move(secant));
        }
        point += step;
        gradient = nextGradient;
        value = next;
        break;
      }
    }
  }
  return value;
}
} // namespace itk::pat
