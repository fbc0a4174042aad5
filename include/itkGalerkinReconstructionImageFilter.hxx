#ifndef itkGalerkinReconstructionImageFilter_hxx
#define itkGalerkinReconstructionImageFilter_hxx

#include "itkGalerkinReconstructionImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::GalerkinReconstructionImageFilter()
{
  m_GramSolver->SetInput(m_Projector->GetOutput());
  m_Synthesis->SetInput(m_GramSolver->GetOutput());
  m_Projector->ReleaseDataFlagOn();
  m_GramSolver->ReleaseDataFlagOn();
  m_GramSolver->AddObserver(IterationEvent(), [this](const EventObject & event) {
    this->CopyReport();
    this->InvokeEvent(event);
  });
}

template <typename TInputImage, typename TOutputImage>
pat::Scene
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  pat::Scene scene = Superclass::DescribeScene();
  scene.maskOutside = m_MaskOutside;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::Configure(const pat::GramProblem & problem)
{
  // The inner filters get copies, so that their updates stop here.
  auto traces = TInputImage::New();
  traces->Graft(this->GetInput());
  auto lattice = LatticeImageType::New();
  pat::SetGrid(*lattice, problem.grid);
  auto grid = LatticeImageType::New();
  grid->CopyInformation(this->GetOutput());

  m_Projector->SetInput(traces);
  m_Projector->SetReferenceImage(lattice);
  m_Projector->SetGeometry(problem.geometry);
  m_Projector->SetBasis(problem.basis);
  m_Projector->SetWaveModel(this->GetWaveModel());
  m_Projector->SetTableRefinement(this->GetTableRefinement());
  m_Projector->SetTailCompletion(m_TailCompletion);

  m_GramSolver->SetGeometry(problem.geometry);
  m_GramSolver->SetBasis(problem.basis);
  m_GramSolver->SetSolver(problem.solver);
  m_GramSolver->SetLattice(m_Lattice);
  m_GramSolver->SetTolerance(m_Tolerance);
  m_GramSolver->SetMaximumNumberOfIterations(m_MaximumNumberOfIterations);
  m_Synthesis->SetBasis(problem.basis);
  m_Synthesis->SetReferenceImage(grid);
}

template <typename TInputImage, typename TOutputImage>
void
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  TOutputImage &         output = *this->GetOutput();
  const pat::Grid        grid = pat::GridOf(output);
  const pat::GramProblem problem =
    pat::PlanLattice({ this->GetBasis(), this->GetGeometry(), m_Solver, m_Lattice, grid });
  this->Configure(problem);

  auto progress = ProgressAccumulator::New();
  progress->SetMiniPipelineFilter(this);
  const float solverShare = problem.solver == PhotoacousticEnums::Solver::Spectral ? 0.08F : 0.5F;
  const std::pair<ProcessObject *, float> stages[] = { { m_Projector, 0.98F - solverShare },
                                                       { m_GramSolver, solverShare },
                                                       { m_Synthesis, 0.02F } };
  for (const auto & [stage, share] : stages)
  {
    stage->SetNumberOfWorkUnits(this->GetNumberOfWorkUnits());
    stage->UpdateProgress(0.0F); // the accumulator would count what is left from the last update
    progress->RegisterInternalFilter(stage, share);
  }
  m_Synthesis->ResetPipeline(); // an exception in an earlier update leaves the later stages marked as busy
  m_Synthesis->UpdateLargestPossibleRegion();
  this->CopyReport();

  LatticeImageType & image = *m_Synthesis->GetOutput();
  if (m_MaskOutside)
  {
    pat::MaskOutsideDetectors(this->GetGeometry(), grid, image.GetBufferPointer());
  }
  if constexpr (std::is_same_v<TOutputImage, LatticeImageType>)
  {
    this->GraftOutput(&image);
  }
  else
  {
    this->AllocateOutputs();
    std::copy_n(image.GetBufferPointer(), pat::Count(grid.size), output.GetBufferPointer());
  }
  image.ReleaseData();
}

template <typename TInputImage, typename TOutputImage>
void
GalerkinReconstructionImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "TailCompletion: " << this->GetTailCompletion() << '\n';
  os << indent << "MaskOutside: " << this->GetMaskOutside() << '\n';
  os << indent << "Solver: " << this->GetSolver() << '\n';
  os << indent << "Lattice: " << this->GetLattice() << '\n';
  this->PrintIterations(os, indent);
}
} // namespace itk

#endif
