#include "itkPhantomWaveDataSource.h"

#include "core/Refuse.h"
#include "itk/Plan.h"
#include "method/ExactWaves.h"

namespace itk
{
using namespace pat;

ModifiedTimeType
PhantomWaveDataSource::GetMTime() const
{
  return std::max(Superclass::GetMTime(), Stamp(m_Phantom));
}

void
PhantomWaveDataSource::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  if (!m_Phantom)
  {
    Refuse("No phantom is set.");
  }
}

Scene
PhantomWaveDataSource::DescribeScene() const
{
  Scene scene{ this->GetGeometry(), m_WaveModel, Sampling() };
  scene.transducer = this->GetTransducer();
  scene = Completed(scene, this->GetScan());
  if (scene.medium != nullptr && !scene.medium->GetDescription().empty())
  {
    Refuse("The closed forms hold only in plain water, but the scan has a medium. Give the phantom's DrawFinely() to a "
           "WaveDataSimulationImageFilter.");
  }
  return scene;
}

void
PhantomWaveDataSource::GenerateOutputInformation()
{
  const Acquisition acquisition = AcquisitionOf(DescribeScene());
  SetGrid(*this->GetOutput(), TraceGrid(Sampling(), acquisition.surface.positions.size()));
}

void
PhantomWaveDataSource::GenerateData()
{
  FillOutput(*this->GetOutput(), [this](float * traces) {
    ComputeExactWaves(ShapesOf(*m_Phantom), AcquisitionOf(DescribeScene()), traces, WorkersOf({ this }));
  });
}

void
PhantomWaveDataSource::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Phantom: " << m_Phantom.GetPointer() << '\n';
  os << indent << "WaveModel: " << m_WaveModel << '\n';
  os << indent << "SamplingRate: " << m_SamplingRate << '\n';
  os << indent << "StartTime: " << GetStartTime() << '\n';
  os << indent << "NumberOfSamples: " << m_NumberOfSamples << '\n';
}
} // namespace itk
