#pragma once

#include "core/Math.h"
#include "itkPhotoacousticGrid.h"
#include "radial/Delays.h"

#include <optional>
#include <vector>

// The hot loops. All count lengths in table steps, and place a detector along the axes of a block of pixels.
// They round squared distances alike, so that they agree, or are each other's transpose, down to float precision.

namespace itk::pat
{
/** Piecewise polynomials of the radius r, one for each detector of a batch. With m = floor(r), i = m - first and
 * w = r^2 - m^2, a table t has the value t[i] + w t[length + i] + w^2 t[2 length + i]. */
struct TableLayout
{
  Offset first = 0;
  Offset length = 0;
};

struct KernelDetector
{
  Vec3 position; /**< From the first pixel of the grid. */
  Vec3 normal;
};

/** A block is what one thread takes on. Its sums, at most this many, stay in the first-level cache. */
constexpr std::size_t BlockPixels = 5120;

struct Block
{
  Extent first; /**< Its first pixel in the grid. */
  Extent size;
  Extent gridSize;
  Vec3   spacing;
};

/** With `wholeCells`, each block begins at a node of any DelayTable along x and y. */
std::vector<Block>
SplitIntoBlocks(const Extent & gridSize, const Vec3 & spacing, bool wholeCells = false);

/** The tables must reach this many steps beyond the grid's distances, since a patch may overhang the grid, and
 * its window the patch. A patch has several slices only if they span less than a window. */
inline Offset
TableGuard(const Vec3 & spacing)
{
  return Ceil(7.0 * (spacing[0] + spacing[1])) + 68;
}

/** image(x) += sum_i table_i(|x - z_i|), each term times |n_i . (x - z_i)| if `oblique`, over one block of the grid. */
void
BackprojectBlock(const Block &                       block,
                 const std::vector<KernelDetector> & detectors,
                 const TableLayout &                 layout,
                 const float *                       tables,
                 bool                                oblique,
                 float *                             image);

constexpr std::size_t BundleWidth = 8;

/** The same for BundleWidth frames. Tables are [detector][i][term][frame] and need no guard; the sums are the block's
 * own, as [z][y][x][frame]. */
void
BackprojectBundle(const Block &                       block,
                  const std::vector<KernelDetector> & detectors,
                  const TableLayout &                 layout,
                  const float *                       tables,
                  bool                                oblique,
                  float *                             sums);

/** What a path has beyond its straight length. */
struct Paths
{
  const DelayTable * delays = nullptr;  /**< In table steps; null for none. */
  std::size_t        firstDetector = 0; /**< Of the batch, among the table's. */
  Extent             offset{};          /**< Of the blocks' grid in the table's: whole cells along x and y. */
  bool               oblique = false;

  /** A term fades in as |n_i . (x - z_i)| / |x - z_i| rises from the first number to the second. */
  std::optional<Interval> aperture{};

  [[nodiscard]] bool
  IsWeighted() const
  {
    return oblique || aperture;
  }
};

/** A block of whole cells, and a batch of detectors with their tables. */
struct PathsJob
{
  const Block &                       block;
  const std::vector<KernelDetector> & detectors;
  const TableLayout &                 layout;
  const float *                       tables;
  const Paths &                       paths;
};

/** BackprojectBlock and BackprojectBundle, with each table read at the distance plus the delay. */
void
BackprojectAlongPaths(const PathsJob & job, float * image);
void
BackprojectBundleAlongPaths(const PathsJob & job, float * sums);

/** Adds the derivative of <image, BackprojectAlongPaths> by each of the batch's delays to a table of their shape. */
void
DifferentiateByDelays(const PathsJob & job, const float * image, DelayTable & gradient);

/** The transpose of BackprojectBlock, for PanelWidth detectors: adds image(x) (1, w, w^2, unused) to bins[detector][i].
 * With delays in `paths`, it is that of BackprojectAlongPaths. It has no weights. */
void
SplatBlock(const Block &                       block,
           const std::vector<KernelDetector> & detectors,
           const TableLayout &                 layout,
           const float *                       image,
           float *                             bins,
           const Paths &                       paths = {});
} // namespace itk::pat
