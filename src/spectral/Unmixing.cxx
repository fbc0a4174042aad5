#include "spectral/Unmixing.h"

#include "core/Math.h"
#include "core/Refuse.h"
#include "itkPhotoacousticGrid.h"
#include "itk_eigen.h"
#include ITK_EIGEN(Cholesky)
#include ITK_EIGEN(SVD)

#include <algorithm>
#include <bitset>
#include <set>
#include <unordered_map>

// The matrices are tiny. Eigen's blocked products and solvers would gain nothing, and take half as long again to
// compile.
namespace itk::pat
{
namespace
{
/** A set of chromophores is a word of bits. No scanner has wavelengths enough to tell this many apart. */
constexpr std::size_t MostChromophores = 32;
using ChromophoreSet = std::bitset<MostChromophores>;

/** Pairs that are in use for blood, such as 800 and 850 nm, stay below the first condition number. At the second, an
 * image's own error of 1e-4 is as large as the result. */
constexpr double DoubtfulCondition = 20.0;
constexpr double HopelessCondition = 1e4;

template <typename TValues>
std::string
Listed(const TValues & values)
{
  std::string text;
  for (const auto & value : values)
  {
    text += Text(text.empty() ? "" : ", ", value);
  }
  return text;
}
} // namespace

/** The spectra are scaled to length 1, so that their units do not matter to the fit. */
struct Unmixing::Design
{
  Eigen::MatrixXd spectra; /**< A row for each chromophore. */
  Eigen::MatrixXd gram;
  Eigen::VectorXd lengths; /**< Of the absorptions, before they were scaled. */
};

/** The fit at one pixel after another, for one thread. */
class Unmixing::Fit
{
public:
  Fit(const Design & design, bool nonnegative)
    : values(design.spectra.cols())
    , m_Design(design)
    , m_Nonnegative(nonnegative)
    , m_All(ChromophoreSet().set() >> (MostChromophores - static_cast<std::size_t>(design.gram.rows())))
  {}

  /** The concentrations for `values`. To keep them from going negative, it frees or fixes the first chromophore that
   * breaks the conditions for a minimum, until none does. That is Murty's rule, which cannot cycle. */
  const Eigen::VectorXd &
  Solve()
  {
    m_Moments.noalias() = m_Design.spectra.lazyProduct(values);
    ChromophoreSet free = m_All;
    constexpr int  MostPivots = 4096; // a guard against rounding; a fit takes about as many as it has chromophores
    for (int pivots = 0;; ++pivots)
    {
      m_Amounts.noalias() = InverseOn(free).lazyProduct(m_Moments);
      if (!m_Nonnegative || pivots == MostPivots || !Pivot(free))
      {
        break;
      }
    }
    if (m_Nonnegative)
    {
      m_Amounts = m_Amounts.cwiseMax(0.0);
    }
    return m_Amounts = m_Amounts.cwiseQuotient(m_Design.lengths);
  }

  Eigen::VectorXd values;

private:
  /** False if there is nothing to change. */
  bool
  Pivot(ChromophoreSet & free) const
  {
    // Rounding must not free a chromophore whose amount is exactly zero, only for the next step to fix it again.
    constexpr double Rounding = 1e-13;
    const double     slack = Rounding * (m_Moments.cwiseAbs().sum() + m_Amounts.cwiseAbs().sum());
    for (Eigen::Index k = 0; k < m_Amounts.size(); ++k)
    {
      const bool isFree = free[static_cast<std::size_t>(k)];
      if (isFree ? m_Amounts[k] < 0.0 : m_Moments[k] - m_Design.gram.col(k).dot(m_Amounts) > slack)
      {
        free.flip(static_cast<std::size_t>(k));
        return true;
      }
    }
    return false;
  }

  /** The inverse of the Gram matrix of the free chromophores, with zeros for the others. */
  const Eigen::MatrixXd &
  InverseOn(const ChromophoreSet & free)
  {
    Eigen::MatrixXd & inverse = m_Inverses[free];
    if (inverse.size() == 0)
    {
      const Eigen::Index count = m_Design.gram.rows();
      const auto         identity = Eigen::MatrixXd::Identity(count, count);
      const auto         entry = [&](Eigen::Index j, Eigen::Index k) {
        return free[j] && free[k] ? m_Design.gram(j, k) : identity(j, k);
      };
      const Eigen::LDLT<Eigen::MatrixXd> factors(Eigen::MatrixXd::NullaryExpr(count, count, entry));
      inverse.setZero(count, count);
      for (Eigen::Index k = 0; k < count; ++k)
      {
        if (free[k])
        {
          inverse.col(k) = factors.solve(identity.col(k));
        }
      }
    }
    return inverse;
  }

