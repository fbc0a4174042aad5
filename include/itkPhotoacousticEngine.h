#ifndef itkPhotoacousticEngine_h
#define itkPhotoacousticEngine_h

#include "itkDetectorGeometry.h"
#include "itkPhotoacousticInputError.h"
#include "itkPhotoacousticSettings.h"
#include "itkProcessObject.h"
#include "itkRegularization.h"
#include "itkShiftInvariantBasis.h"
#include "itkTransducerModel.h"

#include <memory>
#include <string>

/** The compiled work of the filter templates, on floats. Private, as is all of itk::pat. */
namespace itk::pat
{

/** Everything that ties an image to wave data. */
struct Scene
{
  const DetectorGeometry *      geometry = nullptr;
  PhotoacousticEnums::WaveModel wave = PhotoacousticEnums::WaveModel::Automatic;
  SampleTimes                   time{};
  std::size_t                   traces = 0;
  Grid                          grid{};

  const ShiftInvariantBasis * basis = nullptr;
  const TransducerModel *     transducer = nullptr;
  const Regularization *      regularization = nullptr;
  unsigned                    refinement = 0;
  bool                        completeTail = true;
  bool                        antialias = true;
  bool                        maskOutside = false;
  bool                        coefficients = false;
};

/** What a filter keeps between updates, so that a further frame is not planned again. */
struct Plan;
using PlanPointer = std::shared_ptr<Plan>;

/** A solver's stop rule, and the report that it keeps current. */
struct Iteration
{
  StopRule      rule;
  SolveReport & report;
};

struct GramProblem
{
  const ShiftInvariantBasis * basis;
  const DetectorGeometry *    geometry;
  PhotoacousticEnums::Solver  solver;
  PhotoacousticEnums::Lattice points;
  Grid                        grid;
};

[[noreturn]] Photoacoustic_EXPORT void
ThrowInputError(const std::string & message);

/** Refuses a scene whose parts do not fit together, or whose grid cannot be heard. */
Photoacoustic_EXPORT void
VerifyScene(const Scene & scene);

/** Refuses an empty grid, and one of which not even `bytesPerPoint` fit in memory. */
Photoacoustic_EXPORT void
VerifyGrid(const Grid & grid, double bytesPerPoint);

Photoacoustic_EXPORT void
ComputeRightHandSide(PlanPointer &   plan,
                     const Scene &   scene,
                     const float *   traces,
                     const Grid &    part,
                     float *         image,
                     ProcessObject * filter);

Photoacoustic_EXPORT void
ComputeBackProjection(PlanPointer &   plan,
                      const Scene &   scene,
                      const float *   traces,
                      const Grid &    part,
                      float *         image,
                      ProcessObject * filter);

Photoacoustic_EXPORT void
ComputeWaves(PlanPointer & plan, const Scene & scene, const float * image, float * traces, ProcessObject * filter);

Photoacoustic_EXPORT void
ComputeAdjoint(PlanPointer & plan, const Scene & scene, const float * traces, float * image, ProcessObject * filter);

Photoacoustic_EXPORT Penalty
ComputeIterative(PlanPointer &     plan,
                 const Scene &     scene,
                 const float *     traces,
                 float *           image,
                 const Iteration & iteration,
                 ProcessObject *   filter);

Photoacoustic_EXPORT FocusCurve
ComputeFocus(const Scene &   scene,
             double          slowest,
             double          fastest,
             const float *   traces,
             float *         image,
             ProcessObject * filter);

/** Of the scene, it reads the grid, the regularization, the basis and the geometry; the last two may be null. */
Photoacoustic_EXPORT Penalty
ComputeRegularized(const Scene &     scene,
                   const float *     input,
                   float *           image,
                   const Iteration & iteration,
                   ProcessObject *   filter);

/** Turns a problem about an image into one about the padded lattice around it, with the solver settled. */
Photoacoustic_EXPORT GramProblem
PlanLattice(GramProblem problem);

Photoacoustic_EXPORT void
SolveGram(PlanPointer &       plan,
          const GramProblem & problem,
          const float *       input,
          float *             output,
          const Iteration &   iteration,
          ProcessObject *     filter);

Photoacoustic_EXPORT std::array<Vec3, 2>
                     CoefficientsReaching(const ShiftInvariantBasis * basis, const Grid & lattice, const Grid & grid);

Photoacoustic_EXPORT void
ComputeSynthesis(const ShiftInvariantBasis * basis,
                 const Grid &                lattice,
                 const float *               coefficients,
                 const Grid &                grid,
                 float *                     image,
                 ProcessObject *             filter);

Photoacoustic_EXPORT void
MaskOutsideDetectors(const DetectorGeometry * geometry, const Grid & grid, float * image);

Photoacoustic_EXPORT std::size_t
CountKeptDetectors(const DetectorGeometry * geometry, std::size_t traces, const std::vector<std::size_t> & skipped);

Photoacoustic_EXPORT ChannelReport
ComputePreparation(const PreparationSettings & settings,
                   const float *               raw,
                   std::size_t                 traces,
                   const SampleTimes &         time,
                   float *                     prepared,
                   ProcessObject *             filter);
} // namespace itk::pat

#endif
