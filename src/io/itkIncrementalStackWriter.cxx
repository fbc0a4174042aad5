#include "itkIncrementalStackWriter.h"

#include "core/Grids.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/image/ImageSink.h"
#include "io/image/VtkFiles.h"
#include "io/picture/Depth.h"
#include "io/scanner/Ipasc.h"

namespace itk
{
using namespace pat;

struct IncrementalStackWriter::Writing
{
  StackLabels                             labels;
  std::size_t                             count = 0;
  std::size_t                             appended = 0;
  Picture                                 first{};
  std::optional<OutputStaging>            ownStaging;
  std::vector<std::unique_ptr<ImageSink>> sinks;
};

void
IncrementalStackWriter::SetFileName(const std::string & fileName)
{
  SetIfChanged(*this, m_FileNames, { fileName });
}

void
IncrementalStackWriter::AddFileName(const std::string & fileName)
{
  m_FileNames.push_back(fileName);
  this->Modified();
}

void
IncrementalStackWriter::Begin(const StackLabels & labels, OutputStaging * staging)
{
  Abandon();
  const auto writing = std::make_shared<Writing>();
  writing->labels = labels;
  writing->count = static_cast<std::size_t>(ValueCount(labels.shape));
  if (writing->count == 0 || (m_FileNames.empty() && staging == nullptr))
  {
    Refuse("Writing a stack needs a file name and at least one image.");
  }
  staging = staging != nullptr ? staging : &writing->ownStaging.emplace();
  for (const std::string & fileName : m_FileNames)
  {
    const std::string extension = Extension(fileName);
    if (extension == ".vtp" && GetScan() != nullptr && !labels.waveModel)
    {
      WriteVtp(staging->Add(fileName), *GetScan()->GetGeometry());
    }
    else if ((extension == ".hdf5" || extension == ".h5") && GetScan() != nullptr && labels.dimension == 0)
    {
      writing->sinks.push_back(OpenIpascSink(staging->Add(fileName), *GetScan(), labels));
    }
    else
    {
      // Only NumPy's arrays keep an axis of length 1.
      const Sizes shape = writing->count > 1 || extension == ".npy" ? labels.shape : Sizes();
      writing->sinks.push_back(OpenImageSink(fileName, shape, *staging));
    }
  }
  m_Writing = writing;
}

void
IncrementalStackWriter::Begin(SizeValueType numberOfImages)
{
  StackLabels labels;
  labels.shape.assign(numberOfImages == 1 ? 0 : 1, numberOfImages);
  Begin(labels);
}

auto
IncrementalStackWriter::Begun() const -> Writing &
{
  if (!m_Writing)
  {
    Refuse("No stack is being written. Call Begin() first.");
  }
  return *m_Writing;
}

void
IncrementalStackWriter::Append(const Image<float, 2> * image)
{
  AppendPixels(GridOf(*image, image->GetBufferedRegion()), image->GetBufferPointer(), sizeof(float));
}

void
IncrementalStackWriter::Append(const Image<float, 3> * image)
{
  AppendPixels(GridOf(*image, image->GetBufferedRegion()), image->GetBufferPointer(), sizeof(float));
}

void
IncrementalStackWriter::AppendPixels(const Grid & grid, const void * pixels, std::size_t bytesPerPixel)
{
  Writing & writing = Begun();
  if (pixels == nullptr || Count(grid.size) == 0)
  {
    Refuse("The image has no pixels. Update it before it is written.");
  }
  if (writing.appended == writing.count)
  {
    Refuse("The stack was begun for ", writing.count, " image(s), and has them all.");
  }
  if (writing.appended == 0)
  {
    const DetectorGeometry * geometry = GetScan() != nullptr ? GetScan()->GetGeometry() : nullptr;
    const PictureSettings    settings{ "", m_DynamicRange, m_DepthDown, geometry, ToVec3(m_DepthDirection) };
    writing.first = { grid, nullptr, bytesPerPixel, StyleOf(settings, grid) };
    writing.first.grid.dimension = writing.labels.dimension == 2 && grid.size[2] == 1 ? 2 : grid.dimension;
    m_ShowsDepthDown = writing.first.style.depth.has_value();
  }
  if (grid.size != writing.first.grid.size || !CoversSamePoints(grid, writing.first.grid))
  {
    Refuse("Image ", writing.appended, " of the stack differs from the first in size, origin, spacing or direction.");
  }
  Picture picture = writing.first;
  picture.pixels = pixels;
  const WaveModel  wave = writing.labels.waveModel.value_or(WaveModel::Automatic);
  const Provenance provenance{ m_Description, wave != WaveModel::Automatic ? Text(wave) : "", { writing.labels } };
  for (const auto & sink : writing.sinks)
  {
    sink->Add(picture, provenance);
  }
  ++writing.appended;
}

void
IncrementalStackWriter::Finish()
{
  Writing & writing = Begun();
  if (writing.appended != writing.count)
  {
    Refuse("The stack was begun for ", writing.count, " image(s), but has only ", writing.appended, ".");
  }
  for (const auto & sink : writing.sinks)
  {
    sink->Finish();
  }
  if (writing.ownStaging)
  {
    writing.ownStaging->Commit();
  }
  m_Writing.reset();
}

void
IncrementalStackWriter::Abandon()
{
  m_Writing.reset();
}

void
IncrementalStackWriter::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "FileNames: " << Join(m_FileNames, ", ") << '\n'
     << indent << "Description: " << m_Description << '\n'
     << indent << "DynamicRange: " << m_DynamicRange << '\n'
     << indent << "DepthDown: " << m_DepthDown << ", along " << m_DepthDirection << '\n';
}
} // namespace itk
