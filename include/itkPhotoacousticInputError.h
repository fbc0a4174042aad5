#ifndef itkPhotoacousticInputError_h
#define itkPhotoacousticInputError_h

#include "itkPhotoacousticMacro.h"
#include "itkScanRemark.h"

#include <memory>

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

  PhotoacousticInputError() = default;
  explicit PhotoacousticInputError(const ScanRemark & remark)
    : ExceptionObject("Photoacoustic", 0, remark.text, "Photoacoustic")
    , m_Remark(std::make_shared<ScanRemark>(remark))
  {}

  /** The cause as a value, if it is one of PhotoacousticEnums::Concern; else null. */
  const ScanRemark *
  GetRemark() const
  {
    return m_Remark.get();
  }

private:
  std::shared_ptr<const ScanRemark> m_Remark;
};
} // namespace itk

#endif
