#include "calibrate/Calibration.h"

#include "calibrate/MapFit.h"
#include "calibrate/Outline.h"
#include "calibrate/Verdict.h"
#include "core/Refuse.h"

#include <numeric>

namespace itk::pat
{
namespace
{
using Doubt = CalibrationEstimate::Doubt;
using Parameter = CalibrationEstimate::Parameter;

/** The ranges that are searched: shares of the typical path, of the radius, and of the water's speed. */
constexpr double   DelayRange = 0.2;
constexpr double   RadiusRange = 0.15;
constexpr double   OvalRange = 0.02;
constexpr Interval TissueRange{ 0.9, 1.2 };

/** The image in which an outline is looked for has at most this many points along an axis, in 2D and in 3D. */
constexpr std::size_t OutlinePixels = 400;
constexpr std::size_t OutlineVoxels = 64;

/** It reaches beyond the grid by this share of that: an edge shows only against the water behind it. */
constexpr double OutlineMargin = 0.1;

/** An outline that never met this share of the rays may cut across the body from one vessel to the next, as it does
 * where their streaks hide a faint skin. */
constexpr double WholeOutline = 0.75;

/** Evaluations of the map in each of three bands, an octave apart. */
constexpr std::array<int, 3> MapEvaluations{ 12, 10, 14 };

/** A band is left out of the map's fit if it starts below this share of the agreement in the one before. */
constexpr double LeastBandShare = 0.1;

/** And if the body is fewer radians of the band across than this: then all views are alike, whatever the map. */
constexpr double LeastRadians = 24.0;

/** Focused sources give an agreement of up to 1. Far more means that a map bends unrelated waves into agreement, as it
 * can where a round skin is all that there is. */
constexpr double MostAgreement = 1.1;

/** An outline is dropped if letting the map out of it raises the agreement by this factor. */
constexpr double GainOutside = 1.15;

/** A map must raise the agreement by this share, and by more than so many of its numbers could gain from the noise. */
constexpr double LeastMapGain = 0.02;
constexpr double NoiseFreedoms = 100.0;

CalibrationEstimate
NotFound(Parameter parameter, const std::string & name)
{
  return { parameter, 0.0, 0.0, 0.0, NothingClear(name), Doubt::NoAgreement };
}

Body
WholeGrid(const Grid & grid)
{
  Grid cell = grid;
  cell.size = { 1, 1, 1 };
  cell.origin = CenterOf(grid);
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    cell.spacing[axis] *= static_cast<double>(grid.size[axis]);
  }
  return Body::OfMask(std::make_shared<const Field>(Field{ cell, { 1.0F } }));
}

bool
NeedsOutline(const Medium & medium, const CalibrationRequest & request)
{
  return request.body || ((request.tissueSpeed || request.speedMap) && !medium.body.Exists());
}

class Calibrator
{
public:
  Calibrator(const Acquisition &        acquisition,
             const float *              traces,
             const Grid &               grid,
             const CalibrationRequest & request,
             const Workers &            workers)
    : m_Stated(acquisition)
    , m_Traces(traces)
    , m_Grid(grid)
    , m_Request(request)
    , m_Workers(workers)
    , m_FindsOutline(NeedsOutline(acquisition.medium, request))
    , m_KeepsBody(request.body || request.tissueSpeed || acquisition.medium.body.Exists())
  {
    if (request.soundSpeed)
    {
      m_Stated.soundSpeed = 0.5 * (request.slowest + request.fastest);
    }
    if (request.speedMap || request.tissueSpeed || request.body)
    {
      m_Stated.medium.speeds = nullptr;
    }
    m_Current = m_Stated;
    m_Guess = Guess(m_Stated);
    if (m_FindsOutline)
    {
      // Until there is a body, there is no telling where the attenuation starts.
      m_Current.medium = { {}, 0.0, nullptr, m_KeepsBody ? PowerLaw() : acquisition.medium.attenuation };
    }
    Gather();
  }

