// Filters a box of values by its spectrum.
#pragma once

#include "basis/Stencil.h"
#include "core/Fft.h"

#include <algorithm>
#include <functional>
#include <vector>

namespace itk::pat
{
/** A periodic box of values that is filtered in place, with the same result on any number of threads. */
template <typename TReal>
class PeriodicFilter
{
public:
  /** A factor for each frequency, in an order of this class's own. */
  using Multiplier = std::vector<TReal>;

  /** The box is at least as large as asked. */
  PeriodicFilter(unsigned dimension, const Extent & atLeast);

  [[nodiscard]] const Extent &
  Size() const
  {
    return m_Size;
  }

  TReal *
  Row(std::size_t y, std::size_t z);

  /** The frequency response of a stencil that is symmetric about its centre. This overwrites the box. */
  Multiplier
  Symbol(const Stencil & stencil, const Workers & workers);

  /** The multiplier of an even response, which takes a frequency in cycles per point along each axis. */
  [[nodiscard]] Multiplier
  Tabulate(const std::function<double(const Vec3 &)> & response) const;

  /** Clears the box and puts an image in its corner; copies that corner out. */
  template <typename TValue>
  void
  Load(const TValue * image, const Extent & size, const Workers & workers)
  {
    workers.For(m_Size[1] * m_Size[2], [&](std::size_t line, unsigned) {
      const std::size_t y = line % m_Size[1];
      const std::size_t z = line / m_Size[1];
      const std::size_t count = y < size[1] && z < size[2] ? size[0] : 0;
      TReal *           rest = std::copy_n(count > 0 ? image + (z * size[1] + y) * size[0] : image, count, Row(y, z));
      std::fill_n(rest, m_Size[0] - count, TReal(0));
    });
  }

  template <typename TValue>
  void
  Store(TValue * image, const Extent & size, const Workers & workers)
  {
    workers.For(size[1] * size[2], [&](std::size_t line, unsigned) {
      std::copy_n(Row(line % size[1], line / size[1]), size[0], image + line * size[0]);
    });
  }

  void
  Apply(const Multiplier & multiplier, const Workers & workers);

  /** A large box gives its memory back between uses: its values are lost at Rest(), and it must be woken before the
   * next.
   */
  void
  Rest();
  void
  Wake();

private:
  /** Along the last axis this many neighbouring frequencies are transformed together, out of whole cache lines. */
  static constexpr std::size_t Columns = 8;

  struct alignas(64) Group : std::array<std::complex<TReal>, Columns>
  {};

  /** Transforms the box, calls visit(group, its values) for each group of frequencies, and transforms back if asked. */
  template <typename TVisitor>
  void
  Transform(bool andBack, const Workers & workers, const TVisitor & visit);

  // The box is a stack of slices across the last axis. Each is transformed on its own, and then the columns through
  // them.
  Extent             m_Size;
  std::size_t        m_Slices;
  std::size_t        m_RowsPerSlice;
  std::size_t        m_FrequenciesPerRow;
  std::size_t        m_GroupsPerSlice;
  std::vector<Group> m_Box;
  FftPlan<TReal>     m_SliceForward;
  FftPlan<TReal>     m_SliceBack;
  FftPlan<TReal>     m_ColumnsForward;
  FftPlan<TReal>     m_ColumnsBack;
};

/** The size with `by` more points along every axis. */
inline Extent
Grown(Extent size, std::size_t by)
{
  for (std::size_t & length : size)
  {
    length += by;
  }
  return size;
}

/** One over a symbol, which counts as no less than `floor`. */
template <typename TReal>
std::vector<TReal>
Reciprocal(std::vector<TReal> symbol, double floor)
{
  for (TReal & value : symbol)
  {
    value = TReal(1) / std::max(value, static_cast<TReal>(floor));
  }
  return symbol;
}

extern template class PeriodicFilter<float>;
extern template class PeriodicFilter<double>;
} // namespace itk::pat
