#include "gram/LatticeFilter.h"

#include "basis/Synthesis.h"

namespace itk::pat
{
namespace
{
/** The inverse of a stable stencil has faded over this many points, so little wraps around the box. */
constexpr std::size_t Gap = 12;
} // namespace

bool
LatticeFilter::Interpolates(const Basis & basis)
{
  const Stencil samples = SamplingStencil(basis, {}, 1.0);
  const auto [least, greatest] = SymbolRange(samples, basis.dimension, 24);
  const bool even = std::all_of(samples.begin(), samples.end(), [&, scale = greatest](const Tap & tap) {
    return std::abs(tap.weight - basis.value(basis.shift * ToVec3(tap.shift))) <= 1e-6 * scale;
  });
  return even && least > std::pow(0.25, basis.dimension) * greatest;
}

LatticeFilter::LatticeFilter(const Basis &                                 basis,
                             const Extent &                                size,
                             const std::function<double(double, double)> & response,
                             const Workers &                               workers)
  : m_Size(size)
  , m_Box(basis.dimension, { size[0] + Gap, size[1] + Gap, size[2] + Gap })
  , m_Multiplier(m_Box.Symbol(GramStencil(basis), workers))
{
  const std::vector<float> samples = m_Box.Symbol(SamplingStencil(basis, {}, 1.0), workers);
  for (std::size_t i = 0; i < samples.size(); ++i)
  {
    m_Multiplier[i] = static_cast<float>(response(m_Multiplier[i], samples[i]));
  }
}

void
LatticeFilter::Apply(const float * input, float * output, const Workers & workers)
{
  m_Box.Load(input, m_Size, workers);
  m_Box.Apply(m_Multiplier, workers);
  m_Box.Store(output, m_Size, workers);
}
} // namespace itk::pat