  Calibration
  Run()
  {
    // The shares of the progress are those of the time.
    const double numbersEnd = m_Request.speedMap ? 0.35 : 0.9;
    const double outlineEnd = m_FindsOutline ? 0.5 * numbersEnd : 0.0;
    if (m_FindsOutline)
    {
      FindOutlineRoughly(m_Workers.Part(0.0, outlineEnd));
    }
    FindNumbers(m_Workers.Part(outlineEnd, numbersEnd));
    if (m_Request.phase)
    {
      FindPhase();
    }
    if (m_Request.speedMap)
    {
      FindMap(m_Workers.Part(numbersEnd, 1.0));
    }
    if (m_FindsOutline && m_KeepsBody)
    {
      ReportBody();
    }
    if (!m_KeepsBody)
    {
      m_Current.medium.body = {};
    }
    m_Report.soundSpeed = m_Current.soundSpeed;
    m_Report.startTime = m_Current.time.start;
    m_Report.radius = m_Guess[Unknown::Radius];
    m_Report.ovalAngle = 90.0 / Pi * std::atan2(m_Guess[Unknown::OvalSine], m_Guess[Unknown::OvalCosine]);
    m_Workers.Report(1.0);
    return { m_Current, m_Guess, m_Report };
  }

private:
  void
  Gather()
  {
    m_Evidence.emplace(m_Current, m_Traces, CenterOf(m_Grid), m_Report.phase, m_Workers.Silent());
  }

  /** The unknowns of the detectors and the water. */
  [[nodiscard]] std::vector<Sought>
  SoughtOfScanner() const
  {
    const double radius = m_Stated.surface.ball.radius;
    double       path = 0.0;
    for (const Vec3 & position : m_Stated.surface.positions)
    {
      path += Norm(position - CenterOf(m_Grid)) / static_cast<double>(m_Stated.surface.positions.size());
    }
    const double        delay = DelayRange * path / (MillimetresPerMicrosecond * m_Stated.soundSpeed);
    std::vector<Sought> sought;
    const auto          add = [&](bool wanted, Unknown which, double low, double high) {
      if (wanted)
      {
        sought.push_back({ which, { m_Guess.With(which, low)[which], m_Guess.With(which, high)[which] } });
      }
    };
    add(m_Request.soundSpeed, Unknown::SoundSpeed, m_Request.slowest, m_Request.fastest);
    add(m_Request.startTime, Unknown::StartTime, m_Stated.time.start - delay, m_Stated.time.start + delay);
    add(m_Request.radius, Unknown::Radius, (1.0 - RadiusRange) * radius, (1.0 + RadiusRange) * radius);
    add(m_Request.shape, Unknown::OvalCosine, -OvalRange * radius, OvalRange * radius);
    add(m_Request.shape, Unknown::OvalSine, -OvalRange * radius, OvalRange * radius);
    return sought;
  }

  [[nodiscard]] Sought
  SoughtOfTissue() const
  {
    const double water = m_Current.soundSpeed;
    return { Unknown::TissueSpeed, { std::round(TissueRange.low * water), std::round(TissueRange.high * water) } };
  }

  /** Where the sources are, as far as is known. */
  [[nodiscard]] Grid
  Region() const
  {
    return m_Outline ? RegionAbout(m_Current.medium.body.Support(), m_Grid) : m_Grid;
  }

  /** Searches the scanner's unknowns from their stated values, in the medium as it now is. */
  Found
  SearchScanner(const std::vector<Sought> & sought, Effort effort, const Workers & workers)
  {
    Acquisition start = m_Stated;
    start.medium = m_Current.medium;
    Found found = Search(start, *m_Evidence, Region(), sought, effort, workers);
    m_Guess = found.best;
    m_Current = m_Guess.AppliedTo(start);
    return found;
  }

  Found
  SearchTissue(Effort effort, const Workers & workers)
  {
    m_Current.medium.tissueSpeed =
      m_Current.medium.tissueSpeed != 0.0 ? m_Current.medium.tissueSpeed : m_Current.soundSpeed;
    Found found = Search(m_Current, *m_Evidence, Region(), { SoughtOfTissue() }, effort, workers);
    m_Current.medium.tissueSpeed = found.best[Unknown::TissueSpeed];
    return found;
  }

  /** Looks for the outline in the image through a medium. If there is none to see, the body stays as it was. */
  void
  UpdateOutline(const Acquisition & through, double band)
  {
    const std::size_t points = m_Grid.dimension == 2 ? OutlinePixels : OutlineVoxels;
    const Grid        wider = Padded(m_Grid, Ceil(OutlineMargin * LongestSide(m_Grid) / SpacingRange(m_Grid).low));
    band = std::min(band, BandPixel * static_cast<double>(points - 1) / LongestSide(wider));
    const Trial trial(through, *m_Evidence, wider, band, points, {}, Guess(through), m_Workers);
    if (std::optional<Outline> outline =
          FindOutline(trial.Images(Guess(through)), trial.Weights(), trial.window, m_Grid))
    {
      m_MostSeen = std::max(m_MostSeen, outline->shareFound);
      if (!m_KeepsBody && m_MostSeen < WholeOutline)
      {
        return; // a map does better with no outline than within a wrong one
      }
      m_Outline = outline->shareFound;
      m_Current.medium.body = Body::OfMask(std::make_shared<const Field>(std::move(outline->mask)));
    }
  }

