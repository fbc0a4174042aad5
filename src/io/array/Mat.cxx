// MAT files of version 5, through matio.
#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/Formats.h"
#include "io/file/Files.h"
#include "io/file/Unpack.h"

#include <matio.h>

#include <algorithm>
#include <fstream>
#include <mutex>

namespace itk::pat
{
namespace
{
using Variable = std::shared_ptr<matvar_t>;

/** matio reports damage only through its log, and may then hand over what it has. */
thread_local bool damaged = false;

[[noreturn]] void
RefuseDamaged(const std::string & path)
{
  Refuse("The MAT file ",
         Named(path),
         " is cut short or damaged, or older than version 5. Save it again with -v7 or -v7.3.");
}

/** Checks that each variable's stated length lies within the file. */
void
RequireWhole(const std::string & path)
{
  const std::string header = ReadBytes(path, 128);
  if (header.size() < 128 || (!EndsWith(header, "IM") && !EndsWith(header, "MI")) || StartsWith(header, "MATLAB 7.3"))
  {
    RefuseDamaged(path);
  }
  const NumberType    lengthType = *NumberType::Parse(EndsWith(header, "IM") ? "<u4" : ">u4");
  const std::uint64_t size = InputSize(path);
  std::ifstream       file(path, std::ios::binary);
  for (std::uint64_t at = 128; at != size;)
  {
    std::array<char, 8> tag{};
    double              length = 0.0;
    if (at > size || !file.seekg(static_cast<std::streamoff>(at)).read(tag.data(), tag.size()))
    {
      RefuseDamaged(path);
    }
    lengthType.Convert(&tag[4], 4, 1, &length);
    at += tag.size() + static_cast<std::uint64_t>(length);
  }
}

const char *
TypeName(const matvar_t & variable)
{
  constexpr std::array<const char *, 10> Names{ "f8", "f4", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8" };
  const bool numeric = variable.class_type >= MAT_C_DOUBLE && variable.class_type <= MAT_C_UINT64;
  return numeric ? Names[variable.class_type - MAT_C_DOUBLE] : nullptr;
}

Sizes
ShapeOf(const matvar_t & variable)
{
  return variable.dims != nullptr ? Sizes(variable.dims, variable.dims + variable.rank) : Sizes();
}

/** Every array of numbers within a variable, through structs and cells, by its path. */
std::map<std::string, matvar_t *>
Leaves(matvar_t * variable)
{
  std::map<std::string, matvar_t *>               leaves;
  std::vector<std::pair<std::string, matvar_t *>> open{ { variable->name != nullptr ? variable->name : "", variable } };
  while (!open.empty())
  {
    const auto [name, node] = open.back();
    open.pop_back();
    if (node == nullptr)
    {
      continue;
    }
    if (TypeName(*node) != nullptr)
    {
      leaves[name] = node;
    }
    const bool        isStruct = node->class_type == MAT_C_STRUCT;
    const std::size_t fields = isStruct ? Mat_VarGetNumberOfFields(node) : 1;
    const std::size_t members = (isStruct || node->class_type == MAT_C_CELL) && node->data != nullptr && fields > 0
                                  ? node->nbytes / sizeof(matvar_t *)
                                  : 0;
    for (std::size_t n = 0; n < members; ++n)
    {
      const std::string element = isStruct ? (members > fields ? Text("(", n / fields + 1, ")") : "") + "/" +
                                               Mat_VarGetStructFieldnames(node)[n % fields]
                                           : Text("{", n + 1, "}");
      open.emplace_back(name + element, static_cast<matvar_t **>(node->data)[n]);
    }
  }
  return leaves;
}
} // namespace

ArrayPointer
OpenMat(const std::string & path, const ArrayRequest & request)
{
  RequireWhole(path);
  static std::once_flag once;
  std::call_once(once, [] {
    // The message is a char * in older releases of matio, and a const char * in newer ones.
    Mat_LogInitFunc("itkpat", [](int level, auto *) { damaged = damaged || level <= MATIO_LOG_LEVEL_WARNING; });
  });
  damaged = false;
  const std::shared_ptr<mat_t> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                    [](mat_t * opened) { opened != nullptr ? Mat_Close(opened) : 0; });
  if (!file)
  {
    RefuseDamaged(path);
  }

  Datasets                        datasets;
  std::map<std::string, Variable> owners;
  while (const Variable variable{ Mat_VarReadNextInfo(file.get()), Mat_VarFree })
  {
    for (const auto & [name, leaf] : Leaves(variable.get()))
    {
      datasets[name] = { ShapeOf(*leaf), leaf->isComplex != 0, leaf->isLogical != 0 };
      owners[name] = variable;
    }
  }
  if (damaged && datasets.empty())
  {
    RefuseDamaged(path);
  }
  const std::string name = ChooseDataset(datasets, request, path);
  const std::string described = Quoted(name) + " in " + Named(path);
  const Sizes &     shape = datasets[name].shape;
  const Variable    owner = owners[name];
  double            values = 0.0;
  for (const auto & [other, variable] : owners)
  {
    values += variable == owner ? (datasets[other].isComplex ? 2.0 : 1.0) * ValueCount(datasets[other].shape) : 0.0;
  }
  if (values > BestZlibRatio * static_cast<double>(InputSize(path)))
  {
    RefuseDamaged(path);
  }
  RequireMemory(8.0 * values, "Reading " + described, "Save it with -v7.3, which is read frame by frame.");

  damaged = false;
  const bool       read = Mat_VarReadDataAll(file.get(), owner.get()) == 0;
  const matvar_t * leaf = Leaves(owner.get())[name];
  if (!read || damaged || leaf == nullptr ||
      static_cast<double>(leaf->nbytes) <
        ValueCount(shape) * static_cast<double>(NumberType::Parse(TypeName(*leaf))->bytes))
  {
    RefuseDamaged(path);
  }
  const Strides strides = DenseStrides(shape, NumberType::Parse(TypeName(*leaf))->bytes, true);
  const auto    part = [&](const void * data) {
    return OpenMemory({ data, TypeName(*leaf), shape, strides }, described, owner);
  };
  const auto * parts = leaf->isComplex != 0 ? static_cast<const mat_complex_split_t *>(leaf->data) : nullptr;
  ArrayPointer array = part(parts != nullptr ? parts->Re : leaf->data);
  array->imaginary = parts != nullptr ? part(parts->Im) : nullptr;
  array->format = "MAT v5, " + Printable(name);
  return array;
}
} // namespace itk::pat
