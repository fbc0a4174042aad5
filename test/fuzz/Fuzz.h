#pragma once

#include "itkPhotoacousticInputError.h"

#include <cstdint>
#include <string_view>

/** Each target defines this. It may refuse its input; anything else that it throws, and any crash, is a finding. */
void
Parse(std::string_view bytes);

template <typename TCall>
void
MayRefuse(const TCall & call)
{
  try
  {
    call();
  }
  catch (const itk::PhotoacousticInputError &)
  {
    return;
  }
}
