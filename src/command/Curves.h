// Curves as a CSV file or a picture.
#pragma once

#include "command/CommandContext.h"

namespace itk::pat
{
/** Curves over one variable. */
struct Chart
{
  std::string                                              title;
  std::string                                              variable;
  std::vector<double>                                      x;
  std::vector<std::pair<std::string, std::vector<double>>> curves;
  bool                                                     logarithmic;
};

/** Outputs of a command, as places for charts: it refuses any that is neither .csv nor .png. */
class ChartOutputs
{
public:
  ChartOutputs(CommandContext & context, const std::vector<std::string> & outputs);

  /** A CSV file has the charts' columns side by side. */
  void
  Write(const std::vector<Chart> & charts) const;

private:
  std::vector<std::string> m_Paths;
};
} // namespace itk::pat
