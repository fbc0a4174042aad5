#pragma once

#include "itkPhotoacousticEnums.h"

namespace itk::pat
{
using WaveModel = PhotoacousticEnums::WaveModel;
using SurfaceShape = PhotoacousticEnums::SurfaceShape;
using Facing = PhotoacousticEnums::Facing;
using ProjectorKind = PhotoacousticEnums::Projector;
using Solver = PhotoacousticEnums::Solver;
using Lattice = PhotoacousticEnums::Lattice;
using StopReason = PhotoacousticEnums::StopReason;
using Baseline = PhotoacousticEnums::Baseline;
using Concern = PhotoacousticEnums::Concern;
using Severity = PhotoacousticEnums::Severity;
using TimeAxis = PhotoacousticEnums::TimeAxis;
} // namespace itk::pat
