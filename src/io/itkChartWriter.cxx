#include "itkChartWriter.h"

#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/picture/Plot.h"
#include "itkOutputStaging.h"

#include <algorithm>

namespace itk
{
using namespace pat;

void
ChartWriter::AddChart(const std::string &         title,
                      const std::string &         variable,
                      const std::vector<double> & values,
                      bool                        logarithmic)
{
  m_Charts.push_back({ title, variable, values, logarithmic });
  this->Modified();
}

void
ChartWriter::AddCurve(const std::string & name, const std::vector<double> & values)
{
  if (m_Charts.empty() || values.size() != m_Charts.back().x.size())
  {
    Refuse("A curve needs a chart, and as many values as that has of its variable.");
  }
  m_Charts.back().curves.emplace_back(name, values);
  this->Modified();
}

std::string
ChartWriter::ToCsv() const
{
  const auto shorter = [](const Chart & a, const Chart & b) { return a.x.size() < b.x.size(); };
  std::vector<std::vector<std::string>> rows(std::max_element(m_Charts.begin(), m_Charts.end(), shorter)->x.size() + 1);
  const auto                            addColumn = [&](std::string name, const std::vector<double> & values) {
    std::replace_if(
      name.begin(), name.end(), [](char c) { return c == ' ' || c == ',' || c == '"'; }, '_');
    rows[0].push_back(Printable(name));
    for (std::size_t n = 0; n + 1 < rows.size(); ++n)
    {
      rows[n + 1].push_back(n < values.size() ? ExactText(values[n]) : "");
    }
  };
  for (const Chart & chart : m_Charts)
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

void
ChartWriter::Write() const
{
  const std::string extension = Extension(m_FileName);
  if (extension != ".csv" && extension != ".png")
  {
    Refuse("Curves are written as .csv or .png, not as ", Named(m_FileName), ".");
  }
  const auto isBlank = [](const Chart & chart) { return chart.x.empty() || chart.curves.empty(); };
  if (m_Charts.empty() || std::any_of(m_Charts.begin(), m_Charts.end(), isBlank))
  {
    Refuse(Named(m_FileName), " needs a chart, and each chart a curve with values.");
  }
  OutputStaging     staging;
  const std::string path = staging.Add(m_FileName);
  if (extension == ".csv")
  {
    WriteText(path, ToCsv());
  }
  else
  {
    Figure figure(m_Charts.size());
    for (const Chart & chart : m_Charts)
    {
      figure.NextCurves(chart.title, chart.variable, chart.x, chart.curves, chart.logarithmic);
    }
    figure.Save(path);
  }
  staging.Commit();
}

void
ChartWriter::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << m_FileName << '\n' << indent << "Charts: " << m_Charts.size() << '\n';
}
} // namespace itk
