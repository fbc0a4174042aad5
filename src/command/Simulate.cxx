#include "command/GridChoice.h"
#include "command/ModelOptions.h"
#include "command/SamplingPlan.h"
#include "command/SimulationInput.h"
#include "core/Finite.h"
#include "io/file/Files.h"
#include "io/scanner/Ipasc.h"
#include "itk/Phantoms.h"
#include "itk/Views.h"

#include <random>

namespace itk::pat
{
namespace
{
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
OpenOutputs(CommandContext & context, const Acquisition & acquisition, const Grid & view)
{
  std::vector<std::unique_ptr<ImageSink>> sinks;
  for (const std::string & output : context.outputs)
  {
    if (Extension(output) != ".hdf5" && Extension(output) != ".h5")
    {
      sinks.push_back(OpenImageSink(output, {}, *context.staging));
      continue;
    }
    sinks.push_back(std::make_unique<IpascSink>(context.staging->Add(output), acquisition, view));
    if (acquisition.time.start != 0.0)
    {
      context.Warn(
        "IPASC has no field for a start time. itkpat stores it and reads it back, but other programs will take "
        "it to be 0.");
    }
  }
  if (context.keepResult)
  {
    sinks.push_back(context.KeepAs(TraceAxes(acquisition.surface.positions.size(), acquisition.time)));
  }
  return sinks;
}
} // namespace

void
Simulate(CommandContext & context)
{
  const Options & options = context.options;
  context.RequireOutput();
  const double noise = options.Number(Flag::Noise).value_or(0.0);
  if (noise < 0.0)
  {
    options.Reject(Flag::Noise, "must not be negative");
  }
  const std::uint64_t seed = options.Integer(Flag::Seed, 0).value_or(0);
  SimulationInput     source(context);
  ScanSetup           setup = SetupForSimulation(context, source.Dimension());
  source.Place(options, setup);
  FitSamples(options, setup, [&](const Vec3 & detector) { return source.FarthestFrom(detector); });
  const Acquisition acquisition = setup.ToAcquisition(ChooseTransducer(context));
  const Workers     workers = context.MakeWorkers();

  std::vector<float>          traces(acquisition.surface.positions.size() * setup.samples);
  std::optional<ForwardModel> model;

  if (source.shapes.empty())
  {
    RequireFiniteImage(source.pixels.data(), source.grid.size, workers);
    model.emplace(PlanModel(context, acquisition, source.grid, workers));
  }
  const auto sinks = OpenOutputs(context, acquisition, source.grid);
  const auto truth =
    options.Has(Flag::Truth) ? OpenImageSink(options.String(Flag::Truth), {}, *context.staging) : nullptr;
  if (model)
  {
    model->Apply(source.pixels.data(), traces.data(), workers);
  }
  else
  {
    context.WarnIdle({ Flag::Basis, Flag::Kb, Flag::Shift, Flag::Coefficients }, "on sources with a closed form");
    ComputeExactWaves(source.shapes, acquisition, traces.data(), workers);
  }
  if (Dot(traces, traces) == 0.0)
  {
    context.Warn("The wave data are all zero: no source is heard during the recording.");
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
    sink->Add({ TraceGrid(acquisition.time, acquisition.surface.positions.size()), traces.data() },
              { provenance.parameters, Text(setup.wave) });
    sink->Finish();
  }
  if (truth)
  {
    source.pixels.resize(Count(source.grid.size));
    model ? void() : DrawShapes(source.shapes, source.grid, source.pixels.data());
    truth->Add({ source.grid, source.pixels.data() }, provenance);
    truth->Finish();
  }
  context.Note(summary);
  context.findings.Add("detectors", acquisition.surface.positions.size());
  context.findings.Add("samples", setup.samples);
  setup.Report(context.findings);
  if (context.keepResult)
  {
    setup.ReportPositions(context.findings);
  }
}
} // namespace itk::pat
