#include "method/Response.h"

#include "core/Memory.h"
#include "core/Refuse.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
Response::Response(const Acquisition & acquisition, double wavenumber)
  : m_Ideal{ {}, acquisition.wave, acquisition.Path() }
  , m_Recorded{ 0, acquisition.time.count }
{
  const Transducer & transducer = acquisition.transducer;
  if (transducer.Filters())
  {
    PlanConvolution(transducer, acquisition.time.step);
  }
  PlanElements(transducer.width, acquisition.surface, std::min(wavenumber, Pi / m_Ideal.time.step));
}

void
Response::PlanElements(double width, const Surface & surface, double wavenumber)
{
  // Gauss-Legendre rules that resolve the shortest wave when it runs along the element.
  const double order = width > 0.0 ? std::ceil(0.25 * wavenumber * width) + 2.0 : 1.0;
  const double points = std::pow(order, surface.dimension - 1) * static_cast<double>(surface.positions.size());
  RequireMemory(points * (4.0 * static_cast<double>(m_Ideal.time.count) + 50.0),
                Text("Modelling detectors ", width, " mm wide"),
                "Check the width and its unit.");
  std::vector<Vec3> offsets; // along two tangents
  for (const auto & [x, weight] : GaussLegendre(static_cast<unsigned>(order), -1.0, 1.0))
  {
    const double half = surface.dimension == 3 ? std::sqrt(1.0 - x * x) : 0.0;
    for (const auto & [y, share] :
         GaussLegendre(static_cast<unsigned>(std::max(std::ceil(order * half), 1.0)), -1.0, 1.0))
    {
      offsets.emplace_back(0.5 * width * x, 0.5 * width * half * y);
      m_Shares.push_back(static_cast<float>(weight * share * (surface.dimension == 3 ? half : 1.0)));
    }
  }
  const float total = std::accumulate(m_Shares.begin(), m_Shares.end(), 0.0F);
  for (float & share : m_Shares)
  {
    share /= total;
  }
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    const Vec3 & normal = surface.normals[i];
    const Vec3   across = Cross(normal, std::abs(normal[2]) < 0.9 ? Vec3(0, 0, 1) : Vec3(1, 0, 0));
    const Vec3   tangent = (1.0 / Norm(across)) * across;
    for (const Vec3 & offset : offsets)
    {
      m_Ideal.positions.push_back(surface.positions[i] + offset[0] * tangent + offset[1] * Cross(normal, tangent));
    }
  }
}

void
Response::PlanConvolution(const Transducer & transducer, double interval)
{
  const double              center = transducer.centerFrequency * interval; // in cycles per sample
  const double              sigma = transducer.BandSigma() * interval;
  const std::vector<double> kernel = transducer.Kernel();
  const std::size_t         zero = transducer.KernelZero();

  // A sample hears waves from before and after it, so the ideal traces run longer; but none is older than the pulse.
  const double ringing =
    center > 0.0 ? std::min(1.0 / sigma, 4.0 * static_cast<double>(m_Recorded.count)) : 0.0; // six standard deviations
  const std::size_t before = kernel.size() - 1 - zero + Ceil(ringing);
  const std::size_t after = zero + Ceil(ringing);
  m_Recorded.offset = std::min<std::size_t>(before, std::max<Offset>(Floor(m_Ideal.time.start / m_Ideal.time.step), 0));
  m_Ideal.time.start = m_Ideal.time.At(-static_cast<double>(m_Recorded.offset));
  m_Ideal.time.count += m_Recorded.offset + after;
  const auto gain = [&](double frequency) { return transducer.BandGain(frequency / interval); };
  m_Convolution = std::make_unique<Convolution>(m_Ideal.time.count + before + 4 * Ceil(ringing), gain, kernel, zero);
}

void
Response::Apply(const float * ideal, float * traces, const Workers & workers) const
{
  const std::size_t samples = m_Ideal.time.count;
  workers.For(m_Ideal.positions.size() / m_Shares.size(), [&](std::size_t detector, unsigned) {
    std::vector<float> mean(samples);
    const float *      point = ideal + detector * m_Shares.size() * samples;
    for (const float share : m_Shares)
    {
      std::transform(
        mean.begin(), mean.end(), point, mean.begin(), [share](float sum, float value) { return sum + share * value; });
      point += samples;
    }
    float * trace = traces + detector * m_Recorded.count;
    if (m_Convolution)
    {
      m_Convolution->Apply(mean.data(), { 0, samples }, trace, m_Recorded, false);
    }
    else
    {
      std::copy(mean.begin(), mean.end(), trace);
    }
  });
}

void
Response::ApplyTransposed(const float * traces, float * ideal, const Workers & workers) const
{
  const std::size_t samples = m_Ideal.time.count;
  workers.For(m_Ideal.positions.size() / m_Shares.size(), [&](std::size_t detector, unsigned) {
    const float *      trace = traces + detector * m_Recorded.count;
    std::vector<float> filtered(m_Convolution ? samples : 0);
    if (m_Convolution)
    {
      m_Convolution->Apply(trace, m_Recorded, filtered.data(), { 0, samples }, true);
      trace = filtered.data();
    }
    float * point = ideal + detector * m_Shares.size() * samples;
    for (const float share : m_Shares)
    {
      point = std::transform(trace, trace + samples, point, [share](float value) { return share * value; });
    }
  });
}
} // namespace itk::pat
