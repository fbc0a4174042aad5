#include "method/ForwardModel.h"

#include "core/Refuse.h"
#include "method/Losses.h"

namespace itk::pat
{
namespace
{
Recording
InMedium(Recording recording, const Acquisition & acquisition)
{
  recording.contrast = acquisition.MediumContrast();
  recording.projector = acquisition.projector;
  return recording;
}

/** Delays alone would keep a source's mass, and so raise its wave where a fast medium squeezes it in time. These
 * factors keep its pressure, as real waves do. There are none in a uniform medium. */
std::vector<float>
PressureFactors(const Contrast & contrast, const Grid & grid)
{
  std::vector<float> factors(contrast.IsZero() ? 0 : Count(grid.size));
  const double       pixel = SpacingRange(grid).low;
  ForEachIndex(factors.empty() ? Extent{} : grid.size, [&](const Extent & index, std::size_t n) {
    const double ratio = 1.0 + contrast.At(grid.Point(ToVec3(index)), pixel);
    factors[n] = static_cast<float>(Square(ratio) * (grid.dimension == 3 ? ratio : 1.0));
  });
  return factors;
}
} // namespace

ForwardModel::ForwardModel(const Acquisition & acquisition,
                           const Basis *       basis,
                           GridValues          values,
                           const Grid &        grid,
                           unsigned            refinement,
                           const Workers &     workers)
  : m_Grid(grid)
  , m_Response(acquisition, Pi / SpacingRange(grid).low)
  , m_Waves(basis != nullptr ? WaveOperator(InMedium(m_Response.Ideal(), acquisition), *basis, grid, refinement)
                             : WaveOperator(InMedium(m_Response.Ideal(), acquisition), grid, refinement))
{
  m_Factors = PressureFactors(acquisition.MediumContrast(), grid);
  if (acquisition.medium.Attenuates())
  {
    m_Losses = Attenuation::Forward(LossSetting(acquisition, m_Response.Ideal().positions, m_Response.Ideal().time));
  }
  if (basis == nullptr || values == GridValues::Coefficients)
  {
    return;
  }
  if (values == GridValues::Samples && !LatticeFilter::Interpolates(*basis))
  {
    Refuse("This basis cannot interpolate an image stably. Give its coefficients instead, or leave the basis out.");
  }
  const double height = BasisHeight(*basis, grid);
  const double cell = CellMeasure(grid);
  m_ToCoefficients = std::make_unique<LatticeFilter>(
    *basis,
    grid.size,
    [=](double gram, double samples) {
      return values == GridValues::Samples ? 1.0 / (height * samples) : std::sqrt(cell / gram);
    },
    workers);
}

void
ForwardModel::Apply(const float * image, float * traces, const Workers & workers)
{
  std::vector<float> coefficients(m_ToCoefficients || !m_Factors.empty() ? Count(m_Grid.size) : 0);
  if (m_ToCoefficients)
  {
    m_ToCoefficients->Apply(image, coefficients.data(), workers);
    image = coefficients.data();
  }
  if (!m_Factors.empty())
  {
    std::transform(m_Factors.begin(), m_Factors.end(), image, coefficients.begin(), std::multiplies<>());
    image = coefficients.data();
  }
  std::vector<float> buffer(m_Response.IsIdeal() ? 0 : m_Response.IdealSize());
  float *            ideal = m_Response.IsIdeal() ? traces : buffer.data();
  m_Waves.Project(image, ideal, workers);
  if (m_Losses)
  {
    m_Losses->Apply(ideal, ideal, workers);
  }
  if (!m_Response.IsIdeal())
  {
    m_Response.Apply(ideal, traces, workers);
  }
}

void
ForwardModel::ApplyTransposed(const float * traces, float * image, const Workers & workers)
{
  std::vector<float> ideal(m_Response.IsIdeal() && !m_Losses ? 0 : m_Response.IdealSize());
  if (!m_Response.IsIdeal())
  {
    m_Response.ApplyTransposed(traces, ideal.data(), workers);
    traces = ideal.data();
  }
  if (m_Losses)
  {
    if (!m_LossesTransposed)
    {
      m_LossesTransposed = m_Losses->Transposed();
    }
    m_LossesTransposed->Apply(traces, ideal.data(), workers);
    traces = ideal.data();
  }
  m_Waves.Backproject(traces, m_Grid, image, workers);
  std::transform(m_Factors.begin(), m_Factors.end(), image, image, std::multiplies<>());
  if (m_ToCoefficients)
  {
    m_ToCoefficients->Apply(image, image, workers);
  }
}
} // namespace itk::pat
