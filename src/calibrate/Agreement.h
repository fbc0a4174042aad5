// How well the sectors' images agree: the measure by which everything about a scan is found.
#pragma once

#include "calibrate/BandImager.h"

#include <complex>

namespace itk::pat
{
/** The sectors' images of the traces, and of their Hilbert transforms: the two parts of complex images. */
struct AnalyticImages
{
  SectorImages real;
  SectorImages imaginary;

  /** A pixel of the image from all sectors. */
  [[nodiscard]] std::complex<double>
  WholeAt(std::size_t pixel) const
  {
    std::complex<double> sum;
    for (std::size_t sector = 0; sector < real.size(); ++sector)
    {
      sum += std::complex<double>(real[sector][pixel], imaginary[sector][pixel]);
    }
    return sum;
  }
};

/** Multiplies each image by the weights, unless there are none. */
void
Weigh(SectorImages & images, const std::vector<float> & weights);

/** At most about 1, and near 0 for noise. It follows the envelope, so it has one broad peak, which no constant phase of
 * the electronics moves. `weights` are those that the images have, or none. */
double
Agreement(const Sectors &            sectors,
          const AnalyticImages &     images,
          const std::vector<float> & weights,
          const Workers &            workers);

/** For opposite views: the products of those that are compared, over the energy of all. It follows the waves, so its
 * peak is narrow. The images become its derivative by each of their pixels. */
double
WaveAgreement(const Sectors & sectors, SectorImages & images, const Workers & workers);

/** The mean fourth power of the whole image's envelope, over its mean square squared. Its peak is narrow, and tells
 * neighbouring views' phases apart; but it has false peaks too. */
double
Sharpness(const AnalyticImages & images);

/** The phase, in radians, whose addition gives the whole image the largest third moment, as positive sources have it;
 * and that moment over the same of the magnitudes. */
std::pair<double, double>
MostPositivePhase(const AnalyticImages & images);
} // namespace itk::pat
