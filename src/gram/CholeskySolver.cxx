#include "core/Memory.h"
#include "core/Refuse.h"
#include "gram/GramSolver.h"

#include "itk_eigen.h"
#include ITK_EIGEN(SparseCholesky)

#include <future>
#include <thread>

namespace itk::pat
{
namespace
{
class CholeskySolver : public GramSolver
{
public:
  CholeskySolver(const Stencil & stencil, const Extent & size, const Mask & mask)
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
    if (m_Factor.compute(m_Lower).info() != Eigen::Success)
    {
      Refuse(
        "The Gram matrix is not positive definite to working precision. Use a larger shift, or conjugate gradients.");
    }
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
    const Eigen::VectorXd solution = m_Factor.solve(rightHandSide);
    for (std::size_t i = 0; i < m_Unknown.size(); ++i)
    {
      values[i] = m_Unknown[i] >= 0 ? static_cast<float>(solution[m_Unknown[i]]) : 0.0F;
    }
    const double missed = (rightHandSide - m_Lower.selfadjointView<Eigen::Lower>() * solution).norm();
    return { StopReason::Direct, 0, missed > 0.0 ? missed / rightHandSide.norm() : 0.0 };
  }

private:
  std::vector<int>            m_Unknown; /**< The number of each lattice point's unknown, or -1. */
  Eigen::SparseMatrix<double> m_Lower;
  Eigen::SimplicialLLT<Eigen::SparseMatrix<double>> m_Factor;
};
} // namespace

void
RequireCholeskyFits(const Gram & gram, const Extent & size, const Mask & mask)
{
  // The fill of nested dissection, whose separators are as thick as the stencil reaches; the constants are empirical.
  const auto   unknowns = static_cast<double>(mask.empty() ? Count(size) : std::count(mask.begin(), mask.end(), 1));
  const auto   reach = static_cast<double>(Reach(gram.stencil));
  const double perUnknown =
    gram.dimension == 2 ? 2.0 * Square(reach) * std::log2(unknowns + 1.0) : 8.0 * Square(reach) * std::cbrt(unknowns);
  const double      fill = unknowns * std::min(perUnknown, 0.5 * unknowns);
  const std::string what = Text("A direct solve for ", static_cast<std::size_t>(unknowns), " unknowns");
  const char *      cure = "Use the automatic solver or conjugate gradients, which give the same image.";
  RequireMemory(12.0 * fill + 30.0 * unknowns * static_cast<double>(gram.stencil.size()), what, cure);
  // This much fill takes minutes.
  if (fill > (gram.dimension == 2 ? 2.5e8 : 7e7))
  {
    Refuse(what,
           " is too large: its Cholesky factor would not fit in ",
           gram.dimension == 2 ? 3.0 : 0.8,
           " GB of memory, the limit for a solve that ends within minutes. ",
           cure);
  }
}

std::unique_ptr<GramSolver>
MakeCholeskySolver(const Gram & gram, const Extent & size, const Mask & mask, const Workers & workers)
{
  RequireCholeskyFits(gram, size, mask);
  // Eigen cannot be interrupted, so it works on a thread of its own, which an abort leaves to finish alone.
  std::packaged_task<std::unique_ptr<GramSolver>()> factorise(
    [stencil = gram.stencil, size, mask] { return std::make_unique<CholeskySolver>(stencil, size, mask); });
  auto        solver = factorise.get_future();
  std::thread thread(std::move(factorise));
  try
  {
    while (solver.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
    {
      workers.Report(0.0);
    }
  }
  catch (...)
  {
    thread.detach();
    throw;
  }
  thread.join();
  return solver.get();
}
} // namespace itk::pat
