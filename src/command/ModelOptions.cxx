#include "command/ModelOptions.h"

#include "itkKaiserBesselBasis.h"
#include "itkLinearBasis.h"
#include "itkPhotoacousticSettings.h"
#include "itkPixelBasis.h"

#include <filesystem>

namespace itk::pat
{
namespace
{
ShiftInvariantBasis::Pointer
ReadGenerator(CommandContext & context, unsigned dimension)
{
  if (std::error_code error; context.options.Array(Flag::Basis) == nullptr &&
                             !std::filesystem::exists(context.options.String(Flag::Basis), error))
  {
    context.options.Reject(Flag::Basis, "must be kb, pixel, linear, or a file that exists");
  }
  const double radius = context.options.Positive(Flag::BasisRadius).value_or(0.0);
  return context.ReadOption(Flag::Basis, [=](ArrayFileReader & reader) { return reader.ReadBasis(dimension, radius); });
}

ShiftInvariantBasis::Pointer
ChooseKaiserBessel(const Options & options, unsigned dimension)
{
  auto basis = KaiserBesselBasis::NewDefault(dimension);
  if (const std::vector<double> kb = options.Numbers(Flag::Kb, std::vector(3, Quantity::Plain), 3); !kb.empty())
  {
    if (!(kb[0] >= 0.0 && kb[0] < 100.0) || kb[0] != std::floor(kb[0]))
    {
      options.Reject(Flag::Kb, "its order M must be a whole number from 0 to 16");
    }
    basis->SetParameters(static_cast<unsigned>(kb[0]), kb[1], kb[2]);
  }
  return basis;
}

int
ChooseZeroDelaySample(const Options & options, std::size_t samples, const char * otherwise)
{
  const std::string word = options.Has(Flag::ImpulseZero) ? Lower(Trim(options.String(Flag::ImpulseZero))) : otherwise;
  if (word == "peak")
  {
    return TransducerModel::LargestSample;
  }
  const std::size_t sample = word == "middle" ? samples / 2 : *options.Integer(Flag::ImpulseZero, 0);
  if (sample >= samples)
  {
    options.Reject(Flag::ImpulseZero, Text("the impulse response has only the samples 0 to ", samples - 1));
  }
  return static_cast<int>(sample);
}

/** One for each penalty. */
std::vector<double>
ChooseStrengths(CommandContext & context, const std::vector<std::string> & penalties)
{
  const Options &     options = context.options;
  const std::string   given = Lower(options.String(Flag::Strength));
  std::vector<double> strengths;
  if (!options.Has(Flag::Strength) || given == "auto")
  {
    strengths.assign(penalties.size(), Regularization::Automatic);
    return strengths;
  }
  for (const std::string_view part : Split(given, ','))
  {
    const double number = ParseNumber(Trim(part)).value_or(NAN);
    if (Trim(part) != "auto" && !(number >= 0.0 && std::isfinite(number)))
    {
      options.Reject(Flag::Strength, "must be auto or a number from 0 up");
    }
    strengths.push_back(Trim(part) == "auto" ? Regularization::Automatic : number);
  }
  if (penalties.empty())
  {
    context.WarnIdle({ Flag::Strength }, "without --regularize");
  }
  else if (strengths.size() != penalties.size())
  {
    options.Reject(Flag::Strength,
                   penalties.size() == 1 ? "must be one number, with a point as its decimal mark"
                                         : Text("needs ",
                                                penalties.size() == 2 ? "two" : "three",
                                                " values: that of ",
                                                Join(penalties, ", then that of ")));
  }
  return strengths;
}
} // namespace

ShiftInvariantBasis::Pointer
ChooseBasis(CommandContext & context, unsigned dimension)
{
  const Options & options = context.options;
  if (options.Given({ Flag::Basis, Flag::Kb, Flag::Shift, Flag::BasisRadius }).empty())
  {
    return nullptr;
  }
  const std::string name = options.Has(Flag::Basis) ? Lower(options.String(Flag::Basis)) : "kb";
  if (options.Has(Flag::Kb) && name != "kb")
  {
    Refuse("--kb describes a Kaiser-Bessel basis, but --basis asks for another. Give only one.");
  }
  ShiftInvariantBasis::Pointer basis;
  if (name == "kb" || name == "pixel" || name == "linear")
  {
    context.WarnIdle({ Flag::BasisRadius }, "without a basis file");
    basis = name == "kb" ? ChooseKaiserBessel(options, dimension)
                         : (name == "pixel" ? ShiftInvariantBasis::Pointer(PixelBasis::New())
                                            : ShiftInvariantBasis::Pointer(LinearBasis::New()));
  }
  else
  {
    basis = ReadGenerator(context, dimension);
  }
  basis->SetShift(options.Positive(Flag::Shift).value_or(basis->GetShift()));
  return basis;
}

TransducerModel::Pointer
ChooseTransducer(CommandContext & context, const TransducerModel * ofScanner)
{
  const Options & options = context.options;
  const bool      measured =
    options.Has(Flag::ImpulseResponse) && Lower(Trim(options.String(Flag::ImpulseResponse))) != "none";
  const std::vector<double> own = ofScanner != nullptr ? ofScanner->GetImpulseResponse() : std::vector<double>();
  if (!measured && own.empty())
  {
    context.WarnIdle({ Flag::ImpulseZero }, "without an impulse response");
  }
  if (!measured && own.empty() && options.Given({ Flag::Transducer, Flag::DetectorWidth }).empty())
  {
    return nullptr;
  }
  TransducerModel::Pointer transducer =
    measured ? context.ReadOption(Flag::ImpulseResponse, std::mem_fn(&ArrayFileReader::ReadImpulseResponse))
             : TransducerModel::New();
  if (const std::vector<double> band = options.Numbers(Flag::Transducer, { Quantity::Rate, Quantity::Plain }, 2);
      !band.empty())
  {
    if (!(band[0] > 0.0 && band[1] > 0.0 && band[1] < 5.0))
    {
      options.Reject(Flag::Transducer,
                     "needs a frequency above 0 and a bandwidth as a fraction of it, such as 0.7 or 70%");
    }
    transducer->SetCenterFrequency(band[0]);
    transducer->SetFractionalBandwidth(band[1]);
  }
  if (measured)
  {
    transducer->SetZeroDelaySample(ChooseZeroDelaySample(options, transducer->GetImpulseResponse().size(), "peak"));
  }
  else if (!own.empty())
  {
    transducer->SetImpulseResponse(own);
    transducer->SetZeroDelaySample(ChooseZeroDelaySample(options, own.size(), "middle"));
  }
  transducer->SetWidth(options.Number(Flag::DetectorWidth, Quantity::Length).value_or(0.0));
  return transducer;
}

Regularization::Pointer
ChooseRegularization(CommandContext & context)
{
  const std::vector<std::string> names = PenaltyNames(context.options);
  const std::vector<double>      strengths = ChooseStrengths(context, names);
  auto                           regularization = Regularization::New();
  for (std::size_t n = 0; n < names.size(); ++n)
  {
    if (names[n] == "tv")
    {
      regularization->TotalVariationOn();
      regularization->SetTotalVariationStrength(strengths[n]);
    }
    else if (names[n] == "tikhonov")
    {
      regularization->TikhonovOn();
      regularization->SetTikhonovStrength(strengths[n]);
    }
    else
    {
      regularization->HessianOn();
      regularization->SetHessianStrength(strengths[n]);
    }
  }
  regularization->SetNonnegative(context.options.Has(Flag::Nonnegative));
  return !names.empty() || regularization->GetNonnegative() ? regularization : nullptr;
}

std::vector<std::string>
PenaltyNames(const Options & options)
{
  if (options.IsDefault(Flag::Regularize))
  {
    return {};
  }
  const std::string                   list = options.String(Flag::Regularize);
  const std::vector<std::string_view> words = Split(list, ',');
  return { words.begin(), words.end() };
}

std::optional<double>
ChooseDamping(const Options & options)
{
  return Lower(Trim(options.String(Flag::Damping))) == "auto" ? std::nullopt : options.Positive(Flag::Damping);
}

WaveModel
ChooseWave(const Options & options)
{
  return options.Choice(
    Flag::Wave, WaveModel::Automatic, { WaveModel::Cylindrical, WaveModel::Sheet, WaveModel::Spherical });
}

bool
Filters(const TransducerModel * transducer)
{
  return transducer != nullptr &&
         (transducer->GetCenterFrequency() != 0.0 || !transducer->GetImpulseResponse().empty());
}

ProjectorKind
ChooseProjector(const Options & options)
{
  return options.Choice(Flag::Projector, ProjectorKind::Automatic, { ProjectorKind::Radial, ProjectorKind::Fourier });
}

unsigned
TableRefinement(const Options & options)
{
  const std::size_t refinement = options.Integer(Flag::TableRefinement, 1).value_or(0);
  if (refinement > MostRefinement)
  {
    options.Reject(Flag::TableRefinement, Text("must be at most ", MostRefinement));
  }
  return static_cast<unsigned>(refinement);
}

std::string
BasisText(const ShiftInvariantBasis * basis, unsigned dimension)
{
  const KaiserBesselBasis::Pointer standard = KaiserBesselBasis::NewDefault(dimension);
  const ShiftInvariantBasis *      used = basis != nullptr ? basis : standard.GetPointer();
  const auto *                     kb = dynamic_cast<const KaiserBesselBasis *>(used);
  const std::string                name = Lower(used->GetNameOfClass());
  return Text(kb != nullptr
                ? Text("Kaiser-Bessel (", kb->GetOrder(), ", ", kb->GetTaper(), ", ", kb->GetSupportRadius(), ")")
                : name.substr(0, name.rfind("basis")),
              used->GetShift() != 1.0 ? Text(" at shift ", used->GetShift()) : "");
}
} // namespace itk::pat
