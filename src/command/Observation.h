#pragma once

#include "itkObject.h"

#include <functional>

namespace itk::pat
{
/** Calls a function on each of an object's events of one kind, for as long as it lives. */
class Observation
{
public:
  Observation(const Object & subject, const EventObject & event, const std::function<void()> & react)
    : m_Subject(const_cast<Object *>(&subject))
    , m_Tag(subject.AddObserver(event, [react](const EventObject &) { react(); }))
  {}
  ITK_DISALLOW_COPY_AND_MOVE(Observation);

  ~Observation()
  {
    m_Subject->RemoveObserver(m_Tag);
  }

private:
  Object::Pointer m_Subject;
  unsigned long   m_Tag;
};
} // namespace itk::pat