  /** Any body that holds the sources focuses them roughly. That image shows the outline, which focuses them better. */
  void
  FindOutlineRoughly(const Workers & workers)
  {
    if (const std::vector<Sought> sought = SoughtOfScanner(); !sought.empty())
    {
      SearchScanner(sought, Effort::Rough, workers.Part(0.0, 0.3));
    }
    m_Current.medium.body = WholeGrid(m_Grid);
    constexpr int Rounds = 2;
    for (int round = 0; round < Rounds; ++round)
    {
      const Found found = SearchTissue(Effort::Rough, workers.Part(0.3, 1.0).Items(round, 1, Rounds));
      if (!found.clear)
      {
        break;
      }
      UpdateOutline(m_Current, found.band);
    }
    if (m_KeepsBody && !m_Outline)
    {
      m_Current.medium.body = {};
      m_Current.medium.tissueSpeed = 0.0;
    }
    else if (m_Stated.medium.tissueSpeed != 0.0 && !m_Request.tissueSpeed)
    {
      m_Current.medium.tissueSpeed = m_Stated.medium.tissueSpeed;
    }
    if (m_KeepsBody && m_Stated.medium.Attenuates())
    {
      m_Current.medium.attenuation = m_Stated.medium.attenuation;
      Gather();
    }
  }

  void
  FindNumbers(const Workers & workers)
  {
    const bool          reportsTissue = m_Request.tissueSpeed || (m_Request.body && m_Stated.medium.tissueSpeed == 0.0);
    const bool          seeksTissue = (reportsTissue || m_Request.speedMap) && m_Current.medium.body.Exists();
    std::vector<Sought> sought = SoughtOfScanner();
    if (seeksTissue && !sought.empty())
    {
      // It is to start on its ridge, near what the water's speed will be.
      if (!m_FindsOutline)
      {
        m_Current.medium.tissueSpeed = 0.0;
        SearchScanner(sought, Effort::Rough, workers.Part(0.0, 0.2));
        m_Current.medium.tissueSpeed = m_Current.soundSpeed;
      }
      sought.push_back(SoughtOfTissue());
      m_Found = SearchScanner(sought, Effort::Full, workers.Part(0.2, 1.0));
    }
    else if (seeksTissue)
    {
      sought.push_back(SoughtOfTissue());
      m_Found = SearchTissue(reportsTissue ? Effort::Full : Effort::Rough, workers);
    }
    else if (!sought.empty())
    {
      m_Found = SearchScanner(sought, Effort::Full, workers);
    }
    if (m_Found)
    {
      m_Report.estimates = EstimatesOf(sought, *m_Found);
      for (const auto & [value, score] : m_Found->curve)
      {
        m_Report.curve.speeds.push_back(value);
        m_Report.curve.sharpness.push_back(score);
      }
    }
    if (seeksTissue)
    {
      // A body that is as fast as the water, as far as can be told, is water.
      CalibrationEstimate & tissue = m_Report.estimates.back();
      const bool            water = !m_Found->clear || (sought.size() == 1 &&
                                             std::abs(tissue.value - m_Current.soundSpeed) < 0.5 * tissue.uncertainty);
      tissue.value = m_Current.medium.tissueSpeed = water ? m_Current.soundSpeed : tissue.value;
      if (!reportsTissue)
      {
        m_Report.estimates.pop_back();
      }
    }
    else if (reportsTissue)
    {
      m_Report.estimates.push_back({ Parameter::TissueSpeed, m_Current.soundSpeed });
    }
  }

  /** In the band that shows the skewness most clearly, among those that the window holds whole. */
  void
  FindPhase()
  {
    const Grid        region = Region();
    const std::size_t points = 2 * WindowPoints(region.dimension);
    const double      finest =
      std::min(BandPixel * static_cast<double>(points - 1) / LongestSide(region), 0.75 * HighestBand(m_Current));
    CalibrationEstimate estimate = NotFound(Parameter::Phase, "the phase");
    double              clearest = 0.0;
    for (const double band : { 0.25 * finest, 0.5 * finest, finest })
    {
      const Trial trial(m_Current, *m_Evidence, region, band, points, {}, Guess(m_Current), m_Workers);
      const auto [phase, moment] = MostPositivePhase(trial.Images(Guess(m_Current)));
      const Chance chance = trial.ChanceOfMoment();
      if (const double clearance = chance.Clearance(moment); clearance > std::max(clearest, 1.0))
      {
        clearest = clearance;
        estimate = { Parameter::Phase,
                     std::round(1800.0 / Pi * phase) / 10.0 + 0.0,
                     180.0 / Pi * chance.spread / moment,
                     ConfidenceOf(clearance) };
      }
    }
    m_Report.phase = estimate.value;
    m_Report.estimates.push_back(estimate);
    if (m_Request.speedMap)
    {
      Gather();
    }
  }