  const Design &                                      m_Design;
  bool                                                m_Nonnegative;
  ChromophoreSet                                      m_All;
  Eigen::VectorXd                                     m_Moments;
  Eigen::VectorXd                                     m_Amounts;
  std::unordered_map<ChromophoreSet, Eigen::MatrixXd> m_Inverses;
};

Unmixing::Unmixing(const std::vector<Spectrum> & spectra,
                   const std::vector<double> &   wavelengths,
                   std::vector<std::string>      maps,
                   bool                          nonnegative)
  : m_Maps(std::move(maps))
  , m_Nonnegative(nonnegative)
{
  const std::size_t count = spectra.size();
  if (count == 0 || count > MostChromophores)
  {
    Refuse("Unmixing takes from 1 to ", MostChromophores, " chromophores, but has ", count, ".");
  }
  std::vector<std::string> names;
  auto                     design = std::make_shared<Design>();
  design->spectra.resize(static_cast<Eigen::Index>(count), static_cast<Eigen::Index>(wavelengths.size()));
  for (const Spectrum & spectrum : spectra)
  {
    for (std::size_t n = 0; n < wavelengths.size(); ++n)
    {
      design->spectra(static_cast<Eigen::Index>(names.size()), static_cast<Eigen::Index>(n)) =
        AbsorptionPerExtinction * spectrum.At(wavelengths[n]);
    }
    names.push_back(spectrum.name);
  }
  if (const std::size_t distinct = std::set(wavelengths.begin(), wavelengths.end()).size(); distinct < count)
  {
    Refuse("There are too few wavelengths: ",
           Listed(names),
           " need at least ",
           count,
           " different ones, but the images have ",
           distinct,
           ".");
  }
  design->lengths = design->spectra.rowwise().stableNorm();
  if (Eigen::Index k = 0; !(design->lengths.minCoeff(&k) > 0.0) || !design->lengths.allFinite())
  {
    Refuse("The spectrum of ",
           names[static_cast<std::size_t>(k)],
           " is zero at ",
           Listed(wavelengths),
           " nm, or a spectrum is too large. Leave it out.");
  }
  design->spectra.array().colwise() /= design->lengths.array();
  design->gram = design->spectra.lazyProduct(design->spectra.transpose());
  const Eigen::VectorXd powers =
    Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner>(design->gram).singularValues();
  m_Condition = std::sqrt(powers.maxCoeff() / powers.minCoeff());
  m_Design = design;

  const std::string cure =
    " Choose wavelengths at which they differ more (for blood: on both sides of 800 nm), or fewer chromophores.";
  if (!(m_Condition <= HopelessCondition))
  {
    Refuse("The wavelengths ", Listed(wavelengths), " nm cannot tell the spectra of ", Listed(names), " apart.", cure);
  }
  if (m_Condition > DoubtfulCondition)
  {
    m_Warning = Text("The wavelengths ",
                     Listed(wavelengths),
                     " nm can hardly tell the spectra of ",
                     Listed(names),
                     " apart: noise grows by up to ",
                     std::lround(m_Condition),
                     " times.",
                     cure);
  }

  const auto placeOf = [&names](const std::string & name) {
    return static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
  };
  m_Deoxy = placeOf(DeoxyName);
  m_Oxy = placeOf(OxyName);
  m_HasBlood = m_Deoxy < count && m_Oxy < count;
  if (m_HasBlood)
  {
    names.insert(names.end(), { TotalName, SaturationName });
  }
  m_Maps = m_Maps.empty() ? names : m_Maps;
  for (const std::string & map : m_Maps)
  {
    m_Sources.push_back(placeOf(map));
    if (m_Sources.back() == names.size())
    {
      Refuse("There is no map '",
             map,
             "'. Choose from ",
             Listed(names),
             m_HasBlood ? "." : "; total and so2 need both hb and hbo2.");
    }
  }
}

void
Unmixing::Apply(const float * images, std::size_t frames, std::size_t pixels, float * maps, const Workers & workers)
  const
{
  constexpr std::size_t PixelsPerTask = 8192; // enough that a task's own inverses cost nothing
  const auto            wavelengths = static_cast<std::size_t>(m_Design->spectra.cols());
  const auto            chromophores = static_cast<std::size_t>(m_Design->spectra.rows());
  workers.ForAndReport(DivideUp(frames * pixels, PixelsPerTask), [&](std::size_t task, unsigned) {
    Fit                 fit(*m_Design, m_Nonnegative);
    std::vector<double> results(chromophores + 2); // and then the total and the saturation
    for (std::size_t n = task * PixelsPerTask; n < std::min((task + 1) * PixelsPerTask, frames * pixels); ++n)
    {
      const std::size_t frame = n / pixels;
      const std::size_t pixel = n % pixels;
      for (std::size_t w = 0; w < wavelengths; ++w)
      {
        fit.values[static_cast<Eigen::Index>(w)] = images[(frame * wavelengths + w) * pixels + pixel];
      }
      if (!fit.values.allFinite()) // masked
      {
        std::fill(results.begin(), results.end(), NAN);
      }
      else
      {
        std::copy_n(fit.Solve().data(), chromophores, results.begin());
        if (m_HasBlood)
        {
          const double total = results[m_Deoxy] + results[m_Oxy];
          results[chromophores] = total;
          results[chromophores + 1] = total > 0.0 ? std::clamp(results[m_Oxy] / total, 0.0, 1.0) : 0.0;
        }
      }
      for (std::size_t map = 0; map < m_Sources.size(); ++map)
      {
        maps[(frame * m_Sources.size() + map) * pixels + pixel] = ToFloat(results[m_Sources[map]]);
      }
    }
  });
}
} // namespace itk::pat
