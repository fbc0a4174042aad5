#include "command/Remarks.h"

namespace itk::pat
{
namespace
{
using Remedy = PhotoacousticEnums::Remedy;

/** A remark on a number, with the flag that would give it rightly. */
std::string
WithNumber(const ScanRemark & remark, Flag flag, const char * otherwise = "")
{
  if (remark.suggestion == 0.0)
  {
    return Text(remark.text, " Give ", flag, " ", otherwise);
  }
  return Text(remark.text.substr(0, remark.text.size() - 1), ": give ", flag, " ", remark.suggestion, ".");
}

std::string
WithFlags(const ScanRemark & remark, const Options & options)
{
  const std::string & text = remark.text;
  switch (remark.concern)
  {
    case Concern::SoundSpeedUnit:
      return WithNumber(remark, Flag::SoundSpeed, "in m/s, such as 1500.");
    case Concern::SamplingRateUnit:
      return WithNumber(remark, Flag::SamplingRate, "in MHz, such as 40.");
    case Concern::StartTimeUnit:
      return WithNumber(remark, Flag::StartTime);
    case Concern::SpacingUnit:
      return WithNumber(remark, Flag::Spacing);
    case Concern::DetectorUnit:
      return text + (options.Has(Flag::Detectors) ? " Write 'x (m)' in the header, or give --detector-unit m."
                                                  : " Give them in mm, or with a unit such as 0.04m.");
    case Concern::SwappedAxes:
      return text + " Say which is time with --time-axis first or last. If they are right, check the sampling rate and "
                    "the start time, or confirm them with --detector-count.";
    case Concern::UnstatedFacing:
      return text +
             (remark.severity == Severity::Note ? "; for a convex probe, give --facing out." : " Give --facing out.");
    case Concern::LaserSpike:
      return text + " That is what --mute-before does.";
    case Concern::UnstatedWaveModel:
      return text + ". For a measured slice, give --wave sheet.";
    case Concern::UnfitWaveModel:
      return text +
             (remark.severity == Severity::Error ? " Use --wave 3d." : " For the volume before them, use --wave 3d.");
    case Concern::TwoSoundSpeeds:
      return Text(text, " For the geometry file's, give --sound-speed ", remark.numbers.at(1), ".");
    case Concern::CurvedLayer:
      return text +
             " For a flat membrane, give --body flat:X,Y,NX,NY: a point on it, and the direction into the tissue.";
    case Concern::Dispersion:
      return Text(text, " To say where it holds, give ", Flag::Attenuation, " a third number, in MHz.");
    default:
      return text;
  }
}

/** The recommended flags that are not in use yet, as the end of a sentence; empty if there are none. */
std::string
RemedyText(const ScanAdvisor & advisor, const Options & options, Method method)
{
  const bool direct = method != Method::Iterative;
  if (advisor.Recommends(Remedy::TransducerModel))
  {
    const std::string band = Text("stating their band with ", Flag::Transducer, " or ", Flag::ImpulseResponse);
    const bool        envelope = advisor.Recommends(Remedy::Envelope) && direct && !options.Has(Flag::Envelope);
    return envelope ? Text(Flag::Envelope, " would do better, and so would ", band) : band + " would do better";
  }
  if (!advisor.Recommends(Remedy::IterativeMethod) || !direct)
  {
    return {};
  }
  return Text("--method iterative",
              advisor.Recommends(Remedy::TotalVariation) ? " --regularize tv" : "",
              advisor.Recommends(Remedy::Nonnegativity) ? " --nonnegative" : "",
              " would do better");
}

} // namespace

void
Say(CommandContext & context, const ScanRemark & remark)
{
  ScanRemark worded = remark;
  worded.text = WithFlags(remark, context.options);
  if (remark.severity == Severity::Error)
  {
    throw PhotoacousticInputError(worded);
  }
  if (remark.severity == Severity::Warning)
  {
    context.Warn(worded.text);
  }
  else
  {
    context.Note("Note: " + worded.text);
  }
}

ScanAdvisor::Pointer
Judge(const PhotoacousticScan * scan, const std::optional<Grid> & grid, const Traces * prepared)
{
  auto advisor = ScanAdvisor::New();
  advisor->SetScan(scan);
  advisor->SetPreparedTraces(prepared);
  if (grid)
  {
    advisor->SetReferenceImage(ImageOn<3>(*grid));
  }
  advisor->Compute();
  return advisor;
}

void
RequireNo(Concern concern, CommandContext & context, const ScanAdvisor & advisor)
{
  for (ScanRemark remark : advisor.GetRemarks())
  {
    if (remark.concern == concern)
    {
      remark.severity = Severity::Error;
      Say(context, remark);
    }
  }
}

void
RequirePlausibleUnits(CommandContext & context, const ScanAdvisor & advisor)
{
  RequireNo(Concern::SoundSpeedUnit, context, advisor);
  RequireNo(Concern::SamplingRateUnit, context, advisor);
  // A start time or a spacing that was not typed is a file's rounding, or a default.
  if (context.options.Has(Flag::StartTime))
  {
    RequireNo(Concern::StartTimeUnit, context, advisor);
  }
  RequireNo(Concern::DetectorUnit, context, advisor);
  if (context.options.Has(Flag::Spacing))
  {
    RequireNo(Concern::SpacingUnit, context, advisor);
  }
}

void
Advise(CommandContext & context, const ScanAdvisor & advisor, Method method)
{
  std::vector<std::string> broken;
  bool                     misplaced = false;
  for (const ScanRemark & remark : advisor.GetRemarks())
  {
    // Errors and swapped axes were refused, unless the options had ruled them out.
    const bool facing = remark.concern == Concern::UnstatedFacing;
    if (remark.severity == Severity::Error || remark.concern == Concern::SwappedAxes ||
        (facing && context.options.Has(Flag::Facing)))
    {
      continue;
    }
    context.remarks.push_back(remark);
    if (facing || remark.concern == Concern::CurvedLayer || remark.severity == Severity::Warning)
    {
      Say(context, remark);
    }
    else
    {
      broken.push_back(remark.text);
    }
    misplaced = misplaced || remark.concern == Concern::CenterOutside;
  }
  if (advisor.Recommends(Remedy::TransducerModel) && method == Method::Iterative &&
      context.options.Has(Flag::Nonnegative))
  {
    context.Warn(Text("No positive image explains traces without low frequencies, so ",
                      Flag::Nonnegative,
                      " may erase faint sources. Leave it out, or state the band."));
  }

  std::string remedy = RemedyText(advisor, context.options, method);
  if (remedy.empty() && misplaced && method != Method::Iterative)
  {
    remedy = Text("check ", Flag::Center, " and the detectors' positions");
  }
  if (!remedy.empty())
  {
    const std::string advice = Join(broken, " and ") + "; " + remedy + ".";
    context.Note("Note: " + advice);
    context.findings.Add("advice", advice);
  }
}
} // namespace itk::pat
