#include "core/Finite.h"
#include "core/Memory.h"
#include "io/Files.h"
#include "io/Ipasc.h"
#include "itk/Bases.h"
#include "itk/Models.h"
#include "itk/Phantoms.h"
#include "job/Choices.h"
#include "job/GridChoice.h"
#include "job/Source.h"
#include "method/ForwardModel.h"

#include <random>

namespace itk::pat
{
namespace
{
/** Settles a setup for data that do not exist yet. Until the sources are known, the recording crosses the array twice.
 */
Setup
SetupForSimulation(Job & job, unsigned sourceDimension)
{
  Setup               setup(job);
  WaveDataInformation planned;
  const bool          spherical = !job.options.Given({ "sphere", "hemisphere" }).empty();
  planned.numberOfDetectors = setup.KnownDetectorCount() > 0 ? setup.KnownDetectorCount() : (spherical ? 2048 : 256);
  planned.numberOfSamples = job.options.Integer("samples", 2).value_or(0);
  setup.Settle(planned, sourceDimension);
  setup.RequireComplete();
  if (setup.samples == 0)
  {
    const double path = 4.0 * setup.geometry->GetRadius();
    setup.samples = static_cast<std::size_t>(
      std::clamp((1e3 * path / setup.soundSpeed - setup.startTime) * setup.samplingRate, 2.0, 1e15));
  }
  return setup;
}

/** Unless --samples is given, records until the farthest source has been heard, and a tenth longer. */
void
FitSamples(const Options & options, Setup & setup, const std::function<double(const Vec3 &)> & farthestFrom)
{
  double path = 0.0;
  for (const Vec3 & position : setup.geometry->GetInternalSurface().positions)
  {
    path = std::max(path, farthestFrom(position));
  }
  const double needed = (1.1e3 * path / setup.soundSpeed - setup.startTime) * setup.samplingRate;
  setup.samples = options.Has("samples") ? setup.samples : static_cast<std::size_t>(std::clamp(needed, 0.0, 1e15)) + 16;
  RequireMemory(12.0 * ValueCount({ setup.samples, setup.geometry->GetNumberOfDetectors() }),
                Text("Simulating ", setup.geometry->GetNumberOfDetectors(), " traces of ", setup.samples, " samples"),
                "Use fewer.");
}

ForwardModel
PlanModel(Job & job, const Acquisition & acquisition, const Grid & grid, const Workers & workers)
{
  RequireRectangular(grid);
  RequireAudible(acquisition, grid);
  const ShiftInvariantBasis::Pointer basis = ChooseBasis(job, grid.dimension);
  const Generator                    generator = GeneratorOf(basis, grid.dimension);
  const bool                         coefficients = job.options.Has("coefficients");
  return { acquisition,
           TransducerOf(ChooseTransducer(job)),
           basis || coefficients ? &generator : nullptr,
           coefficients ? GridValues::Coefficients : GridValues::Samples,
           grid,
           TableRefinement(job.options),
           workers };
}

/** The same seed gives the same noise with every standard library, so the normal numbers are made here (Box-Muller). */
void
AddNoise(std::vector<float> & traces, double ratio, std::uint64_t seed)
{
  std::mt19937_64 random(seed);
  const auto      uniform = [&] { return (static_cast<double>(random() >> 11U) + 0.5) * 0x1p-53; };
  Pixels          noise(traces.size());
  for (float & value : noise)
  {
    const double radius = std::sqrt(-2.0 * std::log(uniform()));
    value = static_cast<float>(radius * std::cos(2.0 * Pi * uniform()));
  }
  const auto scale = static_cast<float>(ratio * std::sqrt(Dot(traces, traces) / Dot(noise, noise)));
  std::transform(traces.begin(), traces.end(), noise.begin(), traces.begin(), [scale](float value, float n) {
    return value + scale * n;
  });
}

class IpascSink : public ImageSink
{
public:
  IpascSink(std::string path, Acquisition acquisition, const Grid & view)
    : m_Path(std::move(path))
    , m_Acquisition(std::move(acquisition))
    , m_View(view)
  {}

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    WriteIpasc(m_Path, static_cast<const float *>(picture.pixels), m_Acquisition, m_View, provenance.parameters);
  }

private:
  std::string m_Path;
  Acquisition m_Acquisition;
  Grid        m_View;
};

std::vector<std::unique_ptr<ImageSink>>
OpenOutputs(Job & job, const Acquisition & acquisition, const Grid & view)
{
  std::vector<std::unique_ptr<ImageSink>> sinks;
  for (const std::string & output : job.outputs)
  {
    if (Extension(output) != ".hdf5" && Extension(output) != ".h5")
    {
      sinks.push_back(OpenImageSink(output, {}, *job.staging));
      continue;
    }
    sinks.push_back(std::make_unique<IpascSink>(job.staging->Add(output), acquisition, view));
    if (acquisition.time.start != 0.0)
    {
      job.Warn("IPASC has no field for a start time. itkpat stores it and reads it back, but other programs will take "
               "it to be 0.");
    }
  }
  if (job.keepResult)
  {
    sinks.push_back(job.KeepAs(TraceAxes(acquisition.surface.positions.size(), acquisition.time)));
  }
  return sinks;
}

class PlannedOperator : public PhotoacousticCommand::Operator
{
public:
  using ProgressCallback = PhotoacousticCommand::ProgressCallback;

