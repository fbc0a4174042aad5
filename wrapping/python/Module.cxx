// itkpat._core: PhotoacousticCommand for Python. Only text and buffers cross this boundary, never ITK's objects.
#include "itkPhotoacousticCommand.h"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include <chrono>

namespace nb = nanobind;

namespace
{
using Command = itk::PhotoacousticCommand;
using Axis = itk::PhotoacousticArray::Axis;
using Floats = nb::ndarray<float, nb::c_contig, nb::device::cpu>;
using ConstFloats = nb::ndarray<const float, nb::c_contig, nb::device::cpu>;

/** A message may quote a file name that is no UTF-8. */
nb::object
Decoded(const std::string & text)
{
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

std::string
Undecoded(const nb::bytes & bytes)
{
  return { bytes.c_str(), bytes.size() };
}

/** Runs work(callback) without the GIL. The callback takes it back now and then, to answer Ctrl-C and show progress. */
template <typename TWork>
void
Interruptibly(const nb::callable & progress, const TWork & work)
{
  using Clock = std::chrono::steady_clock;
  std::exception_ptr raised;
  Clock::time_point  next;
  try
  {
    const nb::gil_scoped_release release;
    work([&](double fraction) {
      if (!raised && (fraction >= 1.0 || Clock::now() >= next))
      {
        const nb::gil_scoped_acquire acquire;
        try
        {
          if (PyErr_CheckSignals() != 0)
          {
            throw nb::python_error();
          }
          progress(fraction);
        }
        catch (const nb::python_error &)
        {
          raised = std::current_exception();
        }
        next = Clock::now() + std::chrono::milliseconds(50);
      }
      return !raised;
    });
  }
  catch (const itk::ProcessAborted &)
  {
    if (!raised)
    {
      throw;
    }
  }
  if (raised)
  {
    std::rethrow_exception(raised);
  }
}

/** A command that keeps the arrays that it was given alive, and collects its messages. */
class HeldCommand : public Command
{
public:
  explicit HeldCommand(const std::string & name)
    : Command(name)
  {
    SetKeepResult(true);
    SetMessageCallback(
      [this](Severity severity, const std::string & message) { m_Messages.emplace_back(severity, message); });
  }

  itk::PhotoacousticArrayView
  View(const nb::object & array, const std::vector<double> & spacing, const std::vector<double> & origin)
  {
    m_Arrays.push_back(array);
    const auto address = nb::cast<nb::int_>(array.attr("ctypes").attr("data"));
    return { PyLong_AsVoidPtr(address.ptr()),
             nb::cast<std::string>(array.attr("dtype").attr("str")),
             nb::cast<std::vector<std::size_t>>(array.attr("shape")),
             nb::cast<std::vector<std::ptrdiff_t>>(array.attr("strides")),
             spacing,
             origin };
  }

  [[nodiscard]] nb::list
  Messages(Severity severity) const
  {
    nb::list messages;
    for (const auto & [kind, text] : m_Messages)
    {
      if (kind == severity)
      {
        messages.append(Decoded(text));
      }
    }
    return messages;
  }

  nb::tuple
  Result()
  {
    auto                      result = std::make_unique<itk::PhotoacousticArray>(TakeResult());
    itk::PhotoacousticArray & held = *result;
    const nb::capsule         owner(result.release(),
                            [](void * kept) noexcept { delete static_cast<itk::PhotoacousticArray *>(kept); });
    held.values.reserve(1); // NumPy wants an address even for no values
    return nb::make_tuple(nb::ndarray<nb::numpy, float>(held.values.data(), { held.values.size() }, owner),
                          std::move(held.axes));
  }

private:
  std::vector<nb::object>                       m_Arrays;
  std::vector<std::pair<Severity, std::string>> m_Messages;
};

void
TranslateError(const std::exception_ptr & failure, void *)
{
  try
  {
    std::rethrow_exception(failure);
  }
  catch (const itk::PhotoacousticInputError & error)
  {
    PyErr_SetObject(PyExc_ValueError, Decoded(error.GetDescription()).ptr());
  }
  catch (const itk::ExceptionObject & error)
  {
    PyErr_SetObject(PyExc_RuntimeError, Decoded(error.GetDescription()).ptr());
  }
}

void
RequireSize(std::size_t size, const std::vector<Axis> & axes)
{
  std::size_t needed = 1;
  for (const Axis & axis : axes)
  {
    needed *= axis.coordinates.size();
  }
  if (size != needed)
  {
    throw nb::value_error("The array does not have the operator's size.");
  }
}

void
BindOperator(nb::module_ & module)
{
  using Operator = Command::Operator;
  nb::class_<Operator>(module, "Operator")
    .def_ro("image_axes", &Operator::imageAxes)
    .def_ro("trace_axes", &Operator::traceAxes)
    .def("forward",
         [](Operator & self, const ConstFloats & image, const Floats & traces, const nb::callable & progress) {
           RequireSize(image.size(), self.imageAxes);
           RequireSize(traces.size(), self.traceAxes);
           Interruptibly(progress, [&](const auto & callback) { self.Forward(image.data(), traces.data(), callback); });
         })
    .def("adjoint",
         [](Operator & self, const ConstFloats & traces, const Floats & image, const nb::callable & progress) {
           RequireSize(image.size(), self.imageAxes);
           RequireSize(traces.size(), self.traceAxes);
           Interruptibly(progress, [&](const auto & callback) { self.Adjoint(traces.data(), image.data(), callback); });
         });
}

void
BindCommand(nb::module_ & module)
{
  using Numbers = std::vector<double>;
  nb::class_<HeldCommand>(module, "Command")
    .def(nb::init<const std::string &>())
    .def("add_file", [](HeldCommand & self, const nb::bytes & path) { self.AddInput(Undecoded(path)); })
    .def("add_array",
         [](HeldCommand & self, const nb::object & array, const Numbers & spacing, const Numbers & origin) {
           self.AddInput(self.View(array, spacing, origin));
         })
    .def("add_output", [](HeldCommand & self, const nb::bytes & path) { self.AddOutput(Undecoded(path)); })
    .def("set_text",
         [](HeldCommand & self, const std::string & name, const nb::bytes & value) {
           self.SetOption(name, Undecoded(value));
         })
    .def("set_array",
         [](HeldCommand &       self,
            const std::string & name,
            const nb::object &  array,
            const Numbers &     spacing,
            const Numbers &     origin) { self.SetOption(name, self.View(array, spacing, origin)); })
    .def("indices", &Command::GetIndices)
    .def("numbers", &Command::GetNumbers)
    .def("pulse_energies", &Command::GetPulseEnergies)
    .def("plan", &Command::Plan, nb::call_guard<nb::gil_scoped_release>())
    .def("run",
         [](HeldCommand & self, const nb::callable & progress) {
           Interruptibly(progress, [&](const auto & callback) {
             const std::shared_ptr<void> forget(nullptr, [&](void *) { self.SetProgressCallback({}); });
             self.SetProgressCallback(callback);
             self.Run();
           });
         })
    .def("make_operator", &Command::MakeOperator, nb::call_guard<nb::gil_scoped_release>())
    .def("notes", [](const HeldCommand & self) { return self.Messages(Command::Severity::Note); })
    .def("warnings", [](const HeldCommand & self) { return self.Messages(Command::Severity::Warning); })
    .def("json", [](const HeldCommand & self) { return Decoded(self.GetJson()); })
    .def("take_result", &HeldCommand::Result);
}
} // namespace

NB_MODULE(_core, module) // NOLINT(performance-unnecessary-value-param): the signature is nanobind's
{
  nb::set_leak_warnings(false); // daemon threads, such as Dask's, hold objects at exit
  nb::register_exception_translator(TranslateError);
  nb::class_<Axis>(module, "Axis")
    .def_ro("name", &Axis::name)
    .def_ro("unit", &Axis::unit)
    .def_ro("coordinates", &Axis::coordinates);
  nb::class_<Command::Option>(module, "Option")
    .def_ro("name", &Command::Option::name)
    .def_ro("value", &Command::Option::value)
    .def_ro("help", &Command::Option::help)
    .def_ro("findable", &Command::Option::findable)
    .def_ro("takes_array", &Command::Option::takesArray);
  module.def("version", &Command::GetVersion);
  module.def("options", &Command::GetOptions);
  BindOperator(module);
  BindCommand(module);
}
