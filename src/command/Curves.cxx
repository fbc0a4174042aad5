#include "command/Curves.h"

#include "io/file/Files.h"
#include "io/picture/Plot.h"

namespace itk::pat
{
namespace
{
std::string
ToCsv(const std::vector<Chart> & charts)
{
  std::vector<std::vector<std::string>> rows(charts[0].x.size() + 1);
  const auto                            addColumn = [&](std::string name, const std::vector<double> & values) {
    std::replace(name.begin(), name.end(), ' ', '_');
    rows[0].push_back(name);
    for (std::size_t n = 0; n < values.size(); ++n)
    {
      rows[n + 1].push_back(ExactText(values[n]));
    }
  };
  for (const Chart & chart : charts)
  {
    addColumn(chart.variable, chart.x);
    for (const auto & [name, values] : chart.curves)
    {
      addColumn(name.empty() ? chart.title : chart.title + " " + name, values);
    }
  }
  std::string text;
  for (const std::vector<std::string> & row : rows)
  {
    text += Join(row, ",") + "\n";
  }
  return text;
}
} // namespace

ChartOutputs::ChartOutputs(CommandContext & context, const std::vector<std::string> & outputs)
{
  for (const std::string & output : outputs)
  {
    if (Extension(output) != ".csv" && Extension(output) != ".png")
    {
      Refuse(context.command, " writes its curves as .csv or .png, not as ", Named(output), ".");
    }
    m_Paths.push_back(context.staging->Add(output));
  }
}

void
ChartOutputs::Write(const std::vector<Chart> & charts) const
{
  for (const std::string & path : m_Paths)
  {
    if (Extension(path) == ".csv")
    {
      WriteText(path, ToCsv(charts));
      continue;
    }
    Figure figure(charts.size());
    for (const Chart & chart : charts)
    {
      figure.NextCurves(chart.title, chart.variable, chart.x, chart.curves, chart.logarithmic);
    }
    figure.Save(path);
  }
}
} // namespace itk::pat
