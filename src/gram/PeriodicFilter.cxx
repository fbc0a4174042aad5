#include "gram/PeriodicFilter.h"

#include "core/Fftw.h"

#include <fftw3.h>

#include <algorithm>
#include <complex>

namespace itk::pat
{
namespace
{
template <typename TReal>
struct Fftw;

template <>
struct Fftw<float>
{
  using Plan = fftwf_plan;
  using Complex = fftwf_complex;
  static constexpr auto PlanForward = fftwf_plan_many_dft_r2c;
  static constexpr auto PlanBack = fftwf_plan_many_dft_c2r;
  static constexpr auto PlanMany = fftwf_plan_many_dft;
  static constexpr auto Forward = fftwf_execute_dft_r2c;
  static constexpr auto Back = fftwf_execute_dft_c2r;
  static constexpr auto Execute = fftwf_execute_dft;
  static constexpr auto Destroy = fftwf_destroy_plan;
};

template <>
struct Fftw<double>
{
  using Plan = fftw_plan;
  using Complex = fftw_complex;
  static constexpr auto PlanForward = fftw_plan_many_dft_r2c;
  static constexpr auto PlanBack = fftw_plan_many_dft_c2r;
  static constexpr auto PlanMany = fftw_plan_many_dft;
  static constexpr auto Forward = fftw_execute_dft_r2c;
  static constexpr auto Back = fftw_execute_dft_c2r;
  static constexpr auto Execute = fftw_execute_dft;
  static constexpr auto Destroy = fftw_destroy_plan;
};

/** Along the last axis this many neighbouring frequencies are transformed together, out of whole cache lines. */
constexpr std::size_t Columns = 8;

template <typename TReal>
struct alignas(64) ColumnGroup
{
  std::array<TReal, 2 * Columns> values;
};
} // namespace

/** The box is a stack of slices across the last axis. Each is transformed on its own, and then the columns through
 * them. */
template <typename TReal>
struct PeriodicFilter<TReal>::Plans
{
  using Api = Fftw<TReal>;

  std::size_t                     rowLength;
  std::size_t                     rowsPerSlice;
  std::size_t                     slices;
  std::size_t                     groupsPerSlice;
  std::vector<ColumnGroup<TReal>> box;
  typename Api::Plan              sliceForward;
  typename Api::Plan              sliceBack;
  typename Api::Plan              columnsForward;
  typename Api::Plan              columnsBack;

  TReal *
  Slice(std::size_t n)
  {
    return reinterpret_cast<TReal *>(&box[n * groupsPerSlice]);
  }

