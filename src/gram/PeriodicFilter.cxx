#include "gram/PeriodicFilter.h"

namespace itk::pat
{
template <typename TReal>
PeriodicFilter<TReal>::PeriodicFilter(unsigned dimension, const Extent & atLeast)
  : m_Size{ FastLength(atLeast[0]), FastLength(atLeast[1]), dimension == 3 ? FastLength(atLeast[2]) : 1 }
  , m_Slices(m_Size[dimension - 1])
  , m_RowsPerSlice(dimension == 3 ? m_Size[1] : 1)
  , m_FrequenciesPerRow(m_Size[0] / 2 + 1)
  , m_GroupsPerSlice(DivideUp(m_FrequenciesPerRow * m_RowsPerSlice, Columns))
  , m_Box(m_GroupsPerSlice * m_Slices)
  , m_SliceForward(m_Size[0], FftKind::FromReal, m_RowsPerSlice)
  , m_SliceBack(m_Size[0], FftKind::ToReal, m_RowsPerSlice)
  , m_ColumnsForward(m_Slices, FftKind::Forward, Columns)
  , m_ColumnsBack(m_Slices, FftKind::Back, Columns)
{}

template <typename TReal>
TReal *
PeriodicFilter<TReal>::Row(std::size_t y, std::size_t z)
{
  const bool volume = m_Size[2] > 1;
  auto *     slice = reinterpret_cast<TReal *>(&m_Box[(volume ? z : y) * m_GroupsPerSlice]);
  return volume ? slice + 2 * y * m_FrequenciesPerRow : slice;
}

template <typename TReal>
template <typename TVisitor>
void
PeriodicFilter<TReal>::Transform(bool andBack, const Workers & workers, const TVisitor & visit)
{
  std::vector<Group> copies(m_GroupsPerSlice * workers.count);
  workers.For(m_Slices, [&](std::size_t n, unsigned worker) {
    Group * copy = &copies[m_GroupsPerSlice * worker];
    std::copy_n(&m_Box[n * m_GroupsPerSlice], m_GroupsPerSlice, copy);
    m_SliceForward.Transform(copy->data(), m_Box[n * m_GroupsPerSlice].data());
  });
  std::vector<Group> scratch(2 * m_Slices * workers.count);
  workers.For(m_GroupsPerSlice, [&](std::size_t group, unsigned worker) {
    Group * column = &scratch[2 * m_Slices * worker];
    Group * spectrum = column + m_Slices;
    for (std::size_t n = 0; n < m_Slices; ++n)
    {
      column[n] = m_Box[n * m_GroupsPerSlice + group];
    }
    m_ColumnsForward.Transform(column->data(), spectrum->data());
    visit(group * m_Slices * Columns, m_Slices * Columns, reinterpret_cast<std::complex<TReal> *>(spectrum));
    if (andBack)
    {
      m_ColumnsBack.Transform(spectrum->data(), column->data());
      for (std::size_t n = 0; n < m_Slices; ++n)
      {
        m_Box[n * m_GroupsPerSlice + group] = column[n];
      }
    }
  });
  if (andBack)
  {
    workers.For(m_Slices, [&](std::size_t n, unsigned worker) {
      Group * copy = &copies[m_GroupsPerSlice * worker];
      m_SliceBack.Transform(m_Box[n * m_GroupsPerSlice].data(), copy->data());
      std::copy_n(copy, m_GroupsPerSlice, &m_Box[n * m_GroupsPerSlice]);
    });
  }
}

template <typename TReal>
auto
PeriodicFilter<TReal>::Symbol(const Stencil & stencil, const Workers & workers) -> Multiplier
{
  std::fill(m_Box.begin(), m_Box.end(), Group{});
  for (const Tap & tap : stencil)
  {
    const auto wrap = [&](unsigned axis) {
      const auto period = static_cast<Offset>(m_Size[axis]);
      return static_cast<std::size_t>((tap.shift[axis] % period + period) % period);
    };
    Row(wrap(1), wrap(2))[wrap(0)] += static_cast<TReal>(tap.weight);
  }
  // The places that only fill up a slice's last group repeat a real frequency, so that every entry is a value of the
  // symbol.
  const std::size_t used = m_FrequenciesPerRow * m_RowsPerSlice;
  Multiplier        symbol(m_Box.size() * Columns);
  Transform(false, workers, [&](std::size_t first, std::size_t count, const std::complex<TReal> * values) {
    const std::size_t columns = std::min(Columns, used - first / m_Slices);
    for (std::size_t i = 0; i < count; ++i)
    {
      symbol[first + i] = values[i % Columns < columns ? i : 0].real();
    }
  });
  return symbol;
}

template <typename TReal>
auto
PeriodicFilter<TReal>::Tabulate(const std::function<double(const Vec3 &)> & response) const -> Multiplier
{
  const auto cycles = [this](std::size_t index, unsigned axis) {
    const double share = static_cast<double>(index) / static_cast<double>(m_Size[axis]);
    return share > 0.5 ? share - 1.0 : share;
  };
  Multiplier multiplier(m_Box.size() * Columns);
  for (std::size_t place = 0; place < m_FrequenciesPerRow * m_RowsPerSlice; ++place)
  {
    const double x = cycles(place % m_FrequenciesPerRow, 0);
    for (std::size_t n = 0; n < m_Slices; ++n)
    {
      const Vec3 frequency =
        m_Size[2] > 1 ? Vec3(x, cycles(place / m_FrequenciesPerRow, 1), cycles(n, 2)) : Vec3(x, cycles(n, 1), 0.0);
      multiplier[(place / Columns * m_Slices + n) * Columns + place % Columns] =
        static_cast<TReal>(response(frequency));
    }
  }
  return multiplier;
}

template <typename TReal>
void
PeriodicFilter<TReal>::Apply(const Multiplier & multiplier, const Workers & workers)
{
  const auto normalisation = static_cast<TReal>(1.0 / static_cast<double>(Count(m_Size)));
  Transform(true, workers, [&](std::size_t first, std::size_t count, std::complex<TReal> * values) {
    for (std::size_t i = 0; i < count; ++i)
    {
      values[i] *= normalisation * multiplier[first + i];
    }
  });
}

template <typename TReal>
void
PeriodicFilter<TReal>::Rest()
{
  constexpr std::size_t LargeBytes = std::size_t{ 1 } << 26U; // a smaller one is not worth the time to get it again
  if (m_Box.size() * sizeof(Group) > LargeBytes)
  {
    m_Box = std::vector<Group>();
  }
}

template <typename TReal>
void
PeriodicFilter<TReal>::Wake()
{
  m_Box.resize(m_GroupsPerSlice * m_Slices);
}

template class PeriodicFilter<float>;
template class PeriodicFilter<double>;
} // namespace itk::pat
