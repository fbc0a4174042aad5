#include "surface/Fit.h"

#include "core/Math.h"

#include "itk_eigen.h"
#include ITK_EIGEN(Cholesky)
#include ITK_EIGEN(Eigenvalues)

namespace itk::pat
{
PrincipalAxes
FitAxes(const std::vector<Vec3> & points)
{
  const double  share = 1.0 / static_cast<double>(points.size());
  PrincipalAxes frame;
  for (const Vec3 & point : points)
  {
    frame.centroid = frame.centroid + share * point;
  }
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Vec3 & point : points)
  {
    const Eigen::Vector3d offset((point - frame.centroid).data());
    scatter += share * offset * offset.transpose();
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> eigen(scatter);
  for (int n = 0; n < 3; ++n)
  {
    const Eigen::Vector3d axis = eigen.eigenvectors().col(2 - n);
    // The sign is fixed by making the largest component positive.
    frame.axes[n] = (axis.maxCoeff() >= -axis.minCoeff() ? 1.0 : -1.0) * Vec3(axis[0], axis[1], axis[2]);
    frame.spread[n] = std::sqrt(std::max(eigen.eigenvalues()[2 - n], 0.0));
  }
  return frame;
}

Vec3
SolveSymmetric(const std::array<Vec3, 3> & matrix, const Vec3 & right)
{
  const Eigen::Matrix3d copy =
    Eigen::Matrix3d::NullaryExpr([&](Eigen::Index i, Eigen::Index j) { return matrix[i][j]; });
  const Eigen::Vector3d solution = copy.ldlt().solve(Eigen::Vector3d(right.data()));
  return { solution[0], solution[1], solution[2] };
}

BallFit
FitBall(const std::vector<Vec3> & points, const PrincipalAxes & frame, unsigned rank)
{
  // Least squares on |x|^2 = 2 c . x + const. Along the principal axes the normal equations are diagonal.
  const double share = 1.0 / static_cast<double>(points.size());
  BallFit      fit{ { frame.centroid, 0.0 }, 0.0 };
  for (unsigned n = 0; n < rank; ++n)
  {
    const double meanSquare = Dot(frame.spread, frame.spread);
    double       moment = 0.0;
    for (const Vec3 & point : points)
    {
      const Vec3 offset = point - frame.centroid;
      moment += share * (Dot(offset, offset) - meanSquare) * Dot(offset, frame.axes[n]);
    }
    fit.ball.center = fit.ball.center + 0.5 * moment / Square(frame.spread[n]) * frame.axes[n];
  }
  for (const Vec3 & point : points)
  {
    fit.ball.radius += share * Norm(point - fit.ball.center);
  }
  for (const Vec3 & point : points)
  {
    fit.misfit += share * Square(Norm(point - fit.ball.center) - fit.ball.radius);
  }
  fit.misfit = std::sqrt(fit.misfit);
  return fit;
}

bool
IsRingInSpace(const Surface & surface)
{
  const Vec3 spread = FitAxes(surface.positions).spread;
  return surface.dimension == 3 && surface.shape == SurfaceShape::Round && spread[2] <= 0.02 * spread[0] &&
         FitBall(surface.positions, FitAxes(surface.positions), 2).misfit < 0.01 * spread[0];
}
} // namespace itk::pat
