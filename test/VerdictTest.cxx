// A calibration's warnings come with their kinds.
#include "calibrate/Verdict.h"

#include <gtest/gtest.h>

namespace
{
using namespace itk::pat;

TEST(Verdict, TheKindIsThatOfTheWarning)
{
  using Doubt = itk::CalibrationEstimate::Doubt;
  const auto expect = [](bool clear, const Certainty & certainty, Doubt doubt, const std::string & words) {
    const Found                    found{ Guess(Acquisition()), clear, 0.0, 0.0, {}, { certainty } };
    const itk::CalibrationEstimate estimate = EstimatesOf({ { Unknown::SoundSpeed, { 1400.0, 1600.0 } } }, found).at(0);
    EXPECT_EQ(estimate.doubt, doubt) << words;
    EXPECT_EQ(estimate.warning.empty(), words.empty());
    EXPECT_NE(estimate.warning.find(words), std::string::npos) << estimate.warning;
  };
  expect(true, { 1.0, 0.9 }, Doubt::None, "");
  expect(true, { 1.0, 0.4 }, Doubt::WeakAgreement, "only weakly");
  expect(true, { 1.0, 0.2, false, false, 1550.0 }, Doubt::RivalValue, "nearly as well at 1550");
  expect(true, { 1.0, 0.2, false, true }, Doubt::TradeOff, "trade off");
  expect(true, { 1.0, 0.1, true, true }, Doubt::EndOfRange, "best at the end of the range");
  expect(false, { 1.0, 0.0, true }, Doubt::NoAgreement, "no better than noise");
}
} // namespace
