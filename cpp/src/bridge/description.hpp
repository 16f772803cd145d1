#pragma once
// What a result says, as text with marks. A wrapper puts in the labels and typesets it.
//
// It is written from the result's record, to which the wrapper adds `name` and `dated`, and any
// notes and settings of its own. Records of every release come here, so a later field is optional.
#include <string>
#include <utility>
#include <vector>

#include "bridge/fields.hpp"

namespace structbreak::bridge {

/// The first column names the rows, and the others hold numbers.
struct Table {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;
};

/// Texts under their headings, in reading order.
struct Headed : std::vector<std::pair<std::string, std::string>> {
  /// The text under `heading`, which goes last if it is new.
  std::string& operator[](std::string_view heading);
  void insert_after(std::string_view heading, const std::string& added, const std::string& words);
  void remove(std::string_view heading);
};

struct Description {
  std::string title;
  Headed facts;
  std::vector<Table> tables;
  Headed sentences;
  std::vector<std::string> notes;
};

using Describe = void (*)(const Fields& result, Description& page);

/// The sample, the test, the hypotheses, the notes and the settings, with what `own` adds.
Description describe(const Fields& result, Describe own);

Record description_record(const Description& page);

/// The date and, if the result has its law, the interval.
void describe_break_date(const Fields& result, bool given, Description& page);

/// "95% interval", unless the result has another `confidence_level`.
std::string interval_heading(const Fields& result);

/// The interval that a date's law gives, at that level.
std::string law_interval_text(const Fields& result, const Fields& law);

/// Each of `date_laws` with that interval.
Table break_date_table(const Fields& result);

/// From the fields `low`, `high` and `clipped`.
std::string interval_text(const Fields& interval);

/// Each regime's dates and size.
Table span_table(const Fields& result);

/// The same with each regime's first coefficient, under `heading`.
Table level_table(const Fields& result, const std::string& heading);

/// The spans, the breaking terms with any `differences`, and the fixed terms.
void describe_coefficients(const Fields& result, Description& page);

/// "-" for a test with no p-value.
std::string pvalue_text(const Fields& test);

}  // namespace structbreak::bridge
