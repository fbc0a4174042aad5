#include "io/scanner/SinogramReader.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "io/array/Boxes.h"

#include <filesystem>

namespace itk::pat
{
namespace
{
/** A batch holds at most so many sinograms, and so many values. */
constexpr std::size_t MostSinograms = 16;
constexpr std::size_t MostValues = std::size_t{ 1 } << 24U;

/** The values come from an array as doubles, in slabs that fit the cache. */
constexpr std::size_t SlabValues = std::size_t{ 1 } << 16U;

/** Sorting a file takes about as long as this many passes over it. It is done once that many have been made in a row,
 * if more than that are to come. */
constexpr std::size_t PassesWorthSorting = 3;

/** A tile is held as doubles and as floats, in the memory that a batch of floats has left. */
constexpr std::size_t BatchValuesPerTileValue = 3;
} // namespace

void
RequireMemoryForFrame(std::size_t detectors, std::size_t samples)
{
  constexpr double CopiesAtWork = 4.0; // as stored, as read, as prepared, and as filtered
  RequireMemory(CopiesAtWork * sizeof(float) * ValueCount({ detectors, samples }),
                Text("A frame of ", detectors, " x ", samples, " samples"),
                "Check the file.");
}

SinogramReader::SinogramReader(Array & array, const AxisRoles & roles, ReadAhead readAhead)
  : m_Array(array)
  , m_Roles(roles)
  , m_Frames(roles.frame ? array.shape[*roles.frame] : 1)
  , m_Wavelengths(roles.wavelength ? array.shape[*roles.wavelength] : 1)
  , m_Sinogram(roles.Detectors(array.shape) * array.shape[roles.time])
  , m_MostAtOnce(readAhead == ReadAhead::Yes ? std::clamp<std::size_t>(MostValues / m_Sinogram, 1, MostSinograms) : 1)
{}

bool
SinogramReader::IsInterleaved(const std::optional<std::size_t> & axis) const
{
  return axis && m_Array.shape[*axis] > 1 && (*axis > m_Roles.time) != m_Array.firstAxisFastest;
}

auto
SinogramReader::BatchAround(std::size_t frame, std::size_t wavelength) const -> Batch
{
  const std::size_t wavelengths =
    IsInterleaved(m_Roles.wavelength) && m_Wavelengths <= m_MostAtOnce ? m_Wavelengths : 1;
  const std::size_t frames = IsInterleaved(m_Roles.frame) && wavelengths == m_Wavelengths
                               ? std::min(m_MostAtOnce / wavelengths, m_Frames - frame)
                               : 1;
  return { frame, wavelengths > 1 ? 0 : wavelength, frames, wavelengths };
}

auto
SinogramReader::BoxOf(const Batch & batch) const -> Tile
{
  Tile box{ Sizes(m_Array.shape.size()), m_Array.shape };
  if (m_Roles.frame)
  {
    box.first[*m_Roles.frame] = batch.frame;
    box.size[*m_Roles.frame] = batch.frames;
  }
  if (m_Roles.wavelength)
  {
    box.first[*m_Roles.wavelength] = batch.wavelength;
    box.size[*m_Roles.wavelength] = batch.wavelengths;
  }
  return box;
}

auto
SinogramReader::Tiles(const Batch & batch, std::size_t values) const -> std::vector<Tile>
{
  std::vector<Tile> tiles{ BoxOf(batch) };
  const std::size_t rank = m_Array.shape.size();
  for (std::size_t n = 0; n < rank && ValuesIn(tiles[0].size) > values; ++n)
  {
    const std::size_t axis = m_Array.firstAxisFastest ? rank - 1 - n : n;
    if (axis == m_Roles.frame || axis == m_Roles.wavelength)
    {
      continue;
    }
    const std::size_t length = m_Array.shape[axis];
    const std::size_t step = std::max<std::size_t>(values / (ValuesIn(tiles[0].size) / length), 1);
    std::vector<Tile> cut;
    for (Tile & tile : tiles)
    {
      for (tile.first[axis] = 0; tile.first[axis] < length; tile.first[axis] += step)
      {
        tile.size[axis] = std::min(step, length - tile.first[axis]);
        cut.push_back(tile);
      }
    }
    tiles = std::move(cut);
  }
  return tiles;
}

Strides
SinogramReader::SortedStrides(const Sizes & size) const
{
  Sizes order;
  for (const std::optional<std::size_t> & axis :
       { m_Roles.frame, m_Roles.wavelength, m_Roles.row, std::optional(m_Roles.detector), std::optional(m_Roles.time) })
  {
    if (axis)
    {
      order.push_back(*axis);
    }
  }
  return OrderedStrides(size, order);
}

void
SinogramReader::ReadTile(const Tile & tile, float * target, const Strides & strides, std::vector<double> & scratch)
{
  scratch.resize(ValuesIn(tile.size));
  m_Array.Read(tile.first, tile.size, scratch.data());
  const std::size_t along = tile.size[m_Roles.time] >= tile.size[m_Roles.detector] ? m_Roles.time : m_Roles.detector;
  CopyBox(tile.size, along, scratch.data(), DenseStrides(tile.size, 1, false), target, strides);
}

void
SinogramReader::Load(const Batch & batch, float * sinograms)
{
  const Tile    box = BoxOf(batch);
  const Strides strides = SortedStrides(box.size);
  if (m_SortedTiles.empty())
  {
    std::vector<double> scratch;
    for (const Tile & tile : Tiles(batch, m_Array.readsInSlabs ? SlabValues : SIZE_MAX))
    {
      ReadTile(tile, sinograms + (OffsetOf(tile.first, strides) - OffsetOf(box.first, strides)), strides, scratch);
    }
    return;
  }

  std::vector<float> values;
  std::size_t        start = 0;
  for (const Tile & tile : m_SortedTiles)
  {
    Sizes size = tile.size;
    std::transform(size.begin(), size.end(), box.size.begin(), size.begin(), [](std::size_t a, std::size_t b) {
      return std::min(a, b);
    });
    const std::size_t ofEachSinogram = ValuesIn(tile.size) / (m_Frames * m_Wavelengths);
    const std::size_t first = start + (batch.frame * m_Wavelengths + batch.wavelength) * ofEachSinogram;
    values.resize(ValuesIn(size));
    m_Sorted.Read(first * sizeof(float), values.size() * sizeof(float), values.data());
    CopyBox(size, m_Roles.time, values.data(), SortedStrides(size), sinograms + OffsetOf(tile.first, strides), strides);
    start += ValuesIn(tile.size);
  }
}

void
SinogramReader::Sort()
{
  // It leaves as much room as it takes.
  const double    bytes = sizeof(float) * ValueCount(m_Array.shape);
  std::error_code error;
  const auto      room = std::filesystem::space(std::filesystem::temp_directory_path(error), error).available;
  if (error || 2.0 * bytes > static_cast<double>(room))
  {
    return;
  }
  m_Values = std::vector<float>();
  m_SortedTiles =
    Tiles({ 0, 0, m_Frames, m_Wavelengths }, std::max(m_MostAtOnce * m_Sinogram / BatchValuesPerTileValue, SlabValues));
  std::vector<double> scratch;
  std::vector<float>  sorted;
  for (const Tile & tile : m_SortedTiles)
  {
    sorted.resize(ValuesIn(tile.size));
    ReadTile(tile, sorted.data(), SortedStrides(tile.size), scratch);
    if (!m_Sorted.Append(sorted.data(), sorted.size() * sizeof(float)))
    {
      m_SortedTiles.clear();
      return;
    }
  }
}

void
SinogramReader::Read(std::size_t frame, std::size_t wavelength, float * traces)
{
  const bool inOrder = m_Roles.detector < m_Roles.time && m_Roles.row.value_or(0) <= m_Roles.detector;
  if (const Tile box = BoxOf({ frame, wavelength, 1, 1 }); inOrder && m_Array.CopyFloats(box.first, box.size, traces))
  {
    return;
  }
  // These differences wrap around below 0.
  if (frame - m_Batch.frame >= m_Batch.frames || wavelength - m_Batch.wavelength >= m_Batch.wavelengths)
  {
    const Batch batch = BatchAround(frame, wavelength);
    const bool  follows = frame >= m_Batch.frame && frame <= m_Batch.frame + m_Batch.frames;
    m_BatchesInARow = follows ? m_BatchesInARow + 1 : 1;
    m_Batch = {};
    if (m_BatchesInARow == PassesWorthSorting && m_Sorted.Size() == 0 && IsInterleaved(m_Roles.frame) &&
        m_Array.readsInSlabs && !m_Array.isInMemory &&
        (m_Frames - frame) * m_Wavelengths > PassesWorthSorting * batch.frames * batch.wavelengths)
    {
      Sort();
    }
    if (batch.frames * batch.wavelengths == 1)
    {
      Load(batch, traces);
      m_Batch = { frame, wavelength, 1, 0 }; // it keeps none
      return;
    }
    m_Values.resize(batch.frames * batch.wavelengths * m_Sinogram);
    Load(batch, m_Values.data());
    m_Batch = batch;
  }
  const std::size_t place = (frame - m_Batch.frame) * m_Batch.wavelengths + wavelength - m_Batch.wavelength;
  std::copy_n(&m_Values[place * m_Sinogram], m_Sinogram, traces);
}
} // namespace itk::pat
