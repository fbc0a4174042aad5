#ifndef itkPhotoacousticMacro_h
#define itkPhotoacousticMacro_h

#include "PhotoacousticExport.h"
#include "itkMacro.h"

#include <optional>

/** GetNameOfClass, in the spelling of the ITK at hand: 5.2 has only the second, and 6 may reject it. */
#ifdef itkOverrideGetNameOfClassMacro
#  define itkPhotoacousticTypeMacro(thisClass) itkOverrideGetNameOfClassMacro(thisClass)
#else
#  define itkPhotoacousticTypeMacro(thisClass) itkTypeMacro(thisClass, Superclass)
#endif

/** The aliases that every ITK class declares, given the superclass. */
#define itkPhotoacousticClassMacro(thisClass, ...) \
  ITK_DISALLOW_COPY_AND_MOVE(thisClass);           \
  using Self = thisClass;                          \
  using Superclass = __VA_ARGS__;                  \
  using Pointer = SmartPointer<Self>;              \
  using ConstPointer = SmartPointer<const Self>;   \
  itkPhotoacousticTypeMacro(thisClass)

/** The stop rule and the report of a filter that iterates. It emits an IterationEvent after each step.
 *
 * - Tolerance: it stops when its relative residual falls to this.
 * - MaximumNumberOfIterations: or after this many steps. The default, 0, leaves the limit to the filter.
 * - ElapsedIterations, Residual, StopReason: where it stands, also during an IterationEvent. */
#define itkPhotoacousticIterationMacro(defaultTolerance)                                              \
private:                                                                                              \
  std::optional<double> m_Tolerance{};                                                                \
  unsigned int          m_MaximumNumberOfIterations{ 0 };                                             \
  pat::ImageReport      m_Report{};                                                                   \
  /** Clears the report, and gives a batch with the stop rule whose steps keep the report current. */ \
  pat::Batch BeginSolving(const std::vector<pat::Frame> & frames)                                     \
  {                                                                                                   \
    m_Report = {};                                                                                    \
    pat::Batch batch{ frames, { this->GetTolerance(), m_MaximumNumberOfIterations } };                \
    batch.onStep = [this](const pat::SolveReport & step) {                                            \
      m_Report.solve = step;                                                                          \
      this->InvokeEvent(IterationEvent());                                                            \
    };                                                                                                \
    return batch;                                                                                     \
  }                                                                                                   \
  void PrintIterations(std::ostream & os, Indent indent) const                                        \
  {                                                                                                   \
    os << indent << "Tolerance: " << this->GetTolerance() << '\n'                                     \
       << indent << "MaximumNumberOfIterations: " << m_MaximumNumberOfIterations << '\n'              \
       << indent << "ElapsedIterations: " << this->GetElapsedIterations() << '\n'                     \
       << indent << "Residual: " << this->GetResidual() << '\n'                                       \
       << indent << "StopReason: " << this->GetStopReason() << '\n';                                  \
  }                                                                                                   \
                                                                                                      \
public:                                                                                               \
  unsigned int GetElapsedIterations() const                                                           \
  {                                                                                                   \
    return m_Report.solve.iterations;                                                                 \
  }                                                                                                   \
  double GetResidual() const                                                                          \
  {                                                                                                   \
    return m_Report.solve.residual;                                                                   \
  }                                                                                                   \
  PhotoacousticEnums::StopReason GetStopReason() const                                                \
  {                                                                                                   \
    return m_Report.solve.reason;                                                                     \
  }                                                                                                   \
  virtual void SetTolerance(double tolerance)                                                         \
  {                                                                                                   \
    const bool changes = tolerance != this->GetTolerance();                                           \
    m_Tolerance = tolerance;                                                                          \
    if (changes)                                                                                      \
    {                                                                                                 \
      this->Modified();                                                                               \
    }                                                                                                 \
  }                                                                                                   \
  virtual double GetTolerance() const                                                                 \
  {                                                                                                   \
    return m_Tolerance.value_or(defaultTolerance);                                                    \
  }                                                                                                   \
  itkSetMacro(MaximumNumberOfIterations, unsigned int);                                               \
  itkGetConstMacro(MaximumNumberOfIterations, unsigned int)

/** The two inputs that say who recorded the waves. A geometry overrules the scan's, with its sound speed. */
#define itkPhotoacousticScanMacro()             \
  itkSetInputMacro(Scan, PhotoacousticScan);    \
  itkGetInputMacro(Scan, PhotoacousticScan);    \
  itkSetInputMacro(Geometry, DetectorGeometry); \
  itkGetInputMacro(Geometry, DetectorGeometry)

/** Set and Get for a number that overrules the scan's once it is set, even to 0. The member is an optional. */
#define itkPhotoacousticOverrulingMacro(name)                                                        \
  virtual void Set##name(const double value)                                                         \
  {                                                                                                  \
    pat::SetIfChanged(*this, this->m_##name, std::optional(value));                                  \
  }                                                                                                  \
  virtual double Get##name() const                                                                   \
  {                                                                                                  \
    return this->m_##name.value_or(this->GetScan() != nullptr ? this->GetScan()->Get##name() : 0.0); \
  }                                                                                                  \
  static_assert(true)

/** Set, Get, On and Off for a flag. */
#define itkPhotoacousticFlagMacro(name) \
  itkSetMacro(name, bool);              \
  itkGetConstMacro(name, bool);         \
  itkBooleanMacro(name)

#endif
