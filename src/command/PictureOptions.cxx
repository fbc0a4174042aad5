#include "command/PictureOptions.h"

#include "io/file/Files.h"
#include "io/picture/Depth.h"

#include <algorithm>

namespace itk::pat
{
PictureStyle
ChoosePictureStyle(CommandContext & context, const DetectorGeometry & geometry, const Grid & grid)
{
  const Options & options = context.options;
  PictureStyle    style{ options.Positive(Flag::DynamicRange) };
  const auto      isPng = [](const std::string & output) { return Extension(output) == ".png"; };
  if (std::none_of(context.outputs.begin(), context.outputs.end(), isPng))
  {
    context.WarnIdle({ Flag::DynamicRange, Flag::DepthDown }, "without a .png output");
  }
  else if (options.Has(Flag::DepthDown))
  {
    style.depth = DepthDirection(geometry, grid);
    if (!style.depth)
    {
      context.WarnIdle({ Flag::DepthDown }, "where the detectors lie on no one side of the picture");
    }
  }
  return style;
}
} // namespace itk::pat
