#pragma once

#include "itk/Bases.h"
#include "itk/Views.h"
#include "itkPhotoacousticEngine.h"

namespace itk::pat
{
struct Plan
{
  virtual ~Plan() = default;
};

/** The planned object for a key: the one that is kept if its key is equal, else a new one from make(). */
template <typename TKey, typename TMake>
auto &
Planned(PlanPointer & plan, const TKey & key, const TMake & make)
{
  struct Keyed : Plan
  {
    Keyed(TKey own, const TMake & maker)
      : key(std::move(own))
      , value(maker())
    {}
    TKey             key;
    decltype(make()) value;
  };
  if (const auto * kept = dynamic_cast<Keyed *>(plan.get()); kept == nullptr || !(kept->key == key))
  {
    plan.reset();
    plan = std::make_shared<Keyed>(key, make);
  }
  return static_cast<Keyed &>(*plan).value;
}

inline auto
KeyOf(const Scene & s)
{
  return std::make_tuple(Stamp(s.geometry),
                         s.wave,
                         s.time,
                         s.grid,
                         Stamp(s.basis),
                         Stamp(s.transducer),
                         Stamp(s.regularization),
                         s.refinement,
                         s.completeTail,
                         s.antialias,
                         s.maskOutside,
                         s.coefficients);
}

} // namespace itk::pat
