// From the options to the basis, the transducer and the regularization.
#pragma once

#include "command/CommandContext.h"
#include "itkRegularization.h"
#include "itkShiftInvariantBasis.h"
#include "itkTransducerModel.h"

namespace itk::pat
{
/** The objects that the options describe; null where they describe none. */
ShiftInvariantBasis::Pointer
ChooseBasis(CommandContext & context, unsigned dimension);
TransducerModel::Pointer
ChooseTransducer(CommandContext & context, const TransducerModel * ofScanner);
Regularization::Pointer
ChooseRegularization(CommandContext & context);

/** The words of --regularize, in the order given; none for "none". */
std::vector<std::string>
PenaltyNames(const Options & options);

/** None if it is left to the data. */
std::optional<double>
ChooseDamping(const Options & options);

WaveModel
ChooseWave(const Options & options);

/** True for a transducer with a band or an impulse response. */
bool
Filters(const TransducerModel * transducer);

ProjectorKind
ChooseProjector(const Options & options);

/** 0 if it is left open. */
unsigned
TableRefinement(const Options & options);

/** In a few words, for the summary. */
std::string
BasisText(const ShiftInvariantBasis * basis, unsigned dimension);
} // namespace itk::pat
