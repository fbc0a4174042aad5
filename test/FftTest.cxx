// Each kind of Fourier transform against its defining sum.
#include "core/Fft.h"
#include "core/Math.h"

#include <gtest/gtest.h>

#include <limits>
#include <random>

namespace
{
using namespace itk::pat;

template <typename TReal>
class FftKinds : public testing::Test
{
protected:
  using Buffer = typename FftPlan<TReal>::Buffer;

  /** The errors measure up to 1.6 times the precision for each point. */
  static constexpr double ErrorPerPoint = 4.0 * std::numeric_limits<TReal>::epsilon();

  static Buffer
  Random(std::size_t count)
  {
    std::mt19937 random(1); // NOLINT(cert-*): a test must repeat
    Buffer       values(count);
    std::generate_n(values.Reals(), 2 * count, [&] { return static_cast<TReal>(random() % 2001) / 1000 - 1; });
    return values;
  }

  /** exp(-2 pi i j k / length) */
  static std::complex<double>
  Turn(std::size_t j, std::size_t k, std::size_t length)
  {
    return std::polar(1.0, -2.0 * Pi * static_cast<double>(j * k % length) / static_cast<double>(length));
  }
};
using Precisions = testing::Types<float, double>;
TYPED_TEST_SUITE(FftKinds, Precisions, );

TYPED_TEST(FftKinds, ComplexLinesAreInterleaved)
{
  for (const FftKind kind : { FftKind::Forward, FftKind::Back })
  {
    for (const auto & [length, lines] : { std::pair<std::size_t, std::size_t>{ 1, 1 }, { 17, 1 }, { 30, 8 } })
    {
      const auto                   input = TestFixture::Random(length * lines);
      typename TestFixture::Buffer output(length * lines);
      FftPlan<TypeParam>(length, kind, lines).Transform(input, output);
      for (std::size_t n = 0; n < length * lines; ++n)
      {
        std::complex<double> error = output[n];
        for (std::size_t j = 0; j < length; ++j)
        {
          const std::complex<double> turn = TestFixture::Turn(j, n / lines, length);
          error -= std::complex<double>(input[j * lines + n % lines]) * (kind == FftKind::Back ? conj(turn) : turn);
        }
        EXPECT_LT(std::abs(error), TestFixture::ErrorPerPoint * length);
      }
    }
  }
}

TYPED_TEST(FftKinds, RealPlanesGoThereAndBack)
{
  for (const auto & [length, rows] : { std::pair<std::size_t, std::size_t>{ 2, 1 }, { 42, 1 }, { 10, 6 } })
  {
    const std::size_t            perRow = length / 2 + 1;
    const auto                   points = static_cast<double>(length * rows);
    const auto                   plane = TestFixture::Random(perRow * rows);
    typename TestFixture::Buffer spectrum(perRow * rows);
    FftPlan<TypeParam>(length, FftKind::FromReal, rows).Transform(plane, spectrum);
    for (std::size_t n = 0; n < perRow * rows; ++n)
    {
      std::complex<double> error = spectrum[n];
      for (std::size_t j = 0; j < length * rows; ++j)
      {
        const double value = plane.Reals()[j / length * 2 * perRow + j % length];
        error -=
          value * TestFixture::Turn(j % length, n % perRow, length) * TestFixture::Turn(j / length, n / perRow, rows);
      }
      EXPECT_LT(std::abs(error), TestFixture::ErrorPerPoint * points);
    }

    typename TestFixture::Buffer back(perRow * rows);
    FftPlan<TypeParam>(length, FftKind::ToReal, rows).Transform(spectrum, back);
    for (std::size_t j = 0; j < length * rows; ++j)
    {
      const std::size_t place = j / length * 2 * perRow + j % length;
      EXPECT_NEAR(back.Reals()[place], points * plane.Reals()[place], TestFixture::ErrorPerPoint * points);
    }
  }
}

TEST(FastLength, IsEvenAndHasOnlySmallFactors)
{
  for (const auto & [least, fast] : { std::pair(0U, 2U), { 21, 24 }, { 28, 28 }, { 2030, 2048 }, { 2529, 2560 } })
  {
    EXPECT_EQ(FastLength(least), fast);
  }
}
} // namespace
