#include "calibrate/Guess.h"

namespace itk::pat
{
Guess::Guess(const Acquisition & acquisition)
  : m_Values{ acquisition.soundSpeed,        acquisition.time.start, acquisition.surface.ball.radius, 0.0, 0.0,
              acquisition.medium.tissueSpeed }
  , m_Stated(acquisition.surface.ball)
{}

Guess
Guess::With(Unknown which, double value) const
{
  const double perUnit = which == Unknown::SoundSpeed || which == Unknown::TissueSpeed ? 1e2 : 1e4;
  Guess        changed = *this;
  changed.m_Values[static_cast<std::size_t>(which)] = std::round(perUnit * value) / perUnit + 0.0; // no minus zero
  return changed;
}

Vec3
Guess::Displaced(const Vec3 & position) const
{
  const Vec3   offset = position - m_Stated.center;
  const double angle = 2.0 * std::atan2(offset[1], offset[0]);
  const double radius = (*this)[Unknown::Radius] + (*this)[Unknown::OvalCosine] * std::cos(angle) +
                        (*this)[Unknown::OvalSine] * std::sin(angle);
  return radius == m_Stated.radius ? position : m_Stated.center + (radius / m_Stated.radius) * offset;
}

Surface
Guess::Displaced(const Surface & surface) const
{
  const bool round = (*this)[Unknown::OvalCosine] == 0.0 && (*this)[Unknown::OvalSine] == 0.0;
  if (round && (*this)[Unknown::Radius] == m_Stated.radius)
  {
    return surface;
  }
  Surface moved = surface;
  std::transform(moved.positions.begin(),
                 moved.positions.end(),
                 moved.positions.begin(),
                 [this](const Vec3 & position) { return Displaced(position); });
  const double factor = (*this)[Unknown::Radius] / m_Stated.radius;
  if (round)
  {
    moved.ball = { Displaced(surface.ball.center),
                   surface.ball.radius == m_Stated.radius ? (*this)[Unknown::Radius] : factor * surface.ball.radius };
    for (double & weight : moved.weights)
    {
      weight *= std::pow(factor, surface.dimension - 1);
    }
    return moved;
  }
  const Surface before = DescribeSurface(surface.dimension, surface.positions);
  moved = DescribeSurface(surface.dimension, moved.positions);
  Face(moved, surface.facing);
  for (std::size_t i = 0; i < moved.weights.size(); ++i)
  {
    moved.weights[i] *= before.weights[i] > 0.0 ? surface.weights[i] / before.weights[i] : 1.0;
  }
  return moved;
}

Acquisition
Guess::AppliedTo(Acquisition acquisition) const
{
  acquisition.surface = Displaced(acquisition.surface);
  acquisition.soundSpeed = (*this)[Unknown::SoundSpeed];
  acquisition.time.start = (*this)[Unknown::StartTime];
  acquisition.medium.tissueSpeed = (*this)[Unknown::TissueSpeed];
  return acquisition;
}
} // namespace itk::pat
