#include "method/Galerkin.h"

#include "basis/Synthesis.h"
#include "method/Lattice.h"

namespace itk::pat
{
namespace
{
/** The lattice's edge disturbs the solution. Each step inwards leaves 0.43 of that for the narrow Kaiser-Bessel bases,
 * and for the wide ones 0.6 in 2D and 0.5 in 3D. A continued edge disturbs less than an empty one, and in 3D each step
 * costs more, above all for the paper's solvers. */
std::size_t
Margin(const Gram & gram, Solver solver)
{
  if (gram.stencil.size() == 1) // the translates do not overlap
  {
    return 1;
  }
  const bool        wide = !gram.IsWellConditioned() && gram.inverseFades;
  const std::size_t in2D = solver == Solver::Spectral ? (wide ? 12 : 8) : (wide ? 24 : 16);
  const std::size_t in3D =
    solver == Solver::PreconditionedCG ? (wide ? 10 : 8) : (wide && solver == Solver::Spectral ? 5 : 4);
  return std::max<std::size_t>(gram.dimension == 2 ? in2D : in3D, Reach(gram.stencil));
}

/** With its margin, the lattice suits one FFT pass for more bases than a bare one does. */
Solver
ChooseSolver(const Galerkin::Settings & settings, const Gram & gram)
{
  const bool masked = settings.points != Lattice::Box;
  const bool onePass = settings.solver == Solver::Automatic && !masked && gram.inverseFades;
  return onePass ? Solver::Spectral : GramSolver::Choose(settings.solver, gram, masked);
}

Grid
PaddedLattice(const Grid & grid, const Gram & gram, Solver solver)
{
  constexpr double OwnBytesPerPoint = 3 * sizeof(float); // the right-hand side, the image, and a copy for its user
  const Grid       lattice = LatticeAround(grid, Margin(gram, solver));
  RequireGridFits(lattice, OwnBytesPerPoint + GramSolver::BytesPerPoint(solver));
  return lattice;
}
} // namespace

bool
Galerkin::SolvesDirectly(const Basis & basis, const Grid & grid)
{
  const Gram gram(basis);
  return CholeskyEndsInTime(gram, PointCount(LatticeAround(grid, Margin(gram, Solver::Cholesky))));
}

Galerkin::Galerkin(const Acquisition & acquisition,
                   const Basis &       basis,
                   const Grid &        grid,
                   const Settings &    settings,
                   const Workers &     workers)
  : m_Basis(basis)
  , m_Grid(grid)
  , m_Gram(basis)
  , m_Solver(ChooseSolver(settings, m_Gram))
  , m_Lattice(PaddedLattice(grid, m_Gram, m_Solver))
  , m_Equation(basis, m_Gram, &acquisition.surface, m_Lattice, m_Solver, settings.points, workers)
  , m_Waves(InnerProductRecording(acquisition, settings.completeTail), basis, m_Lattice, settings.refinement)
  , m_Conditioning(acquisition, grid, settings)
  , m_Finishing(acquisition, grid, &basis, m_Conditioning.BlurLeft(), settings, workers)
{}

void
Galerkin::Apply(const Batch & batch, const Workers & workers)
{
  // One buffer serves each frame in turn: first as its right-hand side, then as its coefficients.
  std::vector<float> values(Count(m_Lattice.size));
  std::vector<Frame> rightHandSides = batch.frames;
  for (Frame & frame : rightHandSides)
  {
    frame.image = values.data();
  }
  const bool              last = !m_Finishing.Regularizes();
  const StopRule          rule = last ? batch.rule : StopRule{ GramTolerance };
  const IterationObserver observer = last ? batch.onStep : nullptr;

  const double sumsShare = m_Solver == Solver::Spectral ? 0.9 : 0.5; // of the progress: one FFT pass is quick
  const double direct = m_Finishing.ShareBefore();
  const double solved = 0.8 * direct;
  const auto   finish = [&](std::size_t frame, ImageReport report, const Workers & rest) {
    report.solve = m_Equation.Solve(values.data(), rule, observer, rest.Part(0.0, solved));
    Synthesize(m_Basis, m_Lattice, values.data(), m_Grid, batch.frames[frame].image, rest.Part(solved, direct));
    m_Finishing.Apply(batch, frame, m_Grid, report, rest.Part(direct, 1.0));
  };
  m_Conditioning.Backproject(m_Waves, rightHandSides, batch.damping, m_Lattice, workers, sumsShare * direct, finish);
}
} // namespace itk::pat
