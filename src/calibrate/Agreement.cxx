#include "calibrate/Agreement.h"

#include "itk_eigen.h"
#include ITK_EIGEN(Core)

#include <numeric>

namespace itk::pat
{
namespace
{
using Pixels = Eigen::Map<const Eigen::VectorXf>;

Pixels
PixelsOf(const std::vector<float> & image)
{
  return { image.data(), static_cast<Eigen::Index>(image.size()) };
}

/** For each sector, the sum of the images that it is compared with. */
SectorImages
Partners(const Sectors & sectors, const SectorImages & images, const Workers & workers)
{
  SectorImages sums(images.size());
  workers.For(images.size(), [&](std::size_t sector, unsigned) {
    std::vector<float> & sum = sums[sector];
    sum.resize(images[sector].size());
    for (const auto & [first, second] : sectors.pairs)
    {
      if (first == sector || second == sector)
      {
        const std::vector<float> & other = images[first + second - sector];
        std::transform(sum.begin(), sum.end(), other.begin(), sum.begin(), std::plus<>());
      }
    }
  });
  return sums;
}

double
Product(const SectorImages & a, const SectorImages & b)
{
  double sum = 0.0;
  for (std::size_t sector = 0; sector < a.size(); ++sector)
  {
    sum += PixelsOf(a[sector]).dot(PixelsOf(b[sector]));
  }
  return sum;
}

/** Opposite views see a wave run in opposite senses, so their complex images are each other's conjugates, and the plain
 * product is what compares them. */
double
OppositeAgreement(const Sectors & sectors, const AnalyticImages & images, const Workers & workers)
{
  const SectorImages         real = Partners(sectors, images.real, workers);
  const SectorImages         imaginary = Partners(sectors, images.imaginary, workers);
  const std::complex<double> product{ Product(images.real, real) - Product(images.imaginary, imaginary),
                                      2.0 * Product(images.real, imaginary) };
  const double               energy = Product(images.real, images.real) + Product(images.imaginary, images.imaginary);
  return energy > 0.0 ? std::abs(product) / energy : 0.0;
}

/** The mean correlation of the parts' squared envelopes. */
double
EnvelopeAgreement(const Sectors & sectors, const AnalyticImages & images, const std::vector<float> & weights)
{
  const std::size_t     count = images.real[0].size();
  const Eigen::VectorXf counted = weights.empty() ? Eigen::VectorXf::Ones(static_cast<Eigen::Index>(count)).eval()
                                                  : PixelsOf(weights).cwiseAbs2().eval();
  std::vector<Eigen::VectorXd> envelopes;
  for (std::size_t part = 0; part < images.real.size(); ++part)
  {
    const Eigen::VectorXd square = PixelsOf(images.real[part]).cast<double>().cwiseAbs2() +
                                   PixelsOf(images.imaginary[part]).cast<double>().cwiseAbs2();
    envelopes.emplace_back((square - counted.cast<double>() * (square.sum() / counted.sum())).normalized());
  }
  double sum = 0.0;
  for (const auto & [first, second] : sectors.pairs)
  {
    sum += envelopes[first].dot(envelopes[second]);
  }
  return sectors.pairs.empty() ? 0.0 : sum / static_cast<double>(sectors.pairs.size());
}
} // namespace

void
Weigh(SectorImages & images, const std::vector<float> & weights)
{
  for (std::size_t sector = 0; sector < images.size() && !weights.empty(); ++sector)
  {
    std::vector<float> & image = images[sector];
    std::transform(image.begin(), image.end(), weights.begin(), image.begin(), std::multiplies<>());
  }
}

double
Agreement(const Sectors &            sectors,
          const AnalyticImages &     images,
          const std::vector<float> & weights,
          const Workers &            workers)
{
  return sectors.opposite ? OppositeAgreement(sectors, images, workers) : EnvelopeAgreement(sectors, images, weights);
}

double
WaveAgreement(const Sectors & sectors, SectorImages & images, const Workers & workers)
{
  const SectorImages partners = Partners(sectors, images, workers);
  const double       energy = Product(images, images);
  if (!(energy > 0.0))
  {
    return 0.0;
  }
  const double agreement = Product(images, partners) / energy;
  const auto   byPartner = static_cast<float>(2.0 / energy);
  const auto   byOwn = static_cast<float>(-2.0 * agreement / energy);
  for (std::size_t sector = 0; sector < images.size(); ++sector)
  {
    std::vector<float> & image = images[sector];
    std::transform(image.begin(), image.end(), partners[sector].begin(), image.begin(), [=](float own, float partner) {
      return byPartner * partner + byOwn * own;
    });
  }
  return agreement;
}

double
Sharpness(const AnalyticImages & images)
{
  double second = 0.0;
  double fourth = 0.0;
  for (std::size_t n = 0; n < images.real[0].size(); ++n)
  {
    const std::complex<double> v = images.WholeAt(n);
    const double               square = Square(v.real()) + Square(v.imag());
    second += square;
    fourth += Square(square);
  }
  return second > 0.0 ? fourth * static_cast<double>(images.real[0].size()) / Square(second) : 0.0;
}

std::pair<double, double>
MostPositivePhase(const AnalyticImages & images)
{
  // The cube of Re(v e^(i phase)) is Re(3 v |v|^2 e^(i phase) + v^3 e^(3 i phase)) / 4.
  std::complex<double> first;
  std::complex<double> third;
  double               magnitudes = 0.0;
  for (std::size_t n = 0; n < images.real[0].size(); ++n)
  {
    const std::complex<double> v = images.WholeAt(n);
    const double               square = Square(v.real()) + Square(v.imag());
    first += 0.75 * square * v;
    third += 0.25 * v * v * v;
    magnitudes += square * std::sqrt(square);
  }
  constexpr int             Steps = 3600;
  std::pair<double, double> best{ 0.0, 0.0 };
  for (int step = 0; step < Steps && magnitudes > 0.0; ++step)
  {
    const double phase = Pi * (1.0 - 2.0 * step / Steps);
    const double moment = (first * std::polar(1.0, phase) + third * std::polar(1.0, 3.0 * phase)).real() / magnitudes;
    best = moment > best.second ? std::pair(phase, moment) : best;
  }
  return best;
}
} // namespace itk::pat
