#ifndef itkOutputStaging_h
#define itkOutputStaging_h

#include "itkPhotoacousticMacro.h"

#include <string>
#include <vector>

namespace itk
{
/** \class OutputStaging
 * \brief Makes several outputs appear together or not at all, and never in place of an input.
 *
 * Each is written in a hidden folder beside its target, with any companion files, and Commit() renames them all into
 * place. Until then, destruction leaves no trace.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT OutputStaging
{
public:
  OutputStaging() = default;
  ITK_DISALLOW_COPY_AND_MOVE(OutputStaging);
  ~OutputStaging();

  /** Marks a file as one that no output may replace; of an image's header, the file of its pixels too. */
  void
  Protect(const std::string & input);

  /** The path to write to instead of `target`, with a lower-case extension. It refuses a target that cannot be written.
   */
  std::string
  Add(const std::string & target);

  void
  Commit();

private:
  /** Refuses an input, and what is no plain file. */
  void
  RequireReplaceable(const std::string & target) const;

  /** The file for the pixels of a header may replace only that of the header which is replaced too. */
  void
  RequireOwnPixelFile(const std::string & header) const;

  struct Entry
  {
    std::string target;
    std::string staged;
  };

  std::vector<std::string> m_Inputs;
  std::vector<Entry>       m_Entries;
};
} // namespace itk

#endif