  PlannedOperator(Job & job, const Acquisition & acquisition, const Grid & grid)
    : m_Workers(job.MakeWorkers().Silent())
    , m_Model(PlanModel(job, acquisition, grid, m_Workers))
  {
    imageAxes = ImageAxes(grid);
    traceAxes = TraceAxes(acquisition.surface.positions.size(), acquisition.time);
    m_Size = grid.size;
  }

  void
  Forward(const float * image, float * traces, const ProgressCallback & progress) override
  {
    RequireFiniteImage(image, m_Size, m_Workers);
    m_Model.Apply(image, traces, Reporting(progress));
  }

  void
  Adjoint(const float * traces, float * image, const ProgressCallback & progress) override
  {
    RequireFiniteTraces(traces, traceAxes[0].coordinates.size(), traceAxes[1].coordinates.size(), m_Workers);
    m_Model.ApplyTransposed(traces, image, Reporting(progress));
  }

private:
  [[nodiscard]] Workers
  Reporting(const ProgressCallback & progress) const
  {
    Workers workers = m_Workers;
    workers.progress = [&progress](double fraction) { ReportOrAbort(progress, fraction); };
    return workers;
  }

  Workers      m_Workers;
  ForwardModel m_Model;
  Extent       m_Size{};
};
} // namespace

void
Simulate(Job & job)
{
  const Options & options = job.options;
  job.RequireOutput();
  const double noise = options.Number("noise").value_or(0.0);
  if (noise < 0.0)
  {
    options.Reject("noise", "must not be negative");
  }
  const std::uint64_t seed = options.Integer("seed", 0).value_or(0);
  Source              source(job);
  Setup               setup = SetupForSimulation(job, source.Dimension());
  source.Place(options, setup);
  FitSamples(options, setup, [&](const Vec3 & detector) { return source.FarthestFrom(detector); });
  const Acquisition acquisition = setup.ToAcquisition();
  const Workers     workers = job.MakeWorkers();

  std::vector<float>          traces(acquisition.surface.positions.size() * setup.samples);
  std::optional<ForwardModel> model;
  const Transducer            transducer = TransducerOf(ChooseTransducer(job));
  if (source.shapes.empty())
  {
    RequireFiniteImage(source.pixels.data(), source.grid.size, workers);
    model.emplace(PlanModel(job, acquisition, source.grid, workers));
  }
  const auto sinks = OpenOutputs(job, acquisition, source.grid);
  const auto truth = options.Has("truth") ? OpenImageSink(options.String("truth"), {}, *job.staging) : nullptr;
  if (model)
  {
    model->Apply(source.pixels.data(), traces.data(), workers);
  }
  else
  {
    job.WarnIdle({ "basis", "kb", "shift", "coefficients" }, "on sources with a closed form");
    ComputeExactWaves(source.shapes, acquisition, transducer, traces.data(), workers);
  }
  if (Dot(traces, traces) == 0.0)
  {
    job.Warn("The wave data are all zero: no source is heard during the recording.");
  }
  if (noise > 0.0)
  {
    AddNoise(traces, noise, seed);
  }

  const std::string summary =
    Text(model ? GridText(source.grid)
               : Text(source.shapes.size(), source.shapes.size() == 1 ? " source" : " sources", " in closed form"),
         "; ",
         setup.RecordingText(),
         ", ",
         setup.soundSpeed,
         " m/s, wave ",
         setup.wave);
  const Provenance provenance{ options.CommandLine() + " | " + summary };
  for (const auto & sink : sinks)
  {
    sink->Add({ TraceGrid(acquisition.time, acquisition.surface.positions.size()), traces.data() }, provenance);
    sink->Finish();
  }
  if (truth)
  {
    source.pixels.resize(Count(source.grid.size));
    model ? void() : DrawShapes(source.shapes, source.grid, source.pixels.data());
    truth->Add({ source.grid, source.pixels.data() }, provenance);
    truth->Finish();
  }
  job.Note(summary);
  job.findings.Add("detectors", acquisition.surface.positions.size());
  job.findings.Add("samples", setup.samples);
  setup.Report(job.findings);
  if (job.keepResult)
  {
    setup.ReportPositions(job.findings);
  }
}

std::unique_ptr<PhotoacousticCommand::Operator>
PlanOperator(Job & job)
{
  Setup      setup = SetupForSimulation(job, 0);
  const Grid grid = ChooseGrid(job.options, setup);
  FitSamples(job.options, setup, [&](const Vec3 & detector) { return DistanceRange(grid, detector).high; });
  return std::make_unique<PlannedOperator>(job, setup.ToAcquisition(), grid);
}
} // namespace itk::pat
