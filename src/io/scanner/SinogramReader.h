// Reads the sinograms of an array one by one, in whichever order it stores its axes.
#pragma once

#include "io/file/Scratch.h"
#include "io/scanner/AxisRoles.h"

namespace itk::pat
{
/** Refuses a sinogram that is too large to work on. */
void
RequireMemoryForFrame(std::size_t detectors, std::size_t samples);

/** Where a file interleaves its frames, reading one means passing over all. So a few are read at once, and a long stack
 * is first sorted into a temporary file, which keeps the time in proportion to the number of frames. */
class SinogramReader
{
public:
  enum class ReadAhead
  {
    No,
    Yes
  };

  /** The array must outlive it. */
  SinogramReader(Array & array, const AxisRoles & roles, ReadAhead readAhead = ReadAhead::Yes);

  /** As [detector][time]. Both indices must be in range. */
  void
  Read(std::size_t frame, std::size_t wavelength, float * traces);

private:
  /** Whole frames in a row, or wavelengths in a row of one frame. */
  struct Batch
  {
    std::size_t frame = 0;
    std::size_t wavelength = 0;
    std::size_t frames = 0;
    std::size_t wavelengths = 0;
  };

  /** A box of the array. */
  struct Tile
  {
    Sizes first;
    Sizes size;
  };

  [[nodiscard]] bool
  IsInterleaved(const std::optional<std::size_t> & axis) const;

  [[nodiscard]] Batch
  BatchAround(std::size_t frame, std::size_t wavelength) const;

  [[nodiscard]] Tile
  BoxOf(const Batch & batch) const;

  /** Cuts the sinograms of a batch into tiles of about so many values, in the order of the file. */
  [[nodiscard]] std::vector<Tile>
  Tiles(const Batch & batch, std::size_t values) const;

  /** The strides of a tile that is laid out as [frame][wavelength][row][detector][time]. */
  [[nodiscard]] Strides
  SortedStrides(const Sizes & size) const;

  /** Reads a tile of the array to where the strides say. */
  void
  ReadTile(const Tile & tile, float * target, const Strides & strides, std::vector<double> & scratch);

  void
  Load(const Batch & batch, float * sinograms);

  /** Writes the temporary file, if there is room for it. */
  void
  Sort();

  Array &     m_Array;
  AxisRoles   m_Roles;
  std::size_t m_Frames;
  std::size_t m_Wavelengths;
  std::size_t m_Sinogram; /**< The number of values in one. */
  std::size_t m_MostAtOnce;

  Batch              m_Batch;
  std::vector<float> m_Values;
  std::size_t        m_BatchesInARow = 0;

  /** It holds tile after tile, each of them sorted. There are none until the stack is sorted. */
  Scratch           m_Sorted{ 0 };
  std::vector<Tile> m_SortedTiles;
};
} // namespace itk::pat
