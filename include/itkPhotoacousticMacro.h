#ifndef itkPhotoacousticMacro_h
#define itkPhotoacousticMacro_h

#include "PhotoacousticExport.h"
#include "itkMacro.h"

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
#define itkPhotoacousticIterationMacro(defaultTolerance)                                 \
private:                                                                                 \
  double           m_Tolerance{ defaultTolerance };                                      \
  unsigned int     m_MaximumNumberOfIterations{ 0 };                                     \
  pat::SolveReport m_Report{};                                                           \
  void             PrintIterations(std::ostream & os, Indent indent) const               \
  {                                                                                      \
    os << indent << "Tolerance: " << m_Tolerance << '\n'                                 \
       << indent << "MaximumNumberOfIterations: " << m_MaximumNumberOfIterations << '\n' \
       << indent << "ElapsedIterations: " << m_Report.iterations << '\n'                 \
       << indent << "Residual: " << m_Report.residual << '\n'                            \
       << indent << "StopReason: " << m_Report.reason << '\n';                           \
  }                                                                                      \
                                                                                         \
public:                                                                                  \
  unsigned int GetElapsedIterations() const                                              \
  {                                                                                      \
    return m_Report.iterations;                                                          \
  }                                                                                      \
  double GetResidual() const                                                             \
  {                                                                                      \
    return m_Report.residual;                                                            \
  }                                                                                      \
  PhotoacousticEnums::StopReason GetStopReason() const                                   \
  {                                                                                      \
    return m_Report.reason;                                                              \
  }                                                                                      \
  itkSetMacro(Tolerance, double);                                                        \
  itkGetConstMacro(Tolerance, double);                                                   \
  itkSetMacro(MaximumNumberOfIterations, unsigned int);                                  \
  itkGetConstMacro(MaximumNumberOfIterations, unsigned int)

/** Set, Get, On and Off for a flag. */
#define itkPhotoacousticFlagMacro(name) \
  itkSetMacro(name, bool);              \
  itkGetConstMacro(name, bool);         \
  itkBooleanMacro(name)

#endif
