#include "command/MediumOptions.h"

#include "command/GridChoice.h"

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

/** The grid of a mask or a map: its file's, or else the image's. */
Grid
GridOfArray(const Array & array, Flag flag, const Grid & image)
{
  const std::size_t rank = array.shape.size();
  Grid              grid = image;
  grid.size = { 1, 1, 1 };
  for (std::size_t axis = 0; axis < std::min<std::size_t>(rank, 3); ++axis)
  {
    grid.size[axis] = array.shape[rank - 1 - axis];
  }
  if (rank < 2 || rank > 3 || (image.dimension == 2 && grid.size[2] > 1) || (image.dimension == 3 && rank == 2))
  {
    Refuse(array.name,
           " has the shape ",
           ShapeText(array.shape),
           ", but ",
           flag,
           " for a ",
           image.dimension,
           "D image is ",
           image.dimension == 2 ? "[y, x]." : "[z, y, x].");
  }
  if (!array.HasSpacing())
  {
    if (grid.size != image.size)
    {
      Refuse(array.name,
             " has no grid of its own, so it lies on the image's. But it has ",
             SizeText(grid),
             " points, x first, and the image ",
             SizeText(image),
             ". Give its --size, --spacing and --center, or save it in a format with a spacing, such as .nrrd.");
    }
    return grid;
  }
  grid.dimension = static_cast<unsigned>(rank);
  for (std::size_t axis = 0; axis < rank; ++axis)
  {
    grid.spacing[axis] = array.spacing[rank - 1 - axis];
    grid.origin[axis] = array.origin[rank - 1 - axis];
    grid.axes[axis] = array.directions[axis];
  }
  return grid;
}

/** Calls take(image) with what a flag names. */
template <typename TTake>
void
ReadField(CommandContext & context, Flag flag, const Grid & image, const TTake & take)
{
  ArrayRequest request;
  request.keepRamps = true; // a row of a map may well rise evenly
  const ArrayPointer        array = context.OpenOption(flag, request);
  const Grid                grid = GridOfArray(*array, flag, image);
  const std::vector<double> values = array->ReadImage();
  std::vector<float>        pixels(values.size());
  std::transform(values.begin(), values.end(), pixels.begin(), ToFloat);
  WithDimension(grid.dimension, [&](auto dimension) { take(ImageOn<dimension>(grid, pixels.data()).GetPointer()); });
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
  else
  {
    ReadField(context, Flag::Body, grid, [&](const auto * mask) { medium.SetBodyMask(mask); });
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
  AcousticMedium::Pointer medium = setup.MediumOfFile();
  if (!medium && !hasMap && !hasTissue && !hasBody && !attenuates)
  {
    return nullptr;
  }
  medium = medium ? medium : AcousticMedium::New();
  if (options.Has(Flag::Body) && !sought.body)
  {
    ChooseBody(context, grid, *medium);
  }
  if (options.Has(Flag::SpeedMap) && !sought.speedMap)
  {
    ReadField(context, Flag::SpeedMap, grid, [&](const auto * speeds) { medium->SetSpeedMap(speeds); });
  }
  medium->SetTissueSpeed(sought.tissueSpeed ? 0.0 : options.Positive(Flag::TissueSpeed, Quantity::Speed).value_or(0.0));
  if (const auto law = options.Numbers(Flag::Attenuation, { Quantity::Plain, Quantity::Plain, Quantity::Rate }, 2);
      !law.empty())
  {
    medium->SetAttenuationCoefficient(law[0]);
    medium->SetAttenuationPower(law[1]);
    medium->SetReferenceFrequency(law.size() == 3 ? law[2] : medium->GetReferenceFrequency());
  }
  return medium;
}

Grid
ChooseMediumAndGrid(CommandContext & context, ScanSetup & setup)
{
  setup.medium = nullptr;
  const Grid inWater = ChooseGrid(context.options, setup);
  setup.medium = ChooseMedium(context, setup, inWater);
  return setup.medium ? ChooseGrid(context.options, setup) : inWater;
}
} // namespace itk::pat