  static typename Api::Complex *
  AsComplex(void * values)
  {
    return static_cast<typename Api::Complex *>(values);
  }
};

template <typename TReal>
PeriodicFilter<TReal>::PeriodicFilter(unsigned dimension, const Extent & atLeast)
  : m_Plans(std::make_unique<Plans>())
{
  using Api = Fftw<TReal>;
  for (unsigned axis = 0; axis < dimension; ++axis)
  {
    m_Size[axis] = FastLength(atLeast[axis]);
  }
  Plans & p = *m_Plans;
  p.rowLength = m_Size[0] + 2;
  p.rowsPerSlice = dimension == 3 ? m_Size[1] : 1;
  p.slices = m_Size[dimension - 1];
  p.groupsPerSlice = DivideUp(p.rowLength * p.rowsPerSlice, 2 * Columns);
  p.box.resize(p.groupsPerSlice * p.slices);

  const std::array<int, 2>        shape{ static_cast<int>(p.rowsPerSlice), static_cast<int>(m_Size[0]) };
  const auto                      length = static_cast<int>(p.slices);
  std::vector<ColumnGroup<TReal>> in(p.slices);
  std::vector<ColumnGroup<TReal>> out(p.slices);
  const auto                      planColumns = [&](int sign) {
    return Api::PlanMany(1,
                         &length,
                         Columns,
                         Plans::AsComplex(in.data()),
                         nullptr,
                         Columns,
                         1,
                         Plans::AsComplex(out.data()),
                         nullptr,
                         Columns,
                         1,
                         sign,
                         FFTW_ESTIMATE);
  };
  // A slice is transformed from or to a copy. In place, FFTW takes five times as long to plan, and longer to run.
  const std::array<int, 2>        reals{ shape[0], static_cast<int>(p.rowLength) };
  const std::array<int, 2>        complexes{ shape[0], reals[1] / 2 };
  std::vector<ColumnGroup<TReal>> copy(p.groupsPerSlice);
  TReal * const                   values = copy[0].values.data();
  auto * const                    spectrum = Plans::AsComplex(p.Slice(0));
  const FftwPlanning              planning;
  p.sliceForward =
    Api::PlanForward(2, shape.data(), 1, values, reals.data(), 1, 0, spectrum, complexes.data(), 1, 0, FFTW_ESTIMATE);
  p.sliceBack =
    Api::PlanBack(2, shape.data(), 1, spectrum, complexes.data(), 1, 0, values, reals.data(), 1, 0, FFTW_ESTIMATE);
  p.columnsForward = planColumns(FFTW_FORWARD);
  p.columnsBack = planColumns(FFTW_BACKWARD);
}

template <typename TReal>
PeriodicFilter<TReal>::~PeriodicFilter()
{
  const FftwPlanning planning;
  for (const auto plan : { m_Plans->sliceForward, m_Plans->sliceBack, m_Plans->columnsForward, m_Plans->columnsBack })
  {
    Fftw<TReal>::Destroy(plan);
  }
}

template <typename TReal>
TReal *
PeriodicFilter<TReal>::Row(std::size_t y, std::size_t z)
{
  return m_Size[2] > 1 ? m_Plans->Slice(z) + y * m_Plans->rowLength : m_Plans->Slice(y);
}

template <typename TReal>
template <typename TVisitor>
void
PeriodicFilter<TReal>::Transform(bool andBack, const Workers & workers, const TVisitor & visit)
{
  using Api = Fftw<TReal>;
  Plans &                         p = *m_Plans;
  std::vector<ColumnGroup<TReal>> copies(p.groupsPerSlice * workers.count);
  workers.For(p.slices, [&](std::size_t n, unsigned worker) {
    ColumnGroup<TReal> * copy = &copies[p.groupsPerSlice * worker];
    std::copy_n(&p.box[n * p.groupsPerSlice], p.groupsPerSlice, copy);
    Api::Forward(p.sliceForward, copy->values.data(), Plans::AsComplex(p.Slice(n)));
  });
  std::vector<ColumnGroup<TReal>> scratch(2 * p.slices * workers.count);
  workers.For(p.groupsPerSlice, [&](std::size_t group, unsigned worker) {
    ColumnGroup<TReal> * column = &scratch[2 * p.slices * worker];
    ColumnGroup<TReal> * spectrum = column + p.slices;
    for (std::size_t n = 0; n < p.slices; ++n)
    {
      column[n] = p.box[n * p.groupsPerSlice + group];
    }
    Api::Execute(p.columnsForward, Plans::AsComplex(column), Plans::AsComplex(spectrum));
    visit(group * p.slices * Columns, p.slices * Columns, reinterpret_cast<std::complex<TReal> *>(spectrum));
    if (andBack)
    {
      Api::Execute(p.columnsBack, Plans::AsComplex(spectrum), Plans::AsComplex(column));
      for (std::size_t n = 0; n < p.slices; ++n)
      {
        p.box[n * p.groupsPerSlice + group] = column[n];
      }
    }
  });
  if (andBack)
  {
    workers.For(p.slices, [&](std::size_t n, unsigned worker) {
      ColumnGroup<TReal> * copy = &copies[p.groupsPerSlice * worker];
      Api::Back(p.sliceBack, Plans::AsComplex(p.Slice(n)), copy->values.data());
      std::copy_n(copy, p.groupsPerSlice, &p.box[n * p.groupsPerSlice]);
    });
  }
}

template <typename TReal>
auto
PeriodicFilter<TReal>::Symbol(const Stencil & stencil, const Workers & workers) -> Multiplier
{
  Plans & p = *m_Plans;
  std::fill(p.box.begin(), p.box.end(), ColumnGroup<TReal>{});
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
  const std::size_t used = p.rowLength * p.rowsPerSlice / 2;
  Multiplier        symbol(p.box.size() * Columns);
  Transform(false, workers, [&](std::size_t first, std::size_t count, const std::complex<TReal> * values) {
    const std::size_t columns = std::min(Columns, used - first / p.slices);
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
  const Plans &     p = *m_Plans;
  const std::size_t perRow = p.rowLength / 2;
  const auto        cycles = [this](std::size_t index, unsigned axis) {
    const double share = static_cast<double>(index) / static_cast<double>(m_Size[axis]);
    return share > 0.5 ? share - 1.0 : share;
  };
  Multiplier multiplier(p.box.size() * Columns);
  for (std::size_t place = 0; place < perRow * p.rowsPerSlice; ++place)
  {
    const double x = cycles(place % perRow, 0);
    for (std::size_t n = 0; n < p.slices; ++n)
    {
      const Vec3 frequency =
        m_Size[2] > 1 ? Vec3(x, cycles(place / perRow, 1), cycles(n, 2)) : Vec3(x, cycles(n, 1), 0.0);
      multiplier[(place / Columns * p.slices + n) * Columns + place % Columns] =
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
  if (m_Plans->box.size() * sizeof(ColumnGroup<TReal>) > LargeBytes)
  {
    m_Plans->box = std::vector<ColumnGroup<TReal>>();
  }
}

template <typename TReal>
void
PeriodicFilter<TReal>::Wake()
{
  m_Plans->box.resize(m_Plans->groupsPerSlice * m_Plans->slices);
}

template class PeriodicFilter<float>;
template class PeriodicFilter<double>;
} // namespace itk::pat
