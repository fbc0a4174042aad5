// Keeps a filter's planned method for as long as all that it was planned from stays the same.
#pragma once

#include "itk/Views.h"

#include <tuple>

namespace itk::pat
{
struct Plan
{
  virtual ~Plan() = default;
};

/** The planned object for a key: the one that is kept if its key is equal, else a new one from make(). */
template <typename TKey, typename TMake>
auto &
Planned(PlanPointer & plan, TKey key, TMake make)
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
    plan.reset(); // its memory is needed for the next
    plan = std::make_shared<Keyed>(std::move(key), make);
  }
  return static_cast<Keyed &>(*plan).value;
}

/** Changes whenever the object does, and differs between objects; 0 for none. */
inline ModifiedTimeType
Stamp(const Object * object)
{
  return object != nullptr ? object->GetMTime() : 0;
}

/** The key of a plan for a scene and a filter's own settings. It holds the acquisition's values, and not the geometry's
 * time stamp: a geometry that is a filter's output gets a new one with every frame. */
template <typename... TOwn>
auto
KeyOf(const Scene & scene, const TOwn &... own)
{
  return std::make_tuple(AcquisitionOf(scene), scene.grid, scene.refinement, own...);
}

template <typename... TOwn>
auto
KeyOf(const Problem & problem, const TOwn &... own)
{
  return KeyOf(problem.scene, SettingsOf(problem).regularization, problem.maskOutside, own...);
}

/** What stands for a geometry that may be null in a key. */
inline std::optional<Surface>
SurfaceOf(const DetectorGeometry * geometry)
{
  return geometry != nullptr ? std::optional(geometry->GetInternalSurface()) : std::nullopt;
}
} // namespace itk::pat
