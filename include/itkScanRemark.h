#ifndef itkScanRemark_h
#define itkScanRemark_h

#include "itkPhotoacousticEnums.h"

#include <string>

namespace itk
{
/** One thing that ScanAdvisor has to say about a scan. */
struct ScanRemark
{
  PhotoacousticEnums::Concern  concern;
  PhotoacousticEnums::Severity severity;
  std::string                  text;             /**< For people: sentences, or for a note a phrase. */
  double                       suggestion = 0.0; /**< After a slip of the unit, what was probably meant; else 0. */
};
} // namespace itk

#endif
