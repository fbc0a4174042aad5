#pragma once

#include "core/Enums.h"
#include "io/array/Array.h"
#include "itkDetectorLayout.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
/** The detectors and the field of view that a file gives. */
DetectorLayout::Pointer
LayoutOf(const WaveDataInformation & information);

/** The dimension of a file's images: by its wave model if it states one, else by its layout. */
unsigned
ImpliedDimension(const WaveDataInformation & information);

/** An array read as a stack of sinograms: it settles what each axis means. */
class WaveSource
{
public:
  /** `detectors` is the count that is known from elsewhere, or 0. */
  WaveSource(ArrayPointer array, WaveDataInformation information, bool ipasc, TimeAxis order, std::size_t detectors);

  [[nodiscard]] const WaveDataInformation &
  Information() const
  {
    return m_Information;
  }

  /** One sinogram, as [detector][time]. */
  void
  Read(std::size_t frame, std::size_t wavelength, float * traces);

private:
  /** Where each meaning lies in the array's shape. */
  struct Roles
  {
    std::size_t                detector;
    std::size_t                time;
    std::optional<std::size_t> frame;
    std::optional<std::size_t> wavelength;
  };

  [[nodiscard]] std::vector<Roles>
  Candidates(bool ipasc) const;

  void
  Assign(const Roles & roles);

  /** Judges by the values, when nothing else says which axis is time. */
  void
  Inspect();

  /** The first index and the size of the part of the array that holds these frames and wavelengths. */
  [[nodiscard]] std::pair<Sizes, Sizes>
  Box(const std::array<std::size_t, 2> & start, const std::array<std::size_t, 2> & count) const;

  void
  Load(std::size_t frame, std::size_t wavelength);

  ArrayPointer        m_Array;
  WaveDataInformation m_Information;
  Roles               m_Roles{};

  /** The sinograms that were read together, as [frame][wavelength][detector][time]. */
  std::array<std::size_t, 2> m_BatchFirst{};
  std::array<std::size_t, 2> m_BatchSize{};
  std::vector<float>         m_Batch;
};
} // namespace itk::pat
