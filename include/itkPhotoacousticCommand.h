#ifndef itkPhotoacousticCommand_h
#define itkPhotoacousticCommand_h

#include "itkPhotoacousticArray.h"
#include "itkPhotoacousticInputError.h"

#include <functional>
#include <memory>

namespace itk
{
/** \class PhotoacousticCommand
 * \brief A whole job, from files or arrays to files or an array: what the command line, Python and Slicer all run.
 *
 * Options are the command line's flags, without the dashes, with their values as text. So every front end has the same
 * options, defaults, checks and messages. Unusable input throws PhotoacousticInputError, and leaves no output.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT PhotoacousticCommand
{
public:
  struct Description
  {
    std::string              name;
    std::string              help;
    std::vector<std::string> inputs;               /**< The names of its inputs, for a usage line. */
    std::string              outputs;              /**< What it can write; empty if nothing. */
    bool                     repeatsInput = false; /**< Its one input may be given several times. */
    std::vector<std::string> examples{};           /**< Whole calls, after the command's name. */
  };

  struct Option
  {
    enum class Kind
    {
      Flag,
      Number, /**< It may carry a unit. */
      Integer,
      Choice,
      File,
      Text
    };

    std::string name;
    Kind        kind;
    std::string value; /**< What stands for the value in a usage line; for a choice, the words between bars. */
    std::string group;
    std::string help;
    std::string unit;               /**< Of a bare number; empty if it has none. */
    bool        common = false;     /**< A first look at the command shows it. */
    bool        findable = false;   /**< "auto" finds its value from the traces. */
    bool        takesArray = false; /**< In place of a file. */
  };

  enum class Severity
  {
    Note, /**< The summary of what was assumed, and advice. */
    Warning
  };

  /** One result, for people and as a JSON value. */
  struct Finding
  {
    std::string key;
    std::string text;
    std::string json;
  };

  /** It is told the share of the work that is done. If it returns false, ProcessAborted is thrown. */
  using ProgressCallback = std::function<bool(double fraction)>;

  /** The planned simulator and its transpose. One thread at a time may use it. */
  class Operator
  {
  public:
    virtual ~Operator() = default;
    virtual void
    Forward(const float * image, float * traces, const ProgressCallback & progress) = 0;
    virtual void
    Adjoint(const float * traces, float * image, const ProgressCallback & progress) = 0;

    std::vector<PhotoacousticArray::Axis> imageAxes;
    std::vector<PhotoacousticArray::Axis> traceAxes;
  };

  static std::string
  GetVersion();

  /** The commands of the command line. There are three more: "read" gives wave data as an array, "prepare" gives them
   * as a reconstruction takes them, and "operator" serves MakeOperator(). */
  static std::vector<Description>
  GetCommands();

  static std::vector<Option>
  GetOptions(const std::string & command);

  explicit PhotoacousticCommand(const std::string & command);
  ITK_DISALLOW_COPY_AND_MOVE(PhotoacousticCommand);
  ~PhotoacousticCommand();

  void
  AddInput(const std::string & fileName);
  void
  AddInput(const PhotoacousticArrayView & array);
  void
  AddOutput(const std::string & fileName);

  /** A flag's value is "true" or "false". */
  void
  SetOption(const std::string & name, const std::string & value);

  /** An array in place of the file that an option names. */
  void
  SetOption(const std::string & name, const PhotoacousticArrayView & array);

  /** Keep the image or the wave data for TakeResult(). No output is needed then. */
  void
  SetKeepResult(bool keep);

  /** Write a 2D image as a volume of one slice, as 3D Slicer expects. */
  void
  SetWriteVolumes(bool volumes);

  /** For "reconstruct", where it finds a body, its speed or a map: also write the speeds of the first sinogram to this
   * image, as "focus" would after the same search. */
  void
  SetSpeedOutput(const std::string & fileName);

  /** Both are called on the thread that runs the command. */
  void
  SetMessageCallback(std::function<void(Severity, const std::string &)> callback);
  void
  SetProgressCallback(ProgressCallback callback);

  void
  Run();

  /** For "reconstruct", "read" and "prepare": makes the checks that need no samples, and computes and writes nothing.
   * It leaves the findings that are known by then, and a result with axes but no values. */
  void
  Plan();

  /** The indices that an option such as "frame" picks from `count`; none if it was not given. */
  std::vector<std::size_t>
  GetIndices(const std::string & name, std::size_t count) const;

  /** The numbers of a list such as "nm"; none if it was not given. */
  std::vector<double>
  GetNumbers(const std::string & name) const;

  /** The energy that a list under "pulse-energy" gives each sinogram of a stack of this shape, in row-major order.
   * `chosen` has the indices that are picked along each axis, or none for all. The last is the rank if no axis holds
   * the wavelengths. */
  std::vector<double>
  GetPulseEnergies(const std::vector<std::size_t> &              shape,
                   const std::vector<std::vector<std::size_t>> & chosen,
                   std::size_t                                   wavelengthAxis) const;

  /** With an input, for the scan that "reconstruct" would take from that. */
  std::unique_ptr<Operator>
  MakeOperator();

  /** What the last run had to say about its scan, as values and without flags, for a front end that words it itself. */
  const std::vector<ScanRemark> &
  GetRemarks() const;

  const std::vector<Finding> &
  GetFindings() const;

  /** The findings as one JSON object. */
  std::string
  GetJson() const;

  PhotoacousticArray
  TakeResult();

private:
  struct State;
  std::unique_ptr<State> m_State;
};
} // namespace itk

#endif
