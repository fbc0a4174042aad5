// What a command found, for people and as JSON.
#pragma once

#include "itkPhotoacousticCommand.h"

namespace itk::pat
{
/** The results of a command, in order. */
class Findings
{
public:
  void
  Add(const std::string & key, const std::string & text);
  void
  Add(const std::string & key, double number, const std::string & unit = "");
  void
  Add(const std::string & key, std::size_t count)
  {
    Add(key, static_cast<double>(count));
  }
  void
  Add(const std::string & key, const std::vector<double> & numbers, const std::string & unit = "");
  void
  Add(const std::string & key, const std::vector<std::string> & texts);

  void
  Remove(const std::string & key);

  [[nodiscard]] std::string
  Json() const;

  std::vector<PhotoacousticCommand::Finding> list;
};

} // namespace itk::pat
