// Hands the references' traces to the public filters, as a user's program would.
#pragma once

#include "Support.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkWaveDataPreparationImageFilter.h"
#include "reference/Exact.h"

namespace test
{
using Preparation = itk::WaveDataPreparationImageFilter<Traces>;
using Pixels = std::vector<double>;

template <unsigned int VDimension>
using Reconstruction = itk::WaveDataReconstructionImageFilter<Traces, Image<VDimension>>;

enum class Method
{
  Galerkin,
  BackProjection,
  Iterative
};

inline std::ostream &
operator<<(std::ostream & out, Method method)
{
  return out << std::array{ "Galerkin", "BackProjection", "Iterative" }[static_cast<std::size_t>(method)];
}

inline exact::Spread
SpreadOf(Wave wave)
{
  if (wave == Wave::Sheet)
  {
    return exact::Spread::Sheet;
  }
  return wave == Wave::Cylindrical ? exact::Spread::Cylindrical : exact::Spread::Spherical;
}

/** An image of zeros with one spacing, or one for each axis. */
template <unsigned int VDimension>
typename Image<VDimension>::Pointer
GridAbout(const itk::Size<VDimension> & size, const std::vector<double> & spacing, const exact::Place & center = {})
{
  typename Image<VDimension>::SpacingType steps;
  typename Image<VDimension>::PointType   origin;
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    steps[axis] = spacing[axis % spacing.size()];
    origin[axis] = center[axis] - 0.5 * static_cast<double>(size[axis] - 1) * steps[axis];
  }
  auto image = Image<VDimension>::New();
  image->SetRegions(size);
  image->SetSpacing(steps);
  image->SetOrigin(origin);
  image->Allocate(true);
  return image;
}

/** Sets a grid's pixels to the sources' pressure, and gives them. */
template <typename TPointer>
Pixels
Draw(const exact::Sources & sources, const TPointer & grid)
{
  for (std::size_t n = 0; n < grid->GetBufferedRegion().GetNumberOfPixels(); ++n)
  {
    const auto   point = grid->template TransformIndexToPhysicalPoint<double>(grid->ComputeIndex(n));
    exact::Place place{};
    std::copy(point.begin(), point.end(), place.begin());
    grid->GetBufferPointer()[n] = static_cast<float>(exact::Pressure(sources, place));
  }
  return Values(grid.GetPointer());
}

inline exact::Sinogram
SinogramOf(const Traces * image)
{
  const auto      size = image->GetBufferedRegion().GetSize();
  exact::Sinogram traces;
  for (const float * row = image->GetBufferPointer(); traces.size() < size[1]; row += size[0])
  {
    traces.emplace_back(row, row + size[0]);
  }
  return traces;
}

/** Traces, and what is said of how they were recorded. */
struct Recording
{
  exact::Places   detectors;
  Wave            wave;
  double          rate;
  double          speed;
  exact::Sinogram traces{};
  double          start = 0.0;

  /** How far the sound has come at each sample. */
  [[nodiscard]] exact::Trace
  Paths(std::size_t samples) const
  {
    return exact::Steps(samples, 1e-3 * speed / rate, 1e-3 * speed * start);
  }

  [[nodiscard]] Recording
  With(exact::Sinogram others) const
  {
    return { detectors, wave, rate, speed, std::move(others), start };
  }

  [[nodiscard]] Recording
  Hearing(const exact::Sources & sources, std::size_t samples) const
  {
    return With(exact::Waves(sources, detectors, Paths(samples), SpreadOf(wave)));
  }

  [[nodiscard]] Recording
  Noisy(double ratio) const
  {
    return With(exact::Noisy(traces, ratio));
  }

  /** The samples from `first` up to `end`. */
  [[nodiscard]] Recording
  Part(std::size_t first, std::size_t end) const
  {
    Recording part = With({});
    part.start += static_cast<double>(first) / rate;
    for (const exact::Trace & trace : traces)
    {
      part.traces.emplace_back(trace.data() + first, trace.data() + end);
    }
    return part;
  }

  [[nodiscard]] itk::DetectorGeometry::Pointer
  Geometry() const
  {
    std::vector<Point> points;
    for (const auto & [x, y, z] : detectors)
    {
      points.push_back(At(x, y, z));
    }
    auto geometry = itk::DetectorGeometry::New();
    geometry->SetPositions(points, wave == Wave::Spherical ? 3 : 2);
    geometry->SetSoundSpeed(speed);
    return geometry;
  }

  [[nodiscard]] Traces::Pointer
  WaveData() const
  {
    auto image = GridAbout<2>({ traces[0].size(), traces.size() }, { 1.0 / rate, 1.0 });
    image->SetOrigin(std::array{ start, 0.0 }.data());
    float * next = image->GetBufferPointer();
    for (const exact::Trace & trace : traces)
    {
      next = std::copy(trace.begin(), trace.end(), next);
    }
    return image;
  }

  [[nodiscard]] Preparation::Pointer
  Prepare() const
  {
    auto preparation = Preparation::New();
    preparation->SetInput(WaveData());
    preparation->SetGeometry(Geometry());
    preparation->SetWaveModel(wave);
    return preparation;
  }
};

/** Updates the preparation, and gives its results to a filter of wave data. Without a grid that takes its default. */
template <typename TFilter>
void
Connect(Preparation * preparation, TFilter & filter, const typename TFilter::ReferenceImageType * grid)
{
  preparation->Update();
  filter.SetInput(preparation->GetOutput());
  filter.SetGeometry(preparation->GetOutputGeometry());
  filter.SetWaveModel(preparation->GetWaveModel());
  filter.SetReferenceImage(grid);
}

template <unsigned int VDimension>
typename Reconstruction<VDimension>::Pointer
Reconstruct(Preparation *                                            preparation,
            const itk::SmartPointer<itk::Image<float, VDimension>> & grid,
            Method                                                   method = Method::Galerkin)
{
  typename Reconstruction<VDimension>::Pointer filter;
  switch (method)
  {
    case Method::Galerkin:
      filter = itk::GalerkinReconstructionImageFilter<Traces, Image<VDimension>>::New();
      break;
    case Method::BackProjection:
      filter = itk::PhotoacousticBackProjectionImageFilter<Traces, Image<VDimension>>::New();
      break;
    case Method::Iterative:
      filter = itk::IterativeReconstructionImageFilter<Traces, Image<VDimension>>::New();
      break;
  }
  Connect(preparation, *filter, grid);
  return filter;
}

/** Three blobs within a ring of 1 mm, and two within such a sphere. */
inline const exact::Sources Blobs{ { { 0.2, 0.1 }, 0.1 },
                                   { { -0.3, 0.25 }, 0.08, 0.7 },
                                   { { 0.1, -0.45 }, 0.08, -0.5 } };
inline const exact::Sources BlobsInSpace{ { { 0.2, 0.1, -0.1 }, 0.12 }, { { -0.3, 0.2, 0.2 }, 0.1, 0.7 } };
} // namespace test
