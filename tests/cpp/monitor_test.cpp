#include "structbreak/monitor.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "input_error.hpp"
#include "numeric/json.hpp"
#include "numeric/messages.hpp"
#include "numeric/random.hpp"

namespace structbreak {
namespace {

/// y and two regressors over 80 years, with a shift after 55.
Matrix shifted_table() {
  Matrix table(80, 3);
  RandomStream(1, 0).fill_normal(table.data(), table.size());
  table.col(0).tail(25).array() += 4;
  return table;
}

Monitor dated_monitor(const Matrix& table, MonitorProcess process) {
  MonitorOptions options;
  options.process = process;
  Monitor state = monitor(table.col(0).head(40), table.topRightCorner(40, 2), options);
  state.labels = {"\"y\"\n\\", {"a", "\xc3\xa9"}, {}};
  for (int year = 1901; year <= 1940; ++year) state.labels.dates.push_back(text(year));
  return state;
}

void take(const Matrix& table, Index t, Monitor& state) {
  state.update(table.col(0).segment(t, 1), table.block(t, 1, 1, 2), {text(1901 + t)});
}

TEST(Monitor, GoesOnFromItsJsonAsIfItHadStayed) {
  const Matrix table = shifted_table();
  for (const auto process :
       {MonitorProcess::kPageCusum, MonitorProcess::kOlsCusum, MonitorProcess::kOlsMosum}) {
    Monitor stayed = dated_monitor(table, process);
    Monitor saved = stayed;
    for (Index t = 40; t < 80; ++t) {
      saved = monitor_from_json(to_json(saved));
      take(table, t, stayed);
      take(table, t, saved);
    }
    EXPECT_EQ(stayed.sums.break_index, 55);
    EXPECT_EQ(saved.sums.alarm_index, stayed.sums.alarm_index);
    EXPECT_EQ(saved.path, stayed.path);
    EXPECT_EQ(saved.boundary, stayed.boundary);
    EXPECT_EQ(saved.labels.name, stayed.labels.name);
    EXPECT_EQ(saved.labels.regressors, stayed.labels.regressors);
  }
}

TEST(Monitor, IsUnchangedByARefusedUpdate) {
  const Matrix table = shifted_table();
  Monitor state = dated_monitor(table, MonitorProcess::kOlsMosum);
  const std::string before = to_json(state);
  Vector y = Vector::Ones(2);
  const Matrix x = table.bottomRightCorner(2, 2);
  EXPECT_TRUE(refuses([&] { state.update(y, x, {"1941", "1941"}); }, "does not come after"));
  EXPECT_TRUE(refuses([&] { state.update(y, x); }, "has dates"));
  EXPECT_TRUE(refuses([&] { state.update(y, x.leftCols(1), {"1941", "1942"}); }, "regressor"));
  y[1] = std::numeric_limits<double>::quiet_NaN();
  EXPECT_TRUE(refuses([&] { state.update(y, x, {"1941", "1942"}); }, "missing"));
  EXPECT_EQ(to_json(state), before);
  EXPECT_EQ(state.remaining(), 40);
}

TEST(Monitor, LoadsOrRefusesAStateWithAnyByteChanged) {
  const std::string whole = to_json(dated_monitor(shifted_table(), MonitorProcess::kOlsMosum));
  int refused = 0;
  for (std::size_t at = 0; at < whole.size(); at += at < 400 ? 1 : 37) {
    for (const char byte : {'9', '"', 'e', ']'}) {
      std::string changed = whole;
      changed[at] = byte;
      try {
        EXPECT_GT(monitor_from_json(changed).rule.critical_value, 0);
      } catch (const InputError&) {
        ++refused;
      }
    }
  }
  EXPECT_GT(refused, 500);
}

TEST(Json, KeepsEveryBitOfANumberAndReadsEscapes) {
  for (const double number : {0.1, -1.0 / 3, 5e-324, 1.7976931348623157e308, 123456789.0}) {
    EXPECT_EQ(parse_json(json_number(number)).number, number);
  }
  EXPECT_EQ(parse_json(R"("\u00e9\ud83d\ude00\t\/")").words, "\xc3\xa9\xf0\x9f\x98\x80\t/");
  for (const char* broken : {"", "[1,]", "{\"a\" 1}", "1 2", R"("\u12")", "nul", "1e999"}) {
    EXPECT_THROW(parse_json(broken), InputError) << broken;
  }
}

}  // namespace
}  // namespace structbreak
