#include "surface/Neighbours.h"

#include "core/Box.h"
#include "core/Math.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
struct NeighbourSearch::Query
{
  Vec3                                        place;
  std::size_t                                 most;
  double                                      limit;   /**< The squared distance beyond which no point is wanted. */
  std::vector<std::pair<double, std::size_t>> found{}; /**< A heap of squared distances, with the farthest on top. */

  void
  Offer(const Vec3 & point, std::size_t index)
  {
    const double square = Dot(point - place, point - place);
    if (square > limit)
    {
      return;
    }
    found.emplace_back(square, index);
    std::push_heap(found.begin(), found.end());
    if (found.size() > most)
    {
      std::pop_heap(found.begin(), found.end());
      found.pop_back();
      limit = found.front().first;
    }
  }
};

NeighbourSearch::NeighbourSearch(const std::vector<Vec3> & points)
  : m_Points(points)
  , m_Order(points.size())
  , m_Axes(points.size())
{
  std::iota(m_Order.begin(), m_Order.end(), std::size_t{ 0 });
  Split(0, points.size());
}

void
NeighbourSearch::Split(std::size_t begin, std::size_t end) // NOLINT(misc-no-recursion): each level halves the range
{
  if (end - begin < 2)
  {
    return;
  }
  Box box;
  for (std::size_t n = begin; n < end; ++n)
  {
    box.Include(m_Points[m_Order[n]]);
  }
  const Vec3        extent = box.high - box.low;
  const auto        axis = static_cast<unsigned>(std::max_element(extent.begin(), extent.end()) - extent.begin());
  const std::size_t middle = (begin + end) / 2;
  const auto        at = [this](std::size_t n) { return m_Order.begin() + static_cast<Offset>(n); };
  std::nth_element(at(begin), at(middle), at(end), [&](std::size_t a, std::size_t b) {
    return m_Points[a][axis] < m_Points[b][axis];
  });
  m_Axes[middle] = axis;
  Split(begin, middle);
  Split(middle + 1, end);
}

void
NeighbourSearch::Visit(std::size_t begin, std::size_t end, Query & query) const // NOLINT(misc-no-recursion)
{
  if (begin == end)
  {
    return;
  }
  const std::size_t middle = (begin + end) / 2;
  const Vec3 &      node = m_Points[m_Order[middle]];
  const double      side = query.place[m_Axes[middle]] - node[m_Axes[middle]];
  const bool        low = side < 0.0;

  // The place's own half comes first: what is found there mostly rules out the other.
  Visit(low ? begin : middle + 1, low ? middle : end, query);
  if (Square(side) <= query.limit)
  {
    query.Offer(node, m_Order[middle]);
    Visit(low ? middle + 1 : begin, low ? end : middle, query);
  }
}

std::vector<std::size_t>
NeighbourSearch::Nearest(const Vec3 & place, std::size_t most, double radius) const
{
  Query query{ place, most, Square(radius) };
  Visit(0, m_Order.size(), query);
  std::sort(query.found.begin(), query.found.end());
  std::vector<std::size_t> indices(query.found.size());
  std::transform(query.found.begin(), query.found.end(), indices.begin(), [](const auto & one) { return one.second; });
  return indices;
}

std::vector<Vec3>
NeighbourSearch::Offsets(const Vec3 & place, std::size_t most, double radius) const
{
  const std::vector<std::size_t> indices = Nearest(place, most, radius);
  std::vector<Vec3>              offsets(indices.size());
  std::transform(indices.begin(), indices.end(), offsets.begin(), [&](std::size_t i) { return m_Points[i] - place; });
  return offsets;
}
} // namespace itk::pat
