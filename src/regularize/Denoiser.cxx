#include "regularize/Denoiser.h"

#include "core/Memory.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace itk::pat
{
namespace
{
/** Calls task(first row, end row) for runs of rows that are worth a thread's while. */
template <typename TTask>
void
ForRowRuns(const Extent & size, const Workers & workers, const TTask & task)
{
  const std::size_t rows = size[1] * size[2];
  const std::size_t run = DivideUp(1 << 15, size[0]);
  workers.For(DivideUp(rows, run), [&](std::size_t n, unsigned) { task(n * run, std::min((n + 1) * run, rows)); });
}

/** sums += (scale a) (scale b) */
void
AddProducts(const float * a, const float * b, float scale, Pixels & sums)
{
  for (std::size_t x = 0; x < sums.size(); ++x)
  {
    sums[x] += (scale * a[x]) * (scale * b[x]);
  }
}

float
ScaleFor(const Pixels & image)
{
  constexpr int MostExponent = std::numeric_limits<float>::max_exponent - 1;
  const double  size = std::sqrt(Dot(image, image) / static_cast<double>(image.size()));
  return size > 0.0 ? std::ldexp(1.0F, -std::clamp(std::ilogb(size), -MostExponent, MostExponent)) : 1.0F;
}
} // namespace

Denoiser::Denoiser(const Grid & grid, bool nonnegative, Mask mask)
  : m_Size(grid.size)
  , m_Guard(2 * grid.size[0] * (grid.size[2] > 1 ? grid.size[1] : 1)) // no stencil reaches further
  , m_Lowest(nonnegative ? 0.0F : std::numeric_limits<float>::lowest())
  , m_Mask(std::move(mask))
  , m_Terms{ { { GradientOn(grid) }, { HessianOn(grid) } } }
{}

void
Denoiser::ConstrainRun(float * u, std::size_t first, std::size_t count) const
{
  std::transform(u, u + count, u, [lowest = m_Lowest](float value) { return std::max(value, lowest); });
  if (!m_Mask.empty())
  {
    std::transform(u, u + count, &m_Mask[first], u, [](float value, std::uint8_t inside) {
      return value * static_cast<float>(inside);
    });
  }
}

void
Denoiser::Constrain(Pixels & u) const
{
  ConstrainRun(u.data(), 0, u.size());
}

void
Denoiser::Weigh(Term & term, double bound, double smoothness) const
{
  term.bound = static_cast<float>(bound);
  term.smoothness = static_cast<float>(smoothness);
  const std::size_t components = term.bound > 0.0F || term.smoothness > 0.0F ? term.components.size() : 0;
  if (components != term.dual.size())
  {
    const std::size_t length = Count(m_Size) + 2 * m_Guard;
    RequireMemory(2.0 * sizeof(float) * static_cast<double>(components * length), "The penalty", "Use a smaller grid.");
    term.dual.assign(components, Pixels(length));
  }
  term.ahead = term.dual;
}

void
Denoiser::Primal(const Pixels & v, Field Term::*p, Pixels & u, const Workers & workers) const
{
  // A dual stays zero wherever its difference does not exist, so the transposes need no test for the edges.
  const std::size_t width = m_Size[0];
  ForRowRuns(m_Size, workers, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = begin * width; first < end * width; first += width)
    {
      std::copy_n(&v[first], width, &u[first]);
      for (const Term & term : m_Terms)
      {
        for (std::size_t n = 0; n < term.dual.size(); ++n)
        {
          term.components[n].SubtractTransposed(&(term.*p)[n][m_Guard + first], m_Size, &u[first]);
        }
      }
      ConstrainRun(&u[first], first, width);
    }
  });
}