  void
  FindMap(const Workers & workers)
  {
    if (!m_Found || !m_Found->clear)
    {
      m_Current.medium.tissueSpeed = 0.0;
      m_Report.estimates.push_back(NotFound(Parameter::SpeedMap, "a map of the sound speed"));
      return;
    }
    auto         fit = std::make_unique<MapFit>(m_Current, *m_Evidence, m_Grid);
    MapFit::Gain gain{};
    double       gainBand = 0.0;
    bool         bent = false;
    for (std::size_t n = 0; n < MapEvaluations.size(); ++n)
    {
      // Each band takes four times as long as the one before.
      const double  share = std::pow(0.25, static_cast<double>(MapEvaluations.size() - 1 - n));
      const Workers own = workers.Part(n == 0 ? 0.0 : 0.25 * share, share);
      const double  band = fit->FinestBand() * std::sqrt(share);
      // A narrow transducer leaves nothing but noise far below the band that has decided so far.
      if (n + 1 < MapEvaluations.size() && (band < 0.2 * m_Found->band || band * LongestSide(Region()) < LeastRadians))
      {
        continue;
      }
      auto               next = std::make_unique<MapFit>(*fit);
      const MapFit::Gain reached = next->Refine(band, MapEvaluations[n], own);
      if (reached.after > MostAgreement)
      {
        bent = true;
        gain = { reached.water, reached.before, reached.before };
        continue;
      }
      bent = false;
      if (gainBand > 0.0 && std::abs(reached.before) < LeastBandShare * gain.after)
      {
        break;
      }
      fit = std::move(next);
      gain = reached;
      gainBand = band;
      if (m_FindsOutline && n + 2 == MapEvaluations.size())
      {
        ReconsiderOutline(fit, band);
      }
    }
    const double noise = NoiseFreedoms * Square(m_Found->chance.spread) / m_Found->score;
    const bool   uniform = gain.after - gain.water < LeastMapGain * gain.after + noise;
    m_Current.medium.tissueSpeed = 0.0;
    m_Current.medium.speeds = uniform ? nullptr : std::make_shared<const Field>(fit->Speeds());
    CalibrationEstimate estimate{ Parameter::SpeedMap,
                                  uniform ? 0.0 : gain.after - gain.water,
                                  0.0,
                                  ConfidenceOf(m_Found->chance.Clearance(m_Found->score)) };
    if (bent)
    {
      estimate.confidence *= 0.3;
      estimate.doubt = Doubt::UndeterminedMap;
      estimate.warning = "The sources are too few or too symmetric to determine a map, so it stays as coarser waves "
                         "gave it. Check the image.";
    }
    else if (!uniform && m_FindsOutline && !m_Outline)
    {
      estimate.confidence *= 0.4;
      estimate.doubt = Doubt::UnboundedMap;
      estimate.warning = "No outline was found with water of the given speed all around it, so the map is free "
                         "everywhere. It focuses the image, but may distort it slightly, and its speeds are uncertain. "
                         "Check the water's speed, and that the grid holds the whole body; or give the body.";
    }
    m_Report.estimates.push_back(estimate);
  }

  /** A map that may leave the outline focuses what that has missed, so its image shows the outline better. If it still
   * does far better than a map within the new outline, then that is not the body's, or the water's speed is wrong. */
  void
  ReconsiderOutline(std::unique_ptr<MapFit> & fit, double band)
  {
    const auto refitted = [&](const Body & body, std::unique_ptr<MapFit> & refit) {
      Acquisition within = m_Current;
      within.medium.body = body;
      auto other = std::make_unique<MapFit>(within, *m_Evidence, m_Grid);
      other->StartFrom(*refit);
      refit = std::move(other);
      return refit->Refine(band, MapEvaluations[0], m_Workers.Silent()).after;
    };
    auto         free = std::make_unique<MapFit>(*fit);
    const double freely = refitted(WholeGrid(m_Grid), free);
    if (freely > MostAgreement)
    {
      return;
    }
    Acquisition through = m_Current;
    through.medium = { {}, 0.0, std::make_shared<const Field>(free->Speeds()) };
    UpdateOutline(through, 2.0 * band);
    fit = std::make_unique<MapFit>(*free);
    const double held = m_Outline ? refitted(m_Current.medium.body, fit) : 0.0;
    if (m_Outline && !m_KeepsBody && freely > GainOutside * held)
    {
      m_Outline.reset();
      fit = std::move(free);
    }
  }

