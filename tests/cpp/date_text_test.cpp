#include "inputs/date_text.hpp"

#include <gtest/gtest.h>

namespace structbreak {
namespace {

TEST(DateText, GivesUnixTime) {
  EXPECT_EQ(read_date("2001-09-09T01:46:40Z").value().time, 1e9);
  EXPECT_EQ(read_date("2001-09-09 03:46:40.25+02:00").value().time, 1e9);
  EXPECT_EQ(read_date("2001-09-09 03:46:40.25+02:00").value().tie, 2.5e8);
  EXPECT_EQ(read_date("1900-01-01").value().time, -2208988800.0);
  EXPECT_EQ(read_date("2000-03-01").value().time - read_date("2000-02-28").value().time, 172800);
}

TEST(DateText, CountsPeriodsAcrossYears) {
  EXPECT_EQ(read_date("1985-Q1").value().time - read_date("1984q4").value().time, 1);
  EXPECT_EQ(read_date("1985-01").value().time - read_date("1984-12").value().time, 1);
}

TEST(DateText, RefusesWhatIsNoDate) {
  for (const char* label : {"", "-", "1984Q5", "1984-13", "1900-02-29", "2020-01-01 25:00",
                            "2020-01-01 10:", "2020-01-01x", "12.5", "week 1"}) {
    EXPECT_FALSE(read_date(label).has_value()) << label;
  }
}

}  // namespace
}  // namespace structbreak
