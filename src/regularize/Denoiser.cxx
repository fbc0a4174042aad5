#include "regularize/Denoiser.h"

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

void
AddScaled(float * sum, float factor, const float * values, std::size_t count)
{
  for (std::size_t x = 0; x < count; ++x)
  {
    sum[x] += factor * values[x];
  }
}
} // namespace

Denoiser::Denoiser(const Grid & grid, bool nonnegative, Mask mask)
  : m_Size(grid.size)
  , m_Dimension(grid.dimension)
  , m_Lowest(nonnegative ? 0.0F : std::numeric_limits<float>::lowest())
  , m_Mask(std::move(mask))
{
  for (unsigned axis = 0; axis < m_Dimension; ++axis)
  {
    m_Scale[axis] = static_cast<float>(SpacingRange(grid).low / grid.spacing[axis]);
  }
}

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
Denoiser::Primal(const Pixels & v, const Field & p, Pixels & u, const Workers & workers) const
{
  // The dual stays zero on each axis's last layer, where there is no difference.
  const std::size_t width = m_Size[0];
  const Extent      stride{ 1, width, width * m_Size[1] };
  ForRowRuns(m_Size, workers, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = begin * width; first < end * width; first += width)
    {
      float * row = &u[first];
      std::copy_n(&v[first], width, row);
      for (unsigned axis = 0; axis < m_Dimension; ++axis)
      {
        AddScaled(row, m_Scale[axis], &p[axis][first], width);
        const std::size_t skipped = first < stride[axis] ? std::min(stride[axis], width) : 0;
        if (skipped < width)
        {
          AddScaled(row + skipped, -m_Scale[axis], &p[axis][first + skipped - stride[axis]], width - skipped);
        }
      }
      ConstrainRun(row, first, width);
    }
  });
}

template <typename TVisitor>
double
Denoiser::SumOverGradient(const Pixels & u, const Workers & workers, const TVisitor & visit) const
{
  const std::size_t   width = m_Size[0];
  const Extent        stride{ 1, width, width * m_Size[1] };
  std::vector<double> sums(m_Size[1] * m_Size[2]);
  ForRowRuns(m_Size, workers, [&](std::size_t begin, std::size_t end) {
    Field gradient{ Pixels(width), Pixels(width), Pixels(width) };
    for (std::size_t row = begin; row < end; ++row)
    {
      const Extent  counts{ width - 1,
                           row % m_Size[1] + 1 < m_Size[1] ? width : 0,
                           row / m_Size[1] + 1 < m_Size[2] ? width : 0 };
      const float * here = &u[row * width];
      for (unsigned axis = 0; axis < m_Dimension; ++axis)
      {
        float * difference = gradient[axis].data();
        for (std::size_t x = 0; x < counts[axis]; ++x)
        {
          difference[x] = m_Scale[axis] * (here[x + stride[axis]] - here[x]);
        }
        std::fill(difference + counts[axis], difference + width, 0.0F);
      }
      sums[row] = visit(row * width, gradient);
    }
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

void
Denoiser::Ascend(const Pixels & u, const Penalty & penalty, float momentum, const Workers & workers)
{
  const float step = 0.25F / (Square(m_Scale[0]) + Square(m_Scale[1]) + Square(m_Scale[2]));
  const auto  bound = static_cast<float>(penalty.variation);
  const auto  kept = static_cast<float>(penalty.smoothness / (penalty.smoothness + step)); // of what exceeds the bound
  const std::size_t width = m_Size[0];
  SumOverGradient(u, workers, [&](std::size_t first, Field & moved) {
    for (unsigned axis = 0; axis < m_Dimension; ++axis)
    {
      std::transform(
        moved[axis].begin(), moved[axis].end(), &m_Ahead[axis][first], moved[axis].begin(), [step](float g, float p) {
          return p + step * g;
        });
    }
    float * px = moved[0].data();
    float * py = moved[1].data();
    float * pz = moved[2].data();
    for (std::size_t x = 0; x < width; ++x)
    {
      const float length = std::sqrt(px[x] * px[x] + py[x] * py[x] + pz[x] * pz[x] + 1e-30F);
      const float shrink = kept + (1.0F - kept) * std::min(bound / length, 1.0F);
      px[x] *= shrink;
      py[x] *= shrink;
      pz[x] *= shrink;
    }
    for (unsigned axis = 0; axis < m_Dimension; ++axis)
    {
      std::transform(moved[axis].begin(),
                     moved[axis].end(),
                     &m_Dual[axis][first],
                     &m_Ahead[axis][first],
                     [momentum](float next, float last) { return next + momentum * (next - last); });
      std::copy(moved[axis].begin(), moved[axis].end(), &m_Dual[axis][first]);
    }
    return 0.0;
  });
}

double
Denoiser::Gap(const Pixels & u, const Penalty & penalty, const Workers & workers) const
{
  // penalty(g) + conjugate(p) - p . g at every pixel
  const auto  bound = static_cast<float>(penalty.variation);
  const auto  smoothness = static_cast<float>(penalty.smoothness);
  const float stiffness = smoothness > 0.0F ? 1.0F / smoothness : 0.0F;
  return SumOverGradient(u, workers, [&](std::size_t first, Field & g) {
    const float * px = &m_Dual[0][first];
    const float * py = &m_Dual[1][first];
    const float * pz = m_Dimension == 3 ? &m_Dual[2][first] : g[2].data();
    for (std::size_t x = 0; x < m_Size[0]; ++x)
    {
      const float square = Square(g[0][x]) + Square(g[1][x]) + Square(g[2][x]);
      const float excess = std::max(std::sqrt(Square(px[x]) + Square(py[x]) + Square(pz[x])) - bound, 0.0F);
      g[0][x] = bound * std::sqrt(square) + 0.5F * (smoothness * square + stiffness * Square(excess)) -
                (px[x] * g[0][x] + py[x] * g[1][x] + pz[x] * g[2][x]);
    }
    return std::reduce(g[0].begin(), g[0].end(), 0.0);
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
  if (penalty.variation == 0.0 && penalty.smoothness == 0.0)
  {
    u = v;
    Constrain(u);
    return;
  }
  for (unsigned axis = 0; axis < m_Dimension; ++axis)
  {
    m_Dual[axis].resize(v.size());
    m_Ahead[axis] = m_Dual[axis];
  }
  for (unsigned step = 1;; ++step)
  {
    Primal(v, m_Ahead, u, workers);
    Ascend(u, penalty, static_cast<float>(step - 1) / static_cast<float>(step + 2), workers);
    if (step % StepsPerCheck == 0)
    {
      Primal(v, m_Dual, u, workers);
      if (step >= steps || Gap(u, penalty, workers) <= gap)
      {
        return;
      }
    }
  }
}
} // namespace itk::pat
