#ifndef itkPhotoacousticInputError_h
#define itkPhotoacousticInputError_h

#include "itkPhotoacousticMacro.h"

namespace itk
{
/** \class PhotoacousticInputError
 * \brief Thrown for a parameter, data or a file that cannot be used. GetDescription() names the cause and the cure.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT PhotoacousticInputError : public ExceptionObject
{
public:
  using Superclass = ExceptionObject;
  using ExceptionObject::ExceptionObject;
  itkPhotoacousticTypeMacro(PhotoacousticInputError);
};
} // namespace itk

#endif
