// The direct solver: the Gram stencil as a sparse matrix, reordered by Eigen and then factorised.
#include "core/Memory.h"
#include "core/Refuse.h"
#include "gram/GramSolver.h"
#include "gram/SparseCholesky.h"

#include "itk_eigen.h"
#include ITK_EIGEN(OrderingMethods)
#include ITK_EIGEN(SparseCore)

namespace itk::pat
{
namespace
{
using Matrix = Eigen::SparseMatrix<double>;
using Order = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

class CholeskySolver : public GramSolver
{
public:
  CholeskySolver(const Stencil & stencil, const Extent & size, const Mask & mask, const Workers & workers)
    : m_Unknown(Count(size), -1)
  {
    int unknowns = 0;
    for (std::size_t i = 0; i < m_Unknown.size(); ++i)
    {
      m_Unknown[i] = mask.empty() || mask[i] != 0 ? unknowns++ : -1;
    }
    std::vector<Eigen::Triplet<double>> entries;
    ForEachIndex(size, [&](const Extent & index, std::size_t flat) {
      for (const auto & [shift, weight] : stencil)
      {
        const Extent other{ index[0] + shift[0], index[1] + shift[1], index[2] + shift[2] }; // wraps around below 0
        if (m_Unknown[flat] >= 0 && other[0] < size[0] && other[1] < size[1] && other[2] < size[2] &&
            m_Unknown[Flatten(other, size)] >= m_Unknown[flat])
        {
          entries.emplace_back(m_Unknown[Flatten(other, size)], m_Unknown[flat], weight);
        }
      }
    });
    m_Lower.resize(unknowns, unknowns);
    m_Lower.setFromTriplets(entries.begin(), entries.end());
    workers.Report(0.0);

    // The approximate minimum degree order keeps the factor sparse.
    Order inverse;
    Eigen::AMDOrdering<int>()(Matrix(m_Lower.selfadjointView<Eigen::Lower>()), inverse);
    m_Order = inverse.inverse();
    Matrix upper(unknowns, unknowns);
    upper.selfadjointView<Eigen::Upper>() = m_Lower.selfadjointView<Eigen::Lower>().twistedBy(m_Order);
    upper.makeCompressed();
    m_Factor.emplace(SparseColumns{ { upper.outerIndexPtr(), upper.outerIndexPtr() + unknowns + 1 },
                                    { upper.innerIndexPtr(), upper.innerIndexPtr() + upper.nonZeros() },
                                    { upper.valuePtr(), upper.valuePtr() + upper.nonZeros() } },
                     workers);
  }

  SolveReport
  Solve(float * values, const StopRule &, const IterationObserver &, const Workers &) override
  {
    Eigen::VectorXd rightHandSide(m_Lower.rows());
    for (std::size_t i = 0; i < m_Unknown.size(); ++i)
    {
      if (m_Unknown[i] >= 0)
      {
        rightHandSide[m_Unknown[i]] = values[i];
      }
    }
    Eigen::VectorXd reordered = m_Order * rightHandSide;
    m_Factor->Solve(reordered.data());
    const Eigen::VectorXd solution = m_Order.inverse() * reordered;
    for (std::size_t i = 0; i < m_Unknown.size(); ++i)
    {
      values[i] = m_Unknown[i] >= 0 ? static_cast<float>(solution[m_Unknown[i]]) : 0.0F;
    }
    const double missed = (rightHandSide - m_Lower.selfadjointView<Eigen::Lower>() * solution).norm();
    return { StopReason::Direct, 0, missed > 0.0 ? missed / rightHandSide.norm() : 0.0 };
  }

private:
  std::vector<int>              m_Unknown; /**< The number of each lattice point's unknown, or -1. */
  Matrix                        m_Lower;
  Order                         m_Order;
  std::optional<SparseCholesky> m_Factor;
};
/** The entries of the factor: the fill of nested dissection, whose separators are as thick as the stencil reaches. The
 * constants are empirical. */
double
FillOf(const Gram & gram, double unknowns)
{
  const auto   reach = static_cast<double>(Reach(gram.stencil));
  const double perUnknown =
    gram.dimension == 2 ? 2.0 * Square(reach) * std::log2(unknowns + 1.0) : 8.0 * Square(reach) * std::cbrt(unknowns);
  return unknowns * std::min(perUnknown, 0.5 * unknowns);
}

/** Refuses a lattice whose factor would be too large. */
void
RequireCholeskyFits(const Gram & gram, const Extent & size, const Mask & mask)
{
  const auto   unknowns = static_cast<double>(mask.empty() ? Count(size) : std::count(mask.begin(), mask.end(), 1));
  const double fill = FillOf(gram, unknowns);
  const std::string what = Text("A direct solve for ", static_cast<std::size_t>(unknowns), " unknowns");
  const char *      cure = "Use the automatic solver or conjugate gradients, which give the same image.";
  constexpr double  BytesPerFill = sizeof(double) + sizeof(int);
  constexpr double  BytesPerTap = 2.5 * BytesPerFill; // the matrix, and its copies while it is reordered
  RequireMemory(BytesPerFill * fill + BytesPerTap * unknowns * static_cast<double>(gram.stencil.size()), what, cure);
  if (!CholeskyEndsInTime(gram, unknowns))
  {
    Refuse(what,
           " is too large: its Cholesky factor would not fit in ",
           gram.dimension == 2 ? 3.0 : 0.8,
           " GB of memory, the limit for a solve that ends within minutes. ",
           cure);
  }
}

} // namespace

bool
CholeskyEndsInTime(const Gram & gram, double unknowns)
{
  return FillOf(gram, unknowns) <= (gram.dimension == 2 ? 2.5e8 : 7e7); // this much takes minutes
}

std::unique_ptr<GramSolver>
MakeCholeskySolver(const Gram & gram, const Extent & size, const Mask & mask, const Workers & workers)
{
  RequireCholeskyFits(gram, size, mask);
  return std::make_unique<CholeskySolver>(gram.stencil, size, mask, workers);
}
} // namespace itk::pat
