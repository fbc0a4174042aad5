#ifndef itkChartWriter_h
#define itkChartWriter_h

#include "itkObject.h"
#include "itkObjectFactory.h"
#include "itkPhotoacousticMacro.h"

#include <vector>

namespace itk
{
/** \class ChartWriter
 * \brief Writes curves, such as a calibration's agreements: as a row of charts in a .png, or as columns in a .csv.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT ChartWriter : public Object
{
public:
  itkPhotoacousticClassMacro(ChartWriter, Object);
  itkNewMacro(Self);

  /** Begins a chart of curves over these values of a variable. A picture may show the curves' log10. */
  void
  AddChart(const std::string &         title,
           const std::string &         variable,
           const std::vector<double> & values,
           bool                        logarithmic = false);

  /** To the last chart, with as many values. A chart's only curve needs no name. */
  void
  AddCurve(const std::string & name, const std::vector<double> & values);

  itkSetStringMacro(FileName);
  itkGetStringMacro(FileName);

  void
  Write() const;

protected:
  ChartWriter() = default;
  ~ChartWriter() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  struct Chart
  {
    std::string                                              title;
    std::string                                              variable;
    std::vector<double>                                      x;
    bool                                                     logarithmic;
    std::vector<std::pair<std::string, std::vector<double>>> curves{};
  };

  std::string
  ToCsv() const;

  std::string        m_FileName;
  std::vector<Chart> m_Charts;
};
} // namespace itk

#endif
