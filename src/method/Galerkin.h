// Galerkin least squares: backproject to the right-hand side, solve with the Gram stencil, and evaluate the sum.
#pragma once

#include "method/Conditioning.h"
#include "method/GramEquation.h"
#include "method/InnerProduct.h"

namespace itk::pat
{
/** Planned once; an instance serves one caller at a time. */
class Galerkin
{
public:
  struct Settings : MethodSettings
  {
    bool    completeTail = true;
    Solver  solver = Solver::Automatic;
    Lattice points = Lattice::Box;
  };

  Galerkin(const Acquisition & acquisition,
           const Basis &       basis,
           const Grid &        grid,
           const Settings &    settings,
           const Workers &     workers);

  /** False if a direct solve on the whole padded lattice would be refused as too large. */
  static bool
  SolvesDirectly(const Basis & basis, const Grid & grid);

  /** The batch's stop rule is for the regularization if there is one, else for the Gram solver. */
  void
  Apply(const Batch & batch, const Workers & workers);

private:
  Basis        m_Basis;
  Grid         m_Grid;
  Gram         m_Gram;
  Solver       m_Solver;
  Grid         m_Lattice; /**< It follows the grid, and is padded so that sources beyond that do not make it ring. */
  GramEquation m_Equation;
  WaveOperator m_Waves;
  Conditioning m_Conditioning;
  Finishing    m_Finishing;
};
} // namespace itk::pat
