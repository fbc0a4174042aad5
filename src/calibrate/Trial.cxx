#include "calibrate/Trial.h"

#include <numeric>
#include <random>

namespace itk::pat
{
namespace
{
/** The band has faded to a thousandth at three times b. */
constexpr double BandReach = 3.0;

/** The signal is located on a grid of at most this many points along an axis, in 2D and in 3D. */
constexpr std::size_t SurveyPixels = 64;
constexpr std::size_t SurveyVoxels = 20;

/** The delays are kept at about this many nodes along a window, and the medium at this many cells. */
constexpr std::size_t NodesAlong = 16;
constexpr std::size_t MediumPixels = 96;
constexpr std::size_t MediumVoxels = 32;

/** Draws of chance differ by a shift of each trace of up to this over b: several times the band's pulse. */
constexpr double Jitter = 8.0;

/** Beside a detector its own term outweighs all others. Pixels count from this share of the array's size on. */
constexpr double NearField = 0.04;

Grid
Resampled(const Grid & region, double pixel, std::size_t mostPoints)
{
  Grid grid = region;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const double length = static_cast<double>(region.size[axis] - 1) * region.spacing[axis];
    grid.size[axis] = std::min(static_cast<std::size_t>(length / pixel + 1e-6) + 1, mostPoints);
    grid.spacing[axis] = pixel;
  }
  grid.origin = grid.origin + (CenterOf(region) - CenterOf(grid));
  return grid;
}

Grid
SurveyGrid(const Grid & region, double band)
{
  const std::size_t points = region.dimension == 2 ? SurveyPixels : SurveyVoxels;
  return Resampled(region, std::max(LongestSide(region) / static_cast<double>(points - 1), BandPixel / band), points);
}

bool
Seeks(const std::vector<Sought> & sought, Unknown which)
{
  return std::any_of(sought.begin(), sought.end(), [which](const Sought & own) { return own.which == which; });
}

BandImager::Leeway
LeewayFor(const Acquisition & acquisition, const Grid & region, const std::vector<Sought> & sought, double band)
{
  const double water = acquisition.soundSpeed;
  double       longest = 0.0;
  for (const Vec3 & position : acquisition.surface.positions)
  {
    longest = std::max(longest, DistanceRange(region, position).high);
  }
  BandImager::Leeway leeway;
  const auto         allow = [&leeway](double a, double b) {
    leeway.shift = { leeway.shift.low + std::min({ a, b, 0.0 }), leeway.shift.high + std::max({ a, b, 0.0 }) };
  };
  allow(-Jitter / band, Jitter / band);
  const Interval stated =
    DelayPlan(acquisition.MediumContrast(), acquisition.surface.positions, SurveyGrid(region, band)).bounds;
  allow(stated.low, stated.high);
  const Guess guess(acquisition);
  for (const auto & [which, range] : sought)
  {
    if (which == Unknown::SoundSpeed)
    {
      leeway.scale = { std::min(water / range.high, 1.0), std::max(water / range.low, 1.0) };
      // A magnified window keeps its extent in path.
      const double extent = DistanceRange(region, acquisition.surface.ball.center).high;
      const double change = sought.size() > 1 ? std::max(leeway.scale.high - 1.0, 1.0 - leeway.scale.low) : 0.0;
      allow(-change * extent, change * extent);
    }
    else if (which == Unknown::TissueSpeed)
    {
      allow(longest * (water / range.low - 1.0), longest * (water / range.high - 1.0));
    }
    else
    {
      // Twice a displacement covers any scale that it comes with.
      const double perUnit = which == Unknown::StartTime ? -MillimetresPerMicrosecond * water : 2.0;
      allow(perUnit * (range.low - guess[which]), perUnit * (range.high - guess[which]));
    }
  }
  return leeway;
}

std::vector<float>
WeightsOf(const Surface & surface, const Grid & window, double band)
{
  const double              depth = NearField * surface.ball.radius + 2.0 / band;
  const Body                heard = Body::Beyond(surface, depth);
  const std::optional<Ball> enclosure = surface.Enclosure();
  std::vector<float>        weights(Count(window.size));
  ForEachIndex(window.size, [&](const Extent & index, std::size_t n) {
    const Vec3 point = window.Point(ToVec3(index));
    weights[n] =
      static_cast<float>(enclosure ? ShareBehind(enclosure->radius - Norm(point - enclosure->center) - depth, depth)
                                   : heard.At(point, depth));
  });
  const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
  return *least == *most ? std::vector<float>() : weights;
}
} // namespace

