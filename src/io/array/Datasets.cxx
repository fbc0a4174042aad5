// Chooses among the arrays of a file, and never in silence between two that might both be meant.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/Formats.h"
#include "io/file/Files.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
using Matches = std::vector<const Datasets::value_type *>;

/** A refusal names at most this many arrays. */
constexpr std::size_t MostListed = 30;

bool
IsMatrix(const Sizes & shape)
{
  return std::count_if(shape.begin(), shape.end(), [](std::size_t size) { return size > 3; }) >= 2;
}

bool
IsPlausible(const Sizes & shape, const ArrayRequest & request)
{
  return request.plausible ? request.plausible(shape) : IsMatrix(shape);
}

bool
HoldsRowsOfNumbers(const Datasets::value_type & dataset)
{
  const Sizes & shape = dataset.second.shape;
  return !dataset.second.isMask &&
         std::count_if(shape.begin(), shape.end(), [](std::size_t size) { return size > 1; }) >= 2;
}

/** Keeps only the complex ones, if there are any. */
void
PreferComplex(Matches & matches)
{
  const auto isReal = [](const auto * match) { return !match->second.isComplex; };
  if (!std::all_of(matches.begin(), matches.end(), isReal))
  {
    matches.erase(std::remove_if(matches.begin(), matches.end(), isReal), matches.end());
  }
}

bool
AreOneArray(const Matches & matches)
{
  return !matches.empty() && std::all_of(matches.begin() + 1, matches.end(), [&](const auto * match) {
    return !match->second.object.empty() && match->second.object == matches[0]->second.object;
  });
}

[[noreturn]] void
RefuseChoice(const Datasets & datasets, const ArrayRequest & request, const std::string & path, bool several)
{
  std::vector<std::string> listed;
  bool                     anyComplex = false;
  for (const auto & [name, entry] : datasets)
  {
    if ((IsPlausible(entry.shape, request) || IsMatrix(entry.shape)) && listed.size() < MostListed)
    {
      listed.push_back(Text(Printable(name), " (", ShapeText(entry.shape), entry.isComplex ? ", complex)" : ")"));
      anyComplex = anyComplex || entry.isComplex;
    }
  }
  const std::string called = Quoted(request.dataset);
  if (listed.empty())
  {
    Refuse(Named(path),
           " holds no array of real numbers that fits",
           request.dataset.empty() ? "" : " and is called " + called,
           ".");
  }
  const char * unnamed = several ? " holds several arrays that might fit" : " holds no array that clearly fits";
  Refuse(Named(path),
         request.dataset.empty() ? unnamed : " holds no single array called " + called,
         ". Choose one with ",
         request.datasetOption,
         ": ",
         Join(listed, ", "),
         anyComplex && !request.allowComplex ? ". Complex wave data need --demodulation." : ".");
}
} // namespace

std::string
CanonicalDataset(std::string name)
{
  std::replace(name.begin(), name.end(), '.', '/');
  return name.erase(0, name.find_first_not_of('/'));
}

std::string
ChooseDataset(const Datasets & datasets, const ArrayRequest & request, const std::string & path)
{
  const std::string wanted = CanonicalDataset(request.dataset);
  const std::string ending = "/" + wanted;
  const bool        masksCount = std::none_of(datasets.begin(), datasets.end(), HoldsRowsOfNumbers);
  Matches           matches;
  for (const auto & dataset : datasets)
  {
    const std::string name = CanonicalDataset(dataset.first);
    if (!request.dataset.empty() && name == wanted)
    {
      return dataset.first;
    }
    if (request.dataset.empty() ? IsPlausible(dataset.second.shape, request) && (masksCount || !dataset.second.isMask)
                                : EndsWith(name, ending))
    {
      matches.push_back(&dataset);
    }
  }
  if (request.dataset.empty() && request.allowComplex)
  {
    PreferComplex(matches);
  }
  if (!AreOneArray(matches))
  {
    RefuseChoice(datasets, request, path, !matches.empty());
  }
  return matches[0]->first;
}
} // namespace itk::pat
