// What both direct methods do to a frame's traces before the trace filter.
#pragma once

#include "method/Compensation.h"
#include "method/Deconvolution.h"
#include "method/Finishing.h"
#include "wave/WaveOperator.h"

#include <optional>

namespace itk::pat
{
/** Makes traces as like those of ideal detectors as it can. Without a penalty, Wiener's filter undoes the transducer.
 * With one, only its phase is undone: the image is then the true one under a radial blur, which Finishing undoes.
 * A medium's attenuation is undone in either case.
 * Planned once; an instance serves one caller at a time. */
class Conditioning
{
public:
  Conditioning(const Acquisition & acquisition, const Grid & grid, const MethodSettings & settings);

  /** What is left in the image of conditioned traces; empty for nothing. */
  [[nodiscard]] RadialBlur
  BlurLeft() const;

  /** As WaveOperator::Finish. The report says what was done to the frame's traces. */
  using Finish = std::function<void(std::size_t frame, const ImageReport &, const Workers &)>;

  /** WaveOperator::Backproject, of the frames' conditioned traces. Without a damping, each frame's noise decides. */
  void
  Backproject(const WaveOperator &       waves,
              const std::vector<Frame> & frames,
              std::optional<double>      damping,
              const Grid &               part,
              const Workers &            workers,
              double                     share,
              const Finish &             finish) const;

private:
  /** Writes one frame's conditioned traces. */
  ImageReport
  Condition(const float * traces, std::optional<double> damping, float * conditioned, const Workers & workers) const;

  std::size_t                                                        m_SampleCount;
  std::size_t                                                        m_FramesAtOnce;
  bool                                                               m_ChangesTraces = false;
  std::optional<Deconvolution>                                       m_Deconvolution;
  std::function<double(const Deconvolution &, const float * traces)> m_DampingRule; /**< Only for Wiener's filter. */
  std::optional<Compensation>                                        m_Compensation;
};
} // namespace itk::pat
