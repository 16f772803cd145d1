#pragma once
// The record of each method that a report can hold. Each is defined beside its method's entry.
#include <optional>

#include "bridge/arguments.hpp"
#include "bridge/description.hpp"
#include "structbreak/structbreak.hpp"

namespace structbreak::bridge {

Record record_of(MeanShiftResult result);
Record record_of(const MultipleBreaksResult& result);
Record record_of(RegressionBreakResult result);
Record record_of(TrendTestResult result, TrendModel model);
Record record_of(VarianceBreakResult result, const VectorView& y);
Record record_of(const AdfGlsResult& result);
Record record_of(CointegrationResult result);
Record record_of(PanelConstancyResult result);
Record record_of(const PanelBreaksResult& result);
Record record_of(TrendBreakResult result, std::optional<Index> threads);
Record record_of(const ChangesResult& result);

void put_tests(Record& record, const std::vector<BreakTest>& tests);

/// The tests whose names start with "maxLR", which are `ours`, or all the others.
Table break_test_table(const Fields& result, bool ours, const char* heading);

/// `calendar`, `period`, `log` and `trend`. The calendar is read when the job runs.
std::function<FormOptions()> read_form(Arguments& arguments);

void put_decomposition(Record& record, const Decomposition& parts);

/// The kind, date, size and interval of each event, or of the largest if there are many.
Table event_table(const Fields& result);

}  // namespace structbreak::bridge
