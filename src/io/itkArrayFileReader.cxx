#include "itkArrayFileReader.h"

#include "core/Grids.h"
#include "core/Refuse.h"
#include "io/array/Boxes.h"
#include "io/array/Layers.h"
#include "io/file/Files.h"
#include "io/scanner/Ipasc.h"
#include "io/scanner/WaveSource.h"
#include "io/text/Detectors.h"
#include "io/text/GeometryFile.h"
#include "io/text/PhantomTable.h"
#include "io/text/SpectraTable.h"
#include "itk/Convert.h"
#include "surface/Surface.h"

namespace itk
{
using namespace pat;

namespace
{
Sizes
LongAxes(Sizes shape)
{
  shape.erase(std::remove(shape.begin(), shape.end(), 1), shape.end());
  return shape;
}

std::string
ReadText(const std::string & path)
{
  return DecodeText(ReadBytes(path), Named(path));
}

constexpr const char * FixedUnit = "--detector-unit has no effect on IPASC and geometry files, whose units are fixed.";
} // namespace

void
ArrayFileReader::SetFileName(const std::string & fileName)
{
  m_FileName = fileName;
  m_Array.reset();
  m_Warnings.clear();
  this->Modified();
}

void
ArrayFileReader::SetArray(const PhotoacousticArrayView & array, const std::string & name)
{
  SetFileName(name);
  m_Array = array;
}

void
ArrayFileReader::SetRawLayout(const std::string & type, const std::vector<std::size_t> & shape, std::uint64_t offset)
{
  SetIfChanged(*this, m_RawType, type);
  SetIfChanged(*this, m_RawShape, shape);
  SetIfChanged(*this, m_RawOffset, offset);
}

ArrayPointer
ArrayFileReader::Open(ArrayRequest request)
{
  request.dataset = m_Dataset;
  request.rawType = m_RawType;
  request.rawShape = m_RawShape;
  request.rawOffset = m_RawOffset;
  ArrayPointer array = m_Array ? OpenMemory(*m_Array, m_FileName) : OpenArray(m_FileName, request);
  m_Warnings.insert(m_Warnings.end(), array->warnings.begin(), array->warnings.end());
  return array;
}

Table
ArrayFileReader::OpenTable()
{
  if (m_Array)
  {
    Refuse(m_FileName, " has no names of columns. Give a table in a file.");
  }
  Table table = ParseTable(ReadBytes(m_FileName), Named(m_FileName));
  m_Warnings.insert(m_Warnings.end(), table.warnings.begin(), table.warnings.end());
  return table;
}

bool
ArrayFileReader::IsText() const
{
  return !m_Array && m_RawType.empty() && m_RawShape.empty() && Identify(m_FileName) == nullptr;
}

bool
ArrayFileReader::HasDatasets() const
{
  const ArrayFormat * format = m_Array ? nullptr : Identify(m_FileName);
  return format != nullptr && format->hasDatasets;
}

bool
ArrayFileReader::MarksDataset() const
{
  return HasDatasets() && Identify(m_FileName)->marksOne;
}

bool
ArrayFileReader::HoldsGeometry() const
{
  return IsText() && IsGeometryText(ReadText(m_FileName));
}

bool
ArrayFileReader::HoldsDetectors() const
{
  constexpr std::uint64_t MostBytes = 1 << 26; // a million detectors with their normals
  constexpr std::size_t   MostColumns = 11;    // a number, a position, a normal, and a few more
  if (m_Array || IsScannerFile(m_FileName) || !IsText() || InputSize(m_FileName) > MostBytes)
  {
    return false;
  }
  if (HoldsGeometry())
  {
    return true;
  }
  const Table table = ParseTable(ReadBytes(m_FileName), Named(m_FileName));
  const auto  isX = [](const std::string & name) { return ColumnName(name).Has({ "x" }); };
  return std::min(table.rows, table.columns) <= 3 ||
         (table.columns <= MostColumns && std::any_of(table.header.begin(), table.header.end(), isX));
}

bool
ArrayFileReader::HoldsImages()
{
  const bool mayBeLabelled =
    IsAmong(Extension(m_FileName), { ".nrrd", ".nhdr", ".mha", ".mhd", ".nii", ".nii.gz", ".vti" });
  ArrayRequest request;
  request.allowComplex = true;
  return !m_Array && mayBeLabelled && Open(request)->IsLabelledAsImages();
}

bool
ArrayFileReader::HoldsPhantom() const
{
  return IsText() && IsPhantomTable(ParseTable(ReadBytes(m_FileName), Named(m_FileName)));
}

std::pair<Points, unsigned int>
ArrayFileReader::OpenDetectors()
{
  if (IsText())
  {
    const Table table = OpenTable();
    Points      positions = ToPoints(DetectorsFromTable(table, m_DetectorUnit));
    if (const std::optional<std::string> disorder = DisorderOf(table))
    {
      m_Warnings.push_back(*disorder);
    }
    return { positions, 0 };
  }
  if (!m_Array && m_Dataset.empty() && IsIpasc(m_FileName))
  {
    WaveDataInformation information;
    ReadIpascMetadata(m_FileName, information);
    m_Warnings.insert(m_Warnings.end(), m_DetectorUnit.empty() ? 0 : 1, FixedUnit);
    return { information.positions, information.positions.empty() ? 0 : ImpliedDimension(information) };
  }
  ArrayRequest request;
  request.datasetOption = "--detector-dataset";
  request.plausible = [](const Sizes & shape) {
    return shape.size() == 2 && std::min(shape[0], shape[1]) / 2 == 1 && std::max(shape[0], shape[1]) > 3;
  };
  return { ToPoints(DetectorsFromArray(*Open(request), m_DetectorUnit)), 0 };
}

DetectorGeometry::Pointer
ArrayFileReader::ReadGeometry(unsigned int dimension)
{
  const auto layout = DetectorLayout::New();
  if (!HoldsGeometry())
  {
    const auto [positions, implied] = OpenDetectors();
    layout->SetPositions(positions);
    return layout->MakeGeometry(dimension != 0 ? dimension : implied);
  }
  DetectorGeometry::Pointer stored = ParseGeometry(ReadText(m_FileName), Named(m_FileName));
  m_Warnings.insert(m_Warnings.end(), m_DetectorUnit.empty() ? 0 : 1, FixedUnit);
  if (dimension == 0 || dimension == stored->GetDimension())
  {
    return stored;
  }
  layout->SetPositions(ToPoints(stored->GetInternalSurface().positions));
  DetectorGeometry::Pointer geometry = layout->MakeGeometry(dimension);
  geometry->SetSoundSpeed(stored->GetSoundSpeed());
  return geometry;
}

Points
ArrayFileReader::ReadPositions()
{
  Points positions = HoldsGeometry() ? ToPoints(ReadGeometry()->GetInternalSurface().positions) : OpenDetectors().first;
  RequireUsablePositions(3, ToVec3s(positions));
  return positions;
}

PlacedArray
ArrayFileReader::ReadArray()
{
  const ArrayPointer array = Open({});
  const std::size_t  rank = array->shape.size();
  PlacedArray        placed{ array->name, array->shape, {}, {} };
  if (array->HasSpacing())
  {
    const Grid grid = GridOfImages(*array, static_cast<unsigned>(std::min<std::size_t>(rank, 3)));
    placed.origin = ToPoint(grid.origin);
    for (std::size_t axis = rank; axis-- > 0;)
    {
      placed.steps.push_back(ToVector(axis < 3 ? grid.spacing[axis] * grid.axes[axis] : Vec3()));
    }
  }
  placed.statesUnit = m_Array || std::count(array->kinds.begin(), array->kinds.end(), AxisKind::Space) > 0;
  const std::vector<double> values = array->ReadImage();
  std::transform(values.begin(), values.end(), std::back_inserter(placed.values), ToFloat);
  return placed;
}

Image<float, 3>::Pointer
ArrayFileReader::ReadMask(const ImageBase<2> * image)
{
  return ReadOn(GridOf(*image), true);
}

Image<float, 3>::Pointer
ArrayFileReader::ReadMask(const ImageBase<3> * image)
{
  return ReadOn(GridOf(*image), true);
}

Image<float, 3>::Pointer
ArrayFileReader::ReadMap(const ImageBase<2> * image)
{
  return ReadOn(GridOf(*image), false);
}

Image<float, 3>::Pointer
ArrayFileReader::ReadMap(const ImageBase<3> * image)
{
  return ReadOn(GridOf(*image), false);
}

Image<float, 3>::Pointer
ArrayFileReader::ReadOn(const Grid & image, bool isMask)
{
  ArrayRequest request;
  request.keepRamps = true; // a row of a map may well rise evenly
  const ArrayPointer array = isMask ? UniteLayers(Open(request)) : Open(request);
  const std::size_t  rank = array->shape.size();
  const bool         isSlice = rank == 2 || (rank == 3 && array->shape[0] == 1);
  if (image.dimension == 2 ? !isSlice : rank != 3)
  {
    Refuse(array->name,
           " has the shape ",
           ShapeText(array->shape),
           ", but a mask or map for a ",
           image.dimension,
           "D image is ",
           image.dimension == 2 ? "[y, x]." : "[z, y, x].");
  }
  const Grid own = GridOfImages(*array, static_cast<unsigned>(rank));
  if (!array->HasSpacing() && own.size != image.size)
  {
    Refuse(array->name,
           " has no grid of its own, so it lies on the image's. But it has ",
           SizeText(own),
           " points, x first, and the image ",
           SizeText(image),
           ". Give its --size, --spacing and --center, or save it in a format with a spacing, such as .nrrd.");
  }
  auto                      map = NewImageOn<3>(array->HasSpacing() ? own : image);
  const std::vector<double> values = array->ReadImage();
  std::transform(values.begin(), values.end(), map->GetBufferPointer(), ToFloat);
  return map;
}

TransducerModel::Pointer
ArrayFileReader::ReadImpulseResponse()
{
  ArrayRequest request;
  request.plausible = [](const Sizes & shape) { return LongAxes(shape).size() == 1 && ValueCount(shape) > 3.0; };
  const ArrayPointer response = Open(request);
  if (LongAxes(response->shape).size() > 1)
  {
    Refuse("The impulse response ",
           response->name,
           " has the shape ",
           ShapeText(response->shape),
           ", but must be one row or column of samples.");
  }
  const std::size_t axis = LongestAxis(response->shape);
  const bool        timed = !response->spacing.empty() && !response->hasTimeUnit.empty() && response->hasTimeUnit[axis];
  const double      interval = timed ? response->spacing[axis] : (axis == 0 ? response->ticks[0].step : 0.0);
  auto              transducer = TransducerModel::New();
  transducer->SetImpulseResponse(response->ReadAll());
  transducer->SetSamplingRate(interval > 0.0 ? 1.0 / interval : 0.0);
  return transducer;
}

CustomBasis::Pointer
ArrayFileReader::ReadBasis(unsigned int dimension, double radius)
{
  ArrayRequest request;
  request.keepRamps = radius == 0.0; // they are the distances
  const ArrayPointer        array = Open(request);
  const Sizes               shape = LongAxes(array->shape);
  const std::vector<double> values = array->ReadImage();
  auto                      basis = CustomBasis::New();
  if (shape.size() == 2 && shape[1] == 2 && shape[0] > 2) // distances and values
  {
    if (radius != 0.0)
    {
      m_Warnings.emplace_back("--basis-radius has no effect for a generator that lists its distances.");
    }
    std::array<std::vector<double>, 2> columns;
    for (std::size_t n = 0; n < values.size(); ++n)
    {
      columns[n % 2].push_back(values[n]);
    }
    basis->SetRadialSamples(columns[0], columns[1]);
    return basis;
  }
  if (radius == 0.0 && (!array->HasSpacing() || shape.size() == 1))
  {
    Refuse(array->name,
           " does not say how far apart its samples are. Give --basis-radius, the distance from its centre to its "
           "outer samples, or save it as an image with a spacing.");
  }
  if (shape.size() == 1)
  {
    std::vector<double> distances(values.size());
    for (std::size_t n = 0; n < values.size(); ++n)
    {
      distances[n] = radius * static_cast<double>(n) / static_cast<double>(values.size() - 1);
    }
    basis->SetRadialSamples(distances, values);
    return basis;
  }
  if (shape.size() != dimension)
  {
    Refuse("The generator in ",
           array->name,
           " has the shape ",
           ShapeText(array->shape),
           ", but the image is ",
           dimension,
           "D.");
  }
  std::vector<double> spacing;
  for (std::size_t axis = array->shape.size(); axis-- > 0;)
  {
    if (array->shape[axis] > 1)
    {
      spacing.push_back(radius != 0.0 ? 2.0 * radius / static_cast<double>(array->shape[axis] - 1)
                                      : array->spacing[axis]);
    }
  }
  basis->SetSamples(values, { shape.rbegin(), shape.rend() }, spacing);
  return basis;
}

AnalyticPhantom::Pointer
ArrayFileReader::ReadPhantom()
{
  return PhantomFromTable(OpenTable());
}

void
ArrayFileReader::AddSpectraTo(ChromophoreSpectra * spectra)
{
  const std::vector<std::string> warnings = AddSpectraFromTable(OpenTable(), *spectra);
  m_Warnings.insert(m_Warnings.end(), warnings.begin(), warnings.end());
}

void
ArrayFileReader::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << m_FileName << '\n'
     << indent << "Dataset: " << m_Dataset << '\n'
     << indent << "RawLayout: " << m_RawType << ' ' << ShapeText(m_RawShape) << " from " << m_RawOffset << '\n'
     << indent << "DetectorUnit: " << m_DetectorUnit << '\n';
}
} // namespace itk