template <typename TVisitor>
double
Denoiser::SumOverRows(const Term & term, const Pixels & u, const Workers & workers, const TVisitor & visit) const
{
  if (term.dual.empty())
  {
    return 0.0;
  }
  std::vector<double> sums(m_Size[1] * m_Size[2]);
  ForRowRuns(m_Size, workers, [&](std::size_t begin, std::size_t end) {
    Field  differences(term.components.size(), Pixels(m_Size[0]));
    Pixels spare(m_Size[0]);
    for (std::size_t row = begin; row < end; ++row)
    {
      for (std::size_t n = 0; n < differences.size(); ++n)
      {
        term.components[n].AlongRow(u.data(), m_Size, row, differences[n].data());
      }
      std::fill(spare.begin(), spare.end(), 0.0F);
      sums[row] = visit(m_Guard + row * m_Size[0], differences, spare);
    }
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

void
Denoiser::Ascend(Term & term, const Pixels & u, float step, float momentum, const Workers & workers) const
{
  // A step along D u, and then each pixel's vector is drawn back towards the ball of radius `bound`.
  const float kept = term.smoothness / (term.smoothness + step); // of what exceeds the bound
  const float scale = m_Scale;
  SumOverRows(term, u, workers, [&](std::size_t first, Field & moved, Pixels & shrink) {
    const std::size_t width = shrink.size();
    for (std::size_t n = 0; n < moved.size(); ++n)
    {
      float *       next = moved[n].data();
      const float * ahead = &term.ahead[n][first];
      for (std::size_t x = 0; x < width; ++x)
      {
        next[x] = ahead[x] + step * next[x];
        shrink[x] += Square(scale * next[x]);
      }
    }
    std::transform(shrink.begin(), shrink.end(), shrink.begin(), [kept, bound = scale * term.bound](float square) {
      return kept + (1.0F - kept) * std::min(bound / std::sqrt(square + 1e-30F), 1.0F);
    });
    for (std::size_t n = 0; n < moved.size(); ++n)
    {
      float * dual = &term.dual[n][first];
      float * ahead = &term.ahead[n][first];
      for (std::size_t x = 0; x < width; ++x)
      {
        const float next = shrink[x] * moved[n][x];
        ahead[x] = next + momentum * (next - dual[x]);
        dual[x] = next;
      }
    }
    return 0.0;
  });
}

double
Denoiser::Gap(const Term & term, const Pixels & u, const Workers & workers) const
{
  // penalty(g) + conjugate(p) - p . g at every pixel
  const float bound = m_Scale * term.bound;
  const float smoothness = term.smoothness;
  const float stiffness = smoothness > 0.0F ? 1.0F / smoothness : 0.0F;
  return SumOverRows(term, u, workers, [&](std::size_t first, Field & g, Pixels & gaps) {
    for (const Pixels & component : g)
    {
      AddProducts(component.data(), component.data(), m_Scale, gaps);
    }
    std::transform(gaps.begin(), gaps.end(), gaps.begin(), [=](float square) {
      return -bound * std::sqrt(square) - 0.5F * smoothness * square;
    });
    for (std::size_t n = 0; n < g.size(); ++n)
    {
      AddProducts(&term.dual[n][first], g[n].data(), m_Scale, gaps);
    }
    double gap = -std::reduce(gaps.begin(), gaps.end(), 0.0);
    if (smoothness > 0.0F) // else the dual stays within the bound, where the conjugate is zero
    {
      std::fill(gaps.begin(), gaps.end(), 0.0F);
      for (const Pixels & component : term.dual)
      {
        AddProducts(&component[first], &component[first], m_Scale, gaps);
      }
      std::transform(gaps.begin(), gaps.end(), gaps.begin(), [=](float square) {
        return 0.5F * stiffness * Square(std::max(std::sqrt(square) - bound, 0.0F));
      });
      gap += std::reduce(gaps.begin(), gaps.end(), 0.0);
    }
    return gap / Square<double>(m_Scale);
  });
}

void
Denoiser::Apply(const Pixels &  v,
                const Penalty & penalty,
                double          gap,
                unsigned        steps,
                Pixels &        u,
                const Workers & workers)
{
  constexpr unsigned StepsPerCheck = 5;
  Weigh(m_Terms[0], penalty.variation, penalty.smoothness);
  Weigh(m_Terms[1], penalty.hessian, 0.0);
  const auto active =
    static_cast<float>(std::count_if(m_Terms.begin(), m_Terms.end(), [](const Term & t) { return !t.dual.empty(); }));
  if (active == 0.0F)
  {
    u = v;
    Constrain(u);
    return;
  }
  m_Scale = ScaleFor(v);
  for (unsigned step = 1;; ++step)
  {
    Primal(v, &Term::ahead, u, workers);
    for (Term & term : m_Terms)
    {
      // Two terms that ascend at once may each take half of their longest stable step.
      const float length = 1.0F / (active * SquaredNorm(term.components));
      Ascend(term, u, length, static_cast<float>(step - 1) / static_cast<float>(step + 2), workers);
    }
    if (step % StepsPerCheck == 0)
    {
      Primal(v, &Term::dual, u, workers);
      if (step >= steps || Gap(m_Terms[0], u, workers) + Gap(m_Terms[1], u, workers) <= gap)
      {
        return;
      }
    }
  }
}
} // namespace itk::pat
