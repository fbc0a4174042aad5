#include "command/MediumOptions.h"

#include "command/GridChoice.h"
#include "command/Remarks.h"

namespace itk::pat
{
namespace
{
/** The numbers after a word such as "ellipse:", if the option begins with that. */
std::vector<double>
NumbersAfter(const Options &               options,
             const std::string &           word,
             const std::vector<Quantity> & quantities,
             std::size_t                   least)
{
  const std::string text = Lower(Trim(options.String(Flag::Body)));
  return text.rfind(word, 0) == 0
           ? options.NumbersIn(Flag::Body, std::string_view(text).substr(word.size()), quantities, least)
           : std::vector<double>();
}

/** The attenuation's coefficient, its power and perhaps its reference frequency; or nothing. */
std::vector<double>
LawOption(const Options & options)
{
  return options.Numbers(Flag::Attenuation, { Quantity::Plain, Quantity::Plain, Quantity::Rate }, 2);
}

/** The mask or the map that a flag names. */
Image<float, 3>::Pointer
ReadField(CommandContext & context, Flag flag, const Grid & image)
{
  return context.ReadOption(flag, [&](ArrayFileReader & reader) {
    return WithDimension(image.dimension, [&](auto dimension) {
      const auto reference = ImageOn<dimension>(image);
      return flag == Flag::Body ? reader.ReadMask(reference) : reader.ReadMap(reference);
    });
  });
}

void
ChooseBody(CommandContext & context, const Grid & grid, AcousticMedium & medium)
{
  const Options & options = context.options;
  const Quantity  length = Quantity::Length;
  if (const auto n = NumbersAfter(options, "ellipse:", { length, length, length, length, Quantity::Angle }, 4);
      !n.empty())
  {
    medium.SetBodyEllipse(n[0], n[1], n[2], n[3], n.size() == 5 ? n[4] : 0.0);
  }
  else if (const auto m = NumbersAfter(options, "ellipsoid:", std::vector(6, length), 6); !m.empty())
  {
    medium.SetBodyEllipsoid(m.data(), m[3], m[4], m[5]);
  }
  else if (const auto depth = NumbersAfter(options, "beyond:", { length }, 1); !depth.empty())
  {
    medium.SetBodyBeyond(depth[0]);
  }
  else if (const auto plane = NumbersAfter(options, "flat:", std::vector(6, length), 4); !plane.empty())
  {
    if (plane.size() % 2 != 0)
    {
      options.Reject(Flag::Body, "a flat membrane takes a point and a direction, both of two or of three numbers");
    }
    const std::size_t      axes = plane.size() / 2;
    Point<double, 3>       point(0.0);
    itk::Vector<double, 3> direction(0.0);
    std::copy_n(plane.data(), axes, point.Begin());
    std::copy_n(plane.data() + axes, axes, direction.Begin());
    medium.SetBodyBeyondPlane(point, direction);
  }
  else
  {
    medium.SetBodyMask(ReadField(context, Flag::Body, grid).GetPointer());
  }
}
} // namespace

CalibrationRequest
SoughtBy(const CommandContext & context)
{
  const Options &    options = context.options;
  CalibrationRequest sought;
  struct Word
  {
    const char *        name;
    std::optional<Flag> flag;
    bool &              wanted;
  };
  const std::array<Word, 8> words{ { { "speed", Flag::SoundSpeed, sought.soundSpeed },
                                     { "delay", Flag::StartTime, sought.startTime },
                                     { "radius", Flag::Ring, sought.radius },
                                     { "phase", Flag::Phase, sought.phase },
                                     { "shape", {}, sought.shape },
                                     { "body", Flag::Body, sought.body },
                                     { "tissue", Flag::TissueSpeed, sought.tissueSpeed },
                                     { "map", Flag::SpeedMap, sought.speedMap } } };
  for (const Word & word : words)
  {
    word.wanted = word.flag && options.IsAuto(*word.flag);
  }
  const std::string list = Lower(options.String(Flag::Find));
  for (const std::string_view name : list.empty() ? std::vector<std::string_view>() : Split(list, ','))
  {
    const auto * word =
      std::find_if(words.begin(), words.end(), [&](const Word & own) { return own.name == Trim(name); });
    if (word == words.end())
    {
      options.Reject(Flag::Find, "takes a list of speed, delay, radius, phase, shape, body, tissue and map");
    }
    word->wanted = true;
  }
  sought.soundSpeed = sought.soundSpeed || (context.command == Command::Focus && !sought.Any());
  return sought;
}

AcousticMedium::Pointer
ChooseMedium(CommandContext & context, const ScanSetup & setup, const Grid & grid)
{
  const Options &          options = context.options;
  const CalibrationRequest sought = SoughtBy(context);
  const bool               hasMap = options.Has(Flag::SpeedMap) || sought.speedMap;
  const bool               hasTissue = options.Has(Flag::TissueSpeed) || sought.tissueSpeed;
  const bool               hasBody = options.Has(Flag::Body) || sought.body;
  if (hasMap && hasTissue)
  {
    Refuse("--speed-map and --tissue-speed each give the speed in the body. Give or find only one.");
  }
  if (hasTissue && !hasBody && !sought.tissueSpeed)
  {
    Refuse("--tissue-speed is the speed in a body, so it needs --body: a mask, a shape, or auto.");
  }
  const bool attenuates = options.Has(Flag::Attenuation);
  if (hasBody && !sought.body && !hasTissue && !attenuates && !sought.speedMap)
  {
    Refuse(hasMap ? "With --speed-map, --body only says where --attenuation is. Give that too, or no body."
                  : "--body needs --tissue-speed, a number or auto, or --attenuation: else it is water like the rest.");
  }
  if (!setup.mediumOfFile && !hasMap && !hasTissue && !hasBody && !attenuates)
  {
    return nullptr;
  }
  auto medium = AcousticMedium::New();
  medium->Graft(setup.mediumOfFile);
  if (options.Has(Flag::Body) && !sought.body)
  {
    ChooseBody(context, grid, *medium);
  }
  if (options.Has(Flag::SpeedMap) && !sought.speedMap)
  {
    medium->SetSpeedMap(ReadField(context, Flag::SpeedMap, grid).GetPointer());
  }
  medium->SetTissueSpeed(sought.tissueSpeed ? 0.0 : options.Positive(Flag::TissueSpeed, Quantity::Speed).value_or(0.0));
  if (const auto law = LawOption(options); !law.empty())
  {
    medium->SetAttenuationCoefficient(law[0]);
    medium->SetAttenuationPower(law[1]);
    medium->SetReferenceFrequency(law.size() == 3 ? law[2] : medium->GetReferenceFrequency());
  }
  return medium;
}

bool
SettleDispersion(CommandContext &                        context,
                 ScanSetup &                             setup,
                 const std::optional<Grid> &             grid,
                 const std::function<const Traces *()> & prepare)
{
  const AcousticMedium * stated = setup.scan->GetMedium();
  if (LawOption(context.options).size() != 2 || stated->GetReferenceFrequency() != 0.0)
  {
    return false;
  }
  const ScanAdvisor::Pointer advisor = Judge(setup.Kept(), grid, prepare ? prepare() : nullptr);
  for (ScanRemark remark : advisor->GetRemarks())
  {
    if (remark.concern == Concern::Dispersion)
    {
      const auto medium = AcousticMedium::New();
      medium->Graft(stated);
      medium->SetReferenceFrequency(remark.suggestion);
      setup.scan->SetMedium(medium);
      remark.severity = Severity::Note;
      remark.text += Text(" So the speed is taken to hold at ", remark.suggestion, " MHz.");
      context.remarks.push_back(remark);
      Say(context, remark);
      return true;
    }
  }
  return false;
}

Grid
ChooseMediumAndGrid(CommandContext & context, ScanSetup & setup)
{
  setup.scan->SetMedium(nullptr);
  const Grid inWater = ChooseGrid(context, setup);
  setup.scan->SetMedium(ChooseMedium(context, setup, inWater));
  return setup.scan->GetMedium() != nullptr ? ChooseGrid(context, setup) : inWater;
}
} // namespace itk::pat
