#pragma once
// What was found, in the user's units.
#include <string>
#include <vector>

#include "events/decomposition.hpp"

namespace structbreak {

SeriesForm form_of(const Study& study, const EventModel& model, bool exact);

/// A growth per period of the working series, as "3.1% a year" or "0.2 a period".
std::string growth_words(const Study& study, double growth, bool with_unit = true);

/// "once, after 1898 (95% interval 1895-1902)".
std::string when_words(const std::vector<DateLaw>& laws);

/// How the level or the growth moved at each of `breaks`.
std::vector<std::string> size_sentences(const Study& study, const Reading& reading,
                                        const std::vector<Index>& breaks);

/// On the outliers, the flat stretches, the weights and the ends of the sample.
std::vector<std::string> reading_notes(const Study& study, const Reading& reading);

/// Empty unless the seasonal pattern changed.
std::string season_sentence(const Reading& reading);

/// The result of `find_changes` for the best model of a study.
ChangesResult changes_result(const Study& study, const Reading& reading);

}  // namespace structbreak
