#include "structbreak/find_changes.hpp"

#include "events/event_words.hpp"
#include "events/study_seasons.hpp"
#include "fitting/design.hpp"

namespace structbreak {

ChangesResult find_changes(const VectorView& y, const Matrix& x,
                           const FindChangesOptions& options) {
  if (x.cols() > 0) static_cast<void>(Design(y, {x, {}}, /*exact_allowed=*/true));
  Study study = study_series(y, x, options);
  if (x.cols() > 0) find_pattern_changes(study, options);
  return changes_result(study, read_model(y, study, settled(study, study.contest.best())));
}

}  // namespace structbreak
