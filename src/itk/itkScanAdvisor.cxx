#include "itkScanAdvisor.h"

#include "acquisition/Advice.h"
#include "acquisition/FacingAdvice.h"
#include "acquisition/LossAdvice.h"
#include "acquisition/TraceFacts.h"
#include "core/Refuse.h"
#include "itk/Views.h"
#include "itkPhotoacousticImageAccess.h"
#include "method/DispersionAdvice.h"

#include <algorithm>

namespace itk
{
using namespace pat;

void
ScanAdvisor::SetReferenceImage(const ImageBase<2> * image)
{
  m_Grid = image != nullptr ? std::optional(GridOf(*image)) : std::nullopt;
  this->Modified();
}

void
ScanAdvisor::SetReferenceImage(const ImageBase<3> * image)
{
  m_Grid = image != nullptr ? std::optional(GridOf(*image)) : std::nullopt;
  this->Modified();
}

void
ScanAdvisor::Compute()
{
  Scene scene = this->DescribeScene();
  scene.transducer = m_Transducer ? m_Transducer.GetPointer() : scene.transducer;
  const Acquisition acquisition = UncheckedAcquisitionOf(scene);
  const auto        add = [this](const std::vector<ScanRemark> & more) {
    m_Remarks.insert(m_Remarks.end(), more.begin(), more.end());
  };
  m_Remedies.clear();
  m_Remarks = RemarksOnUnits(acquisition);
  Grid grid = m_Grid.value_or(Grid());
  if (m_Grid)
  {
    if (acquisition.surface.dimension == 2 && grid.size[2] == 1)
    {
      grid.dimension = 2;
    }
    RequireDimension(acquisition.surface, grid);
    RequireRectangular(grid);
    if (const std::optional<ScanRemark> losses = RemarkOnLosses(acquisition, grid))
    {
      m_Remarks.push_back(*losses);
    }
    add(RemarksOnGrid(acquisition, grid));
  }

  LowFrequencies low = LowFrequencies::Unknown;
  const float *  traces = nullptr;
  if (m_PreparedTraces)
  {
    const auto & size = m_PreparedTraces->GetBufferedRegion().GetSize();
    low = JudgeLowFrequencies(m_PreparedTraces->GetBufferPointer(), size[1], size[0]);
    const bool whole = size[0] == acquisition.time.count && size[1] == acquisition.surface.positions.size();
    traces = whole ? m_PreparedTraces->GetBufferPointer() : nullptr;
  }
  if (const auto facing = m_Grid ? RemarkOnFacing(acquisition, traces, scene.geometry->HasFieldOfView()) : std::nullopt)
  {
    m_Remarks.push_back(*facing);
  }
  const auto isError = [](const ScanRemark & remark) { return remark.severity == PhotoacousticEnums::Severity::Error; };
  const bool canFocus = m_Grid && std::none_of(m_Remarks.begin(), m_Remarks.end(), isError);
  if (const auto dispersion = RemarkOnDispersion(acquisition, grid, canFocus ? traces : nullptr, WorkersOf({})))
  {
    m_Remarks.push_back(*dispersion);
  }
  const bool        hasTail = traces != nullptr && acquisition.wave == WaveModel::Cylindrical;
  const std::size_t end = hasTail ? EndOfSpike({ traces, acquisition.surface.positions.size(), acquisition.time }) : 0;
  if (end > 0)
  {
    const double time = acquisition.time.At(static_cast<double>(end));
    m_Remarks.push_back(
      { PhotoacousticEnums::Concern::LaserSpike,
        PhotoacousticEnums::Severity::Warning,
        Text("All channels begin with the same burst, as a laser's spike does. As a 2D wave it would have a long tail, "
             "which shifts the whole image. Unless it is the sound of an object that comes as near to every detector, "
             "mute the traces before ",
             time,
             " us."),
        0.0,
        { time } });
  }
  add(RemarksOnTraces(acquisition, low));
  m_Remedies = RemediesFor(m_Remarks, acquisition, low);
}

bool
ScanAdvisor::Recommends(PhotoacousticEnums::Remedy remedy) const
{
  return std::find(m_Remedies.begin(), m_Remedies.end(), remedy) != m_Remedies.end();
}

const ScanRemark &
ScanAdvisor::At(SizeValueType remark) const
{
  if (remark >= m_Remarks.size())
  {
    Refuse("There is no remark ", remark, ": there are ", m_Remarks.size(), ", counted from 0.");
  }
  return m_Remarks[remark];
}

PhotoacousticEnums::Concern
ScanAdvisor::GetConcern(SizeValueType remark) const
{
  return At(remark).concern;
}

PhotoacousticEnums::Severity
ScanAdvisor::GetSeverity(SizeValueType remark) const
{
  return At(remark).severity;
}

std::string
ScanAdvisor::GetText(SizeValueType remark) const
{
  return At(remark).text;
}

double
ScanAdvisor::GetSuggestion(SizeValueType remark) const
{
  return At(remark).suggestion;
}

std::vector<double>
ScanAdvisor::GetNumbers(SizeValueType remark) const
{
  return At(remark).numbers;
}

void
ScanAdvisor::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Grid: " << (m_Grid ? SizeText(*m_Grid) : "none") << '\n';
  for (const ScanRemark & remark : m_Remarks)
  {
    os << indent << remark.severity << ", " << remark.concern << ": " << remark.text << '\n';
  }
  for (const PhotoacousticEnums::Remedy remedy : m_Remedies)
  {
    os << indent << "Remedy: " << remedy << '\n';
  }
}
} // namespace itk
