// Chambolle and Pock's primal-dual method (2011), with the differences written out as sparse matrices.
#include "Exact.h"

#include <algorithm>
#include <cmath>

namespace exact
{
namespace
{
struct Entry
{
  std::size_t row;
  std::size_t column;
  double      value;
};
using Matrix = std::vector<Entry>;

/** The difference of the given order along each axis: forward if that is 1, central if it is 2. It is zero at the
 * pixels where it would leave the image. */
Matrix
Difference(const std::vector<std::size_t> & size, const std::vector<double> & scales, const std::vector<int> & orders)
{
  const std::vector<Trace> stencils{ { 1.0 }, { -1.0, 1.0 }, { 1.0, -2.0, 1.0 } };
  Matrix                   matrix{ { 0, 0, 1.0 } };
  std::size_t              stride = 1;
  for (std::size_t axis = 0; axis < size.size(); ++axis)
  {
    const Trace & stencil = stencils[orders[axis]];
    Matrix        product;
    for (std::size_t first = 0; first + stencil.size() <= size[axis]; ++first)
    {
      for (std::size_t k = 0; k < stencil.size(); ++k)
      {
        for (const auto & [row, column, value] : matrix)
        {
          product.push_back({ row + stride * (first + orders[axis] / 2),
                              column + stride * (first + k),
                              value * stencil[k] * std::pow(scales[axis], orders[axis]) });
        }
      }
    }
    matrix = product;
    stride *= size[axis];
  }
  return matrix;
}

/** strength times the length of a vector of differences at each pixel. */
struct Term
{
  double              strength;
  std::vector<Matrix> components{};
  std::vector<Trace>  duals{};

  void
  Ascend(const Trace & image, double step)
  {
    duals.resize(components.size(), Trace(image.size()));
    for (std::size_t c = 0; c < components.size(); ++c)
    {
      for (const auto & [row, column, value] : components[c])
      {
        duals[c][row] += step * value * image[column];
      }
    }
    for (std::size_t n = 0; n < image.size(); ++n)
    {
      double square = 0.0;
      for (const Trace & dual : duals)
      {
        square += dual[n] * dual[n];
      }
      for (Trace & dual : duals)
      {
        dual[n] *= square > strength * strength ? strength / std::sqrt(square) : 1.0;
      }
    }
  }

  void
  Pull(Trace & image) const
  {
    for (std::size_t c = 0; c < components.size(); ++c)
    {
      for (const auto & [row, column, value] : components[c])
      {
        image[column] -= value * duals[c][row];
      }
    }
  }
};
} // namespace

std::vector<double>
Denoised(const std::vector<double> &      image,
         const std::vector<std::size_t> & size,
         const std::vector<double> &      scales,
         double                           variation,
         double                           hessian)
{
  // Their product is below 1 / |K|^2, where |K|^2 is at most 12 + 144 for the gradient and the Hessian of a volume.
  constexpr double DualStep = 0.3;
  constexpr double PrimalStep = 0.02;

  std::array<Term, 2> terms{ { { variation }, { hessian } } };
  for (std::size_t a = 0; a < size.size(); ++a)
  {
    std::vector<int> orders(size.size());
    ++orders[a];
    terms[0].components.push_back(Difference(size, scales, orders));
    for (int & order : orders)
    {
      ++order;
      terms[1].components.push_back(Difference(size, scales, orders));
      --order;
    }
  }
  Trace now = image;
  Trace ahead = image;
  for (int step = 0; step < 3000; ++step)
  {
    Trace target = image;
    for (Term & term : terms)
    {
      term.Ascend(ahead, DualStep);
      term.Pull(target);
    }
    for (std::size_t n = 0; n < image.size(); ++n)
    {
      const double next = std::max((now[n] + PrimalStep * target[n]) / (1.0 + PrimalStep), 0.0);
      ahead[n] = 2.0 * next - now[n];
      now[n] = next;
    }
  }
  return now;
}
} // namespace exact
