// `basis`: how stable a basis is and how well it approximates, in numbers and curves.
#include "command/ModelOptions.h"
#include "core/Math.h"
#include "itkBasisAnalysis.h"
#include "itkChartWriter.h"
#include "itkKaiserBesselBasis.h"

namespace itk::pat
{
namespace
{
using Function = std::function<double(double)>;

/** Adds a chart of functions over a range. */
void
Sample(ChartWriter &                                         charts,
       const std::string &                                   title,
       const std::string &                                   variable,
       const std::vector<double> &                           range,
       const std::vector<std::pair<std::string, Function>> & functions)
{
  constexpr int       Steps = 200;
  std::vector<double> x;
  for (int n = 0; n <= Steps; ++n)
  {
    x.push_back(range[0] + (range[1] - range[0]) * n / Steps);
  }
  charts.AddChart(title, variable, x, true);
  for (const auto & [name, function] : functions)
  {
    std::vector<double> y(x.size());
    std::transform(x.begin(), x.end(), y.begin(), function);
    charts.AddCurve(name, y);
  }
}

std::vector<double>
Range(const Options & options, Flag flag, double low, double high)
{
  return options.Has(flag) ? options.Numbers(flag, { Quantity::Plain, Quantity::Plain }, 2) : std::vector{ low, high };
}

/** One of each pair of opposite entries; for a radial generator, one of each set that mirroring makes equal. */
void
ReportStencil(const BasisAnalysis & analysis, bool radial, Findings & findings)
{
  const int    reach = analysis.GetGramReach();
  const int    depth = analysis.GetDimension() == 3 ? reach : 0;
  const double negligible = 1e-12 * analysis.GetGramEntry(0, 0);
  for (int x = 0; x <= reach; ++x)
  {
    for (int y = radial || x == 0 ? 0 : -reach; y <= (radial ? x : reach); ++y)
    {
      for (int z = radial || (x == 0 && y == 0) ? 0 : -depth; z <= (radial ? std::min(y, depth) : depth); ++z)
      {
        if (const double entry = analysis.GetGramEntry(x, y, z); std::abs(entry) > negligible)
        {
          findings.Add(Text("gram_", x, "_", y, depth > 0 ? Text("_", z) : ""), entry);
        }
      }
    }
  }
}
} // namespace

void
AnalyseBasis(CommandContext & context)
{
  const unsigned               dimension = context.options.IsDefault(Flag::Dimension) ? 2 : 3;
  ShiftInvariantBasis::Pointer basis = ChooseBasis(context, dimension);
  basis = basis ? basis : ShiftInvariantBasis::Pointer(KaiserBesselBasis::NewDefault(dimension));
  const bool               tapered = dynamic_cast<KaiserBesselBasis *>(basis.GetPointer()) != nullptr;
  std::vector<std::string> paths;
  for (const std::string & output : context.outputs)
  {
    if (!IsAmong(Extension(output), { ".csv", ".png" }))
    {
      Refuse("basis writes its curves as .csv or .png, not as ", Named(output), ".");
    }
    paths.push_back(context.staging->Add(output));
  }
  const auto analysis = BasisAnalysis::New();
  analysis->SetBasis(basis);
  analysis->SetDimension(dimension);

  Findings & findings = context.findings;
  findings.Add("basis", BasisText(basis, dimension));
  findings.Add("dimension", std::size_t{ dimension });
  findings.Add("saturation_error", analysis->GetSaturationError());
  findings.Add("riesz_lower", analysis->GetLowerRieszBound());
  findings.Add("riesz_upper", analysis->GetUpperRieszBound());
  findings.Add("riesz_basis", analysis->IsRieszBasis() ? "yes" : "no");
  findings.Add("partition_of_unity_defect", analysis->GetPartitionOfUnityDefect());
  findings.Add("error_kernel_at_half_nyquist", analysis->GetErrorKernel(0.5 * Pi, 0.0));
  ReportStencil(*analysis, basis->IsRadial(), findings);
  context.Progress(0.1);

  const std::vector<double> shifts =
    Range(context.options, Flag::ShiftRange, 0.75 * basis->GetShift(), 1.5 * basis->GetShift());
  const std::vector<double> tapers = Range(
    context.options, Flag::GammaRange, 0.0, std::min(2.0 * Pi * basis->GetSupportRadius() / basis->GetShift(), 100.0));
  const double shift = analysis->FindBestShift(shifts[0], shifts[1]);
  findings.Add("best_shift", shift);
  findings.Add("error_at_best_shift", analysis->GetSaturationErrorAtShift(shift));
  context.Progress(0.4);
  if (tapered || context.options.Has(Flag::GammaRange))
  {
    const double taper = analysis->FindBestTaper(tapers[0], tapers[1]);
    findings.Add("best_gamma", taper);
    findings.Add("error_at_best_gamma", analysis->GetSaturationErrorAtTaper(taper));
  }
  context.Progress(0.7);
  if (context.outputs.empty())
  {
    return;
  }
  const double third = dimension == 3 ? 1.0 : 0.0;
  const auto   charts = ChartWriter::New();
  Sample(*charts,
         "error kernel",
         "frequency",
         { 0.0, Pi },
         { { "axis", [&](double f) { return analysis->GetErrorKernel(f, 0.0); } },
           { "diagonal", [&](double f) { return analysis->GetErrorKernel(f, f, third * f); } } });
  Sample(*charts,
         "symbol",
         "symbol frequency",
         { 0.0, Pi },
         { { "axis", [&](double f) { return analysis->GetSymbol(f, 0.0); } },
           { "diagonal", [&](double f) { return analysis->GetSymbol(f, f, third * f); } } });
  Sample(*charts, "saturation error by shift", "shift", shifts, { { "", [&](double s) {
                                                                     return analysis->GetSaturationErrorAtShift(s);
                                                                   } } });
  if (tapered)
  {
    Sample(*charts,
           "saturation error by gamma",
           "gamma",
           tapers,
           { { "", [&](double gamma) { return analysis->GetSaturationErrorAtTaper(gamma); } } });
  }
  for (const std::string & path : paths)
  {
    charts->SetFileName(path);
    charts->Write();
  }
}
} // namespace itk::pat
