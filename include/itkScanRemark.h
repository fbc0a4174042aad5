#ifndef itkScanRemark_h
#define itkScanRemark_h

#include "itkPhotoacousticEnums.h"

#include <string>
#include <vector>

namespace itk
{
/** One thing that a reader, ScanAssembler or ScanAdvisor has to say about a scan. Programs decide by its concern and
 * its numbers: the text may change. */
struct ScanRemark
{
  PhotoacousticEnums::Concern  concern;
  PhotoacousticEnums::Severity severity;
  std::string                  text;             /**< For people: sentences, or for a note a phrase. */
  double                       suggestion = 0.0; /**< After a slip of the unit, what was probably meant; else 0. */
  std::vector<double>          numbers{};        /**< Those that the concern lists in brackets. */
};
} // namespace itk

#endif
