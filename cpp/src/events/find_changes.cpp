#include "structbreak/find_changes.hpp"

#include "events/event_words.hpp"

namespace structbreak {

ChangesResult find_changes(const VectorView& y, const Matrix& x,
                           const FindChangesOptions& options) {
  const Study study = study_series(y, x, options);
  return changes_result(study, read_model(y, study, settled(study, study.contest.best())));
}

}  // namespace structbreak
