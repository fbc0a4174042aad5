#include "command/Remarks.h"

#include "command/ModelOptions.h"
#include "itkScanAdvisor.h"

namespace itk::pat
{
namespace
{
using Concern = PhotoacousticEnums::Concern;
using Remedy = PhotoacousticEnums::Remedy;
using Severity = PhotoacousticEnums::Severity;

/** A remark on a number, with the flag that would give it rightly. */
[[noreturn]] void
RefuseNumber(const ScanRemark & remark, Flag flag, const char * otherwise = "")
{
  if (remark.suggestion == 0.0)
  {
    Refuse(remark.text, " Give ", flag, " ", otherwise);
  }
  Refuse(remark.text.substr(0, remark.text.size() - 1), ": give ", flag, " ", remark.suggestion, ".");
}

bool
IsAboutAUnit(const ScanRemark & remark)
{
  return remark.concern <= Concern::SpacingUnit;
}

ScanAdvisor::Pointer
AdvisorFor(const ScanSetup & setup, const std::optional<Grid> & grid)
{
  auto advisor = ScanAdvisor::New();
  advisor->SetGeometry(setup.geometry);
  advisor->SetMedium(setup.medium);
  advisor->SetWaveData(setup.BlankSinogram());
  if (grid)
  {
    advisor->SetReferenceImage(ImageOn<3>(*grid));
  }
  return advisor;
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

void
AdviseOnFacing(CommandContext & context, const ScanRemark & remark)
{
  if (context.options.Has(Flag::Facing))
  {
    return;
  }
  if (remark.severity == Severity::Warning)
  {
    context.Warn(Text(remark.text, " Give ", Flag::Facing, " out."));
  }
  else
  {
    context.Note(Text("Note: ", remark.text, "; for a convex probe, give ", Flag::Facing, " out."));
  }
}
} // namespace

Remarks
RemarksOn(const ScanSetup & setup, const std::optional<Grid> & grid)
{
  const auto advisor = AdvisorFor(setup, grid);
  advisor->Compute();
  return advisor->GetRemarks();
}

void
RequirePlausibleUnits(const Remarks & remarks, const Options & options)
{
  for (const ScanRemark & remark : remarks)
  {
    // A start time or a spacing that was not typed is a file's rounding, or a default.
    if (remark.concern == Concern::SoundSpeedUnit)
    {
      RefuseNumber(remark, Flag::SoundSpeed, "in m/s, such as 1500.");
    }
    if (remark.concern == Concern::SamplingRateUnit)
    {
      RefuseNumber(remark, Flag::SamplingRate, "in MHz, such as 40.");
    }
    if (remark.concern == Concern::StartTimeUnit && options.Has(Flag::StartTime))
    {
      RefuseNumber(remark, Flag::StartTime);
    }
    if (remark.concern == Concern::SpacingUnit && options.Has(Flag::Spacing))
    {
      RefuseNumber(remark, Flag::Spacing);
    }
    if (remark.concern == Concern::DetectorUnit)
    {
      Refuse(remark.text,
             options.Has(Flag::Detectors) ? " Write 'x (m)' in the header, or give --detector-unit m."
                                          : " Give them in mm, or with a unit such as 0.04m.");
    }
  }
}

void
RequireUnswappedAxes(const Remarks & remarks)
{
  for (const ScanRemark & remark : remarks)
  {
    if (remark.concern == Concern::SwappedAxes)
    {
      Refuse(remark.text,
             " Say which is time with ",
             Flag::TimeAxis,
             " first or last. If they are right, check the sampling rate and the start time, or confirm them with ",
             Flag::DetectorCount,
             ".");
    }
  }
}

void
RequireNoError(const Remarks & remarks)
{
  for (const ScanRemark & remark : remarks)
  {
    if (remark.severity == Severity::Error && !IsAboutAUnit(remark))
    {
      Refuse(remark.text);
    }
  }
}

void
Advise(CommandContext & context, const FrameSource & frames, const Grid & grid, Method method)
{
  const auto advisor = AdvisorFor(frames.setup, grid);
  advisor->SetPreparedTraces(frames.Preparation()->GetOutput());
  advisor->SetTransducer(ChooseTransducer(context));
  advisor->Compute();

  std::vector<std::string> broken;
  bool                     misplaced = false;
  for (const ScanRemark & remark : advisor->GetRemarks())
  {
    if (remark.concern == Concern::SwappedAxes)
    {
      continue; // it was refused, unless the count of detectors has ruled it out
    }
    if (remark.concern == Concern::LaserSpike && frames.setup.wave != WaveModel::Cylindrical)
    {
      continue; // other waves have no tail
    }
    if (remark.concern == Concern::UnstatedFacing)
    {
      AdviseOnFacing(context, remark);
    }
    else if (remark.concern == Concern::LaserSpike)
    {
      context.Warn(Text(remark.text, " That is what ", Flag::MuteBefore, " does."));
    }
    else if (remark.severity == Severity::Warning)
    {
      context.Warn(remark.text);
    }
    else if (remark.severity == Severity::Note)
    {
      broken.push_back(remark.text);
    }
    misplaced = misplaced || remark.concern == Concern::CenterOutside;
  }
  if (advisor->Recommends(Remedy::TransducerModel) && method == Method::Iterative &&
      context.options.Has(Flag::Nonnegative))
  {
    context.Warn(Text("No positive image explains traces without low frequencies, so ",
                      Flag::Nonnegative,
                      " may erase faint sources. Leave it out, or state the band."));
  }

  std::string remedy = RemedyText(*advisor, context.options, method);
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
