#include "numeric/messages.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "numeric/constants.hpp"
#include "structbreak/long_run_variance.hpp"

namespace structbreak {
namespace {

TEST(Messages, JoinWordsNumbersAndChoices) {
  EXPECT_EQ(text(Kernel::kQs, " at ", 1.0 / 3, " of ", 12'345'678),
            "\"qs\" at 0.333333 of 12345678");
  EXPECT_EQ(text(std::nan(""), " ", -kInfinity), "NaN -infinity");
}

TEST(Messages, MarksCountFromOneAndThePositionIsTheFirstOfEachKind) {
  try {
    fail(Observation{27}, Observation{3}, Unit{0});
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "[observation 28][observation 4][unit 1]");
    EXPECT_EQ(error.position().row.value_or(-1), 27);
    EXPECT_EQ(error.position().unit.value_or(-1), 0);
    EXPECT_FALSE(error.position().column.has_value());
  }
}

}  // namespace
}  // namespace structbreak
