#include "bridge/arguments.hpp"

#include <gtest/gtest.h>

#include <array>

#include "input_error.hpp"
#include "structbreak/long_run_variance.hpp"

namespace structbreak::bridge {
namespace {

template <class T>
T argument_as(const Value& value) {
  const Record record{{"x", value}};
  return Fields(record).get<T>("x");
}

TEST(Arguments, AcceptEitherLanguagesSpelling) {
  EXPECT_EQ(argument_as<Index>(1e4), 10'000);
  EXPECT_EQ(argument_as<double>(Index{2}), 2.0);
  EXPECT_EQ(argument_as<Kernel>(std::string("Parzen")), Kernel::kParzen);
  EXPECT_EQ(argument_as<std::vector<Index>>(28.0), std::vector<Index>{28});
}

TEST(Arguments, AWrongTypeIsNamedWithItsValue) {
  EXPECT_TRUE(refuses([] { return argument_as<Index>(2.5); }, "not 2.5."));
  EXPECT_TRUE(refuses([] { return argument_as<Index>(1e300); }, "x must be a whole number"));
  EXPECT_TRUE(refuses([] { return argument_as<double>(true); }, "x must be a number, not true."));
  EXPECT_TRUE(refuses([] { return argument_as<double>(Value()); }, "x is required."));
  EXPECT_TRUE(refuses([] { return argument_as<Kernel>(std::string("box")); },
                      R"("bartlett", "parzen", "qs", "daniell", not "box".)"));
}

TEST(Arguments, ASeriesFollowsItsStrideAndHasOneDimension) {
  const std::array<double, 6> data{0, 1, 2, 3, 4, 5};
  const Record record{{"backwards", Array{&data[5], {3}, {-2}, {}}},
                      {"table", Array{data.data(), {3, 2}, {2, 1}, {}}},
                      {"seed", Index{-1}}};
  const Caller caller;
  Arguments arguments(record, caller);
  const auto series = arguments.series("backwards");
  EXPECT_EQ(std::vector<double>(series.data(), series.data() + series.size()),
            (std::vector<double>{5, 3, 1}));
  EXPECT_TRUE(refuses([&] { return arguments.series("table"); }, "it has 2 dimensions"));
  EXPECT_TRUE(refuses([&] { return arguments.simulation(); }, "seed = -1"));
}

}  // namespace
}  // namespace structbreak::bridge