double
LongestSide(const Grid & grid)
{
  double longest = 0.0;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    longest = std::max(longest, static_cast<double>(grid.size[axis] - 1) * grid.spacing[axis]);
  }
  return longest;
}

double
HighestBand(const Acquisition & acquisition)
{
  return Pi / acquisition.Path().step / BandReach;
}

Trial::Trial(const Acquisition &         acquisition,
             const Evidence &            evidence,
             const Grid &                region,
             double                      ownBand,
             std::size_t                 mostPoints,
             const std::vector<Sought> & sought,
             const Guess &               start,
             const Workers &             workers)
  : band(ownBand)
  , window(Resampled(region, BandPixel / band, mostPoints))
  , m_Acquisition(acquisition)
  , m_Evidence(evidence)
  , m_Workers(workers.Silent())
  , m_SeeksTissue(Seeks(sought, Unknown::TissueSpeed))
  , m_Magnifies(sought.size() > 1 && !m_SeeksTissue && acquisition.MediumContrast().IsZero())
  , m_Imager(acquisition,
             evidence.sectors,
             band,
             region,
             SurveyGrid(region, band).spacing[0],
             LeewayFor(acquisition, region, sought, band))
  , m_Real(m_Imager.Tabulate(evidence.real, m_Workers))
  , m_Imaginary(m_Imager.Tabulate(evidence.imaginary, m_Workers))
{
  for (const std::size_t i : evidence.sectors.order)
  {
    positions.push_back(acquisition.surface.positions[i]);
  }
  if (window.size != Resampled(region, BandPixel / band, SIZE_MAX).size)
  {
    MoveWindowToSignal(region, start);
  }
  m_Rays = Trace(window);
  m_Weights = WeightsOf(acquisition.surface, window, band);
}

Trial::Rays
Trial::Trace(const Grid & grid) const
{
  const std::size_t longest = *std::max_element(grid.size.begin(), grid.size.end());
  const DelayTable  zeros(grid.size, CellOf(grid, std::max(longest / NodesAlong, LeastCell)), positions.size());
  const auto        integrate = [&](const Contrast & contrast) {
    DelayTable  table = zeros;
    const Field raster = contrast.Rasterize(RayBox(positions, grid),
                                            grid.dimension,
                                            0.5 * grid.spacing[0],
                                            grid.dimension == 2 ? MediumPixels : MediumVoxels);
    if (!raster.values.empty())
    {
      TraceRays(raster, positions, grid, 1.0, table, m_Workers);
    }
    return table;
  };
  const Medium & medium = m_Acquisition.medium;
  const bool     hasSpeed = m_SeeksTissue || medium.speeds || medium.tissueSpeed != 0.0;
  return { m_SeeksTissue ? zeros : integrate(m_Acquisition.MediumContrast()),
           hasSpeed ? integrate(Contrast::Indicator(medium)) : zeros };
}

DelayTable
Trial::NoDelays() const
{
  return { window.size, m_Rays.delays.cell, positions.size() };
}