  void
  ReportBody()
  {
    CalibrationEstimate estimate{ Parameter::Body };
    if (m_Outline)
    {
      const std::vector<float> & mask = m_Current.medium.body.MaskField()->values;
      estimate.value = CellMeasure(m_Grid) * std::accumulate(mask.begin(), mask.end(), 0.0);
      estimate.confidence = *m_Outline * (m_Found ? ConfidenceOf(m_Found->chance.Clearance(m_Found->score)) : 1.0);
      if (m_MostSeen < WholeOutline)
      {
        estimate.confidence *= 0.5;
        estimate.doubt = Doubt::PartialOutline;
        estimate.warning = "Only a part of the body's outline stands out, so the rest may cut across the body. Look at "
                           "it, and give the body if it is wrong, or find a speed map, which needs none.";
      }
    }
    else
    {
      estimate.doubt = Doubt::NoOutline;
      estimate.warning = "No outline of a body stands out from the noise, so all is taken for water. Use a grid that "
                         "holds the whole body, or give the body.";
    }
    m_Report.estimates.push_back(estimate);
  }

  Acquisition                m_Stated;
  const float *              m_Traces;
  const Grid &               m_Grid;
  const CalibrationRequest & m_Request;
  const Workers &            m_Workers;
  bool                       m_FindsOutline;
  bool                       m_KeepsBody; /**< False if an outline only serves the map. */
  Acquisition                m_Current;
  Guess                      m_Guess{ m_Stated };
  std::optional<Evidence>    m_Evidence;
  std::optional<double>      m_Outline;        /**< Outline::shareFound of the body, if that is a found one. */
  double                     m_MostSeen = 0.0; /**< The greatest such share in any round. */
  std::optional<Found>       m_Found;
  CalibrationReport          m_Report;
};
} // namespace

void
RequireFindable(const Acquisition & acquisition, const Grid & grid, const CalibrationRequest & request)
{
  const Surface & surface = acquisition.surface;
  if (surface.positions.size() < 4 || LongestSide(grid) == 0.0)
  {
    Refuse("Calibration compares the images of several detectors, so it needs at least 4 of them, and a grid of more "
           "than one point.");
  }
  if ((request.radius && surface.shape != SurfaceShape::Round) ||
      (request.shape && (surface.shape != SurfaceShape::Round || surface.dimension != 2)))
  {
    Refuse(request.shape ? "An oval shape can be found only for detectors on a circle, in 2D."
                         : "A radius can be found only for detectors on a circle or a sphere.");
  }
  if (request.speedMap && request.tissueSpeed)
  {
    Refuse("A speed map and a tissue speed each give the speed in the body. Find only one.");
  }
  const bool outline = NeedsOutline(acquisition.medium, request);
  if ((outline || request.speedMap || request.shape) && !Sectors(surface, CenterOf(grid)).opposite)
  {
    Refuse(request.speedMap ? "A speed map" : (outline ? "A body's outline" : "A ring's shape"),
           " can be found only from opposite views, and these detectors see the grid from one side. ",
           "The sound speed, the delay, and the tissue's speed in a given body can be.");
  }
  if ((outline || request.speedMap) && *std::min_element(grid.size.begin(), grid.size.begin() + grid.dimension) < 8)
  {
    Refuse("An outline or a speed map is found on the image's grid, which must hold the whole body, but is only ",
           SizeText(grid),
           " points.");
  }
}

Calibration
Calibrate(const Acquisition &        acquisition,
          const float *              traces,
          const Grid &               grid,
          const CalibrationRequest & request,
          const Workers &            workers)
{
  RequireFindable(acquisition, grid, request);
  return Calibrator(acquisition, traces, grid, request, workers).Run();
}

void
DrawSpeeds(const Acquisition & acquisition, const Grid & grid, float * speeds)
{
  const Medium & medium = acquisition.medium;
  if (medium.speeds && medium.speeds->grid == grid)
  {
    std::copy(medium.speeds->values.begin(), medium.speeds->values.end(), speeds);
    return;
  }
  const Contrast contrast = acquisition.MediumContrast();
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t n) {
    speeds[n] = static_cast<float>(acquisition.soundSpeed / (1.0 + contrast.At(grid.Point(ToVec3(index)))));
  });
}
} // namespace itk::pat
