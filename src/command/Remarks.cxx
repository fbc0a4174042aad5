#include "command/Remarks.h"

#include "itkScanAdvisor.h"

namespace itk::pat
{
namespace
{
using Concern = PhotoacousticEnums::Concern;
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
} // namespace

Remarks
RemarksOn(const ScanSetup & setup, const std::optional<Grid> & grid)
{
  const auto advisor = ScanAdvisor::New();
  advisor->SetGeometry(setup.geometry);
  advisor->SetMedium(setup.medium);
  advisor->SetWaveData(setup.BlankSinogram());
  if (grid)
  {
    advisor->SetReferenceImage(ImageOn<3>(*grid));
  }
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
Advise(CommandContext & context, const Remarks & remarks, Method method)
{
  std::vector<std::string> broken;
  for (const ScanRemark & remark : remarks)
  {
    if (remark.severity == Severity::Warning)
    {
      context.Warn(remark.text);
    }
    else if (remark.severity == Severity::Note)
    {
      broken.push_back(remark.text);
    }
  }
  if (!broken.empty() && method != Method::Iterative)
  {
    const std::string advice =
      Join(broken, " and ") + "; --method iterative --regularize tv --nonnegative would do better.";
    context.Note("Note: " + advice);
    context.findings.Add("advice", advice);
  }
}
} // namespace itk::pat