Placement
Trial::Place(const Guess & guess, const Rays & rays) const
{
  // The tables count paths in the stated water. Faster water shortens all of a ray but its part in the medium.
  const double water = m_Acquisition.soundSpeed;
  Placement    placement{ positions, water / guess[Unknown::SoundSpeed], rays.delays };
  const auto   perChord =
    static_cast<float>((m_SeeksTissue ? water / guess[Unknown::TissueSpeed] : 1.0) - placement.scale);
  const auto earlier =
    static_cast<float>(MillimetresPerMicrosecond * water * (guess[Unknown::StartTime] - m_Acquisition.time.start));
  std::vector<float> & delays = placement.delays.values;
  std::transform(
    delays.begin(), delays.end(), rays.chords.values.begin(), delays.begin(), [=](float delay, float chord) {
      return delay + perChord * chord - earlier;
    });
  // Along a ridge, faster water only magnifies the image. Were the window not magnified with it, it would hold less
  // noise beside the same sources, and the fastest water would win. So the detectors are drawn in instead.
  const double shrink = m_Magnifies ? placement.scale : 1.0;
  const Vec3 & pivot = m_Acquisition.surface.ball.center;
  placement.scale /= shrink;
  for (Vec3 & position : placement.positions)
  {
    position = pivot + shrink * (guess.Displaced(position) - pivot);
  }
  return placement;
}

void
Trial::MoveWindowToSignal(const Grid & region, const Guess & start)
{
  const Grid   survey = SurveyGrid(region, band);
  SectorImages images = m_Imager.Image(m_Real, Place(start, Trace(survey)), survey, m_Workers);
  Weigh(images, WeightsOf(m_Acquisition.surface, survey, band));
  std::vector<double> energy(Count(survey.size));
  for (const std::vector<float> & image : images)
  {
    std::transform(energy.begin(), energy.end(), image.begin(), energy.begin(), [](double sum, float value) {
      return sum + Square<double>(value);
    });
  }
  const double total = std::accumulate(energy.begin(), energy.end(), 0.0);

  // The energy about each point, axis by axis. A hat centres the window on a small object, where a box would not.
  const Extent        stride{ 1, survey.size[0], survey.size[0] * survey.size[1] };
  Vec3                half; // of the window, in steps of the survey
  std::vector<double> near = energy;
  for (unsigned axis = 0; axis < survey.dimension; ++axis)
  {
    half[axis] = 0.5 * static_cast<double>(window.size[axis]) * window.spacing[axis] / survey.spacing[axis];
    const std::vector<double> before = near;
    ForEachIndex(survey.size, [&](const Extent & index, std::size_t n) {
      near[n] = 0.0;
      for (std::size_t other = 0; other < survey.size[axis]; ++other)
      {
        const double apart = static_cast<double>(other) - static_cast<double>(index[axis]);
        near[n] +=
          std::min(3.0 * Hat(apart / half[axis]), 1.0) * before[n - index[axis] * stride[axis] + other * stride[axis]];
      }
    });
  }
  const auto best = static_cast<std::size_t>(std::max_element(near.begin(), near.end()) - near.begin());
  const Vec3 wanted =
    region.Local(survey.Point(ToVec3(Extent{ best % stride[1], best % stride[2] / stride[1], best / stride[2] })));
  window.origin = region.origin;
  for (unsigned axis = 0; axis < region.dimension; ++axis)
  {
    const double length = static_cast<double>(window.size[axis] - 1) * window.spacing[axis];
    const double room = static_cast<double>(region.size[axis] - 1) * region.spacing[axis] - length;
    window.origin = window.origin + std::max(std::min(wanted[axis] - 0.5 * length, room), 0.0) * region.axes[axis];
  }
  double inside = 0.0;
  ForEachIndex(survey.size, [&](const Extent & index, std::size_t n) {
    inside += DistanceRange(window, survey.Point(ToVec3(index))).low < 0.5 * survey.spacing[0] ? energy[n] : 0.0;
  });
  shareInWindow = total > 0.0 ? inside / total : 0.0;
}

AnalyticImages
Trial::Images(const Guess & guess) const
{
  const Placement placement = Place(guess, m_Rays);
  AnalyticImages  images{ m_Imager.Image(m_Real, placement, window, m_Workers),
                         m_Imager.Image(m_Imaginary, placement, window, m_Workers) };
  Weigh(images.real, m_Weights);
  Weigh(images.imaginary, m_Weights);
  return images;
}

double
Trial::WaveScore(const Guess & guess) const
{
  SectorImages images = m_Imager.Image(m_Real, Place(guess, m_Rays), window, m_Workers);
  Weigh(images, m_Weights);
  return WaveAgreement(m_Evidence.sectors, images, m_Workers);
}

double
Trial::WaveScore(const DelayTable & delays, DelayTable * gradient) const
{
  const Placement placement{ positions, 1.0, delays };
  SectorImages    images = m_Imager.Image(m_Real, placement, window, m_Workers);
  Weigh(images, m_Weights);
  const double score = WaveAgreement(m_Evidence.sectors, images, m_Workers);
  if (gradient != nullptr)
  {
    Weigh(images, m_Weights);
    *gradient = m_Imager.Differentiate(m_Real, placement, window, images, m_Workers);
  }
  return score;
}

void
Trial::DrawByChance(int draws, const std::function<void(const AnalyticImages &)> & take) const
{
  const BandImager::Tables real = m_Imager.Tabulate(m_Evidence.Scrambled(m_Evidence.real), m_Workers);
  const BandImager::Tables imaginary = m_Imager.Tabulate(m_Evidence.Scrambled(m_Evidence.imaginary), m_Workers);
  Placement                placement{ positions, 1.0, NoDelays() };
  std::mt19937             random; // NOLINT(cert-*): the same scan must give the same result
  for (int draw = 0; draw < draws; ++draw)
  {
    for (std::size_t i = 0; i < positions.size(); ++i)
    {
      const double shift = Jitter / band * (2.0 * static_cast<double>(random()) / std::mt19937::max() - 1.0);
      for (std::size_t node = 0; node < Count(placement.delays.nodes); ++node)
      {
        placement.delays.values[placement.delays.Place(i, node)] = static_cast<float>(shift);
      }
    }
    AnalyticImages images{ m_Imager.Image(real, placement, window, m_Workers),
                           m_Imager.Image(imaginary, placement, window, m_Workers) };
    Weigh(images.real, m_Weights);
    Weigh(images.imaginary, m_Weights);
    take(images);
  }
}

Chance
Trial::ChanceOfScore() const
{
  // Opposite views give the magnitude of a complex normal number. The margins allow for a hundred guesses, and for how
  // little so few draws say of the spread.
  const bool opposite = m_Evidence.sectors.opposite;
  const int  draws = opposite ? 8 : 12;
  double     sum = 0.0;
  double     squares = 0.0;
  DrawByChance(draws, [&](const AnalyticImages & images) {
    const double score = Agreement(m_Evidence.sectors, images, m_Weights, m_Workers);
    sum += score;
    squares += Square(score);
  });
  const double mean = opposite ? 0.0 : sum / draws;
  const double spread = std::sqrt(std::max(squares / draws - Square(mean), 0.0));
  return { mean, spread, (opposite ? 5.0 : 8.0) * spread };
}

Chance
Trial::ChanceOfMoment() const
{
  constexpr int Draws = 8;
  double        squares = 0.0;
  DrawByChance(Draws, [&](const AnalyticImages & images) { squares += Square(MostPositivePhase(images).second); });
  const double spread = std::sqrt(squares / Draws);
  return { 0.0, spread, 3.5 * spread }; // for a single guess
}

double
Trial::Lever(Unknown which) const
{
  const double water = m_Acquisition.soundSpeed;
  if (which == Unknown::SoundSpeed)
  {
    double sum = 0.0;
    for (const Vec3 & position : positions)
    {
      sum += Norm(position - CenterOf(window));
    }
    return -sum / static_cast<double>(positions.size()) / water;
  }
  if (which == Unknown::TissueSpeed)
  {
    // Two opposite rays cross the whole body between them.
    const std::vector<float> & chords = m_Rays.chords.values;
    return -std::max(0.5 * *std::max_element(chords.begin(), chords.end()), window.spacing[0]) / water;
  }
  if (which == Unknown::StartTime)
  {
    return -MillimetresPerMicrosecond * water;
  }
  return which == Unknown::Radius ? 1.0 : std::sqrt(0.5);
}
} // namespace itk::pat
