#include "report/regression_study.hpp"

#include <algorithm>

namespace structbreak {
namespace {

constexpr Index kLongestLag = 24;
constexpr double kNearWalk = 0.85;

/// 0 if the column is no lag of y.
Index lag_of(const VectorView& column, const VectorView& y) {
  for (Index lag = 1; lag <= std::min(kLongestLag, y.size() / 3); ++lag) {
    if (column.tail(y.size() - lag) == y.head(y.size() - lag)) return lag;
  }
  return 0;
}

Reading read_alone(const VectorView& y, FindChangesOptions options) {
  options.log = false;
  return Account(y, study_series(y, {}, options)).reading;
}

Vector outlier_sizes(const Reading& reading) {
  Vector sizes = Vector::Zero(reading.cleaned.size());
  for (const Event& event : reading.events) {
    if (event.kind == EventKind::kOutlier) sizes[event.index - 1] = event.size;
  }
  return sizes;
}

}  // namespace

Matrix all_columns(const Regressors& x, Index nobs) {
  Matrix columns(nobs, x.breaking.cols() + x.fixed.cols());
  if (x.breaking.cols() > 0) columns.leftCols(x.breaking.cols()) = x.breaking;
  if (x.fixed.cols() > 0) columns.rightCols(x.fixed.cols()) = x.fixed;
  return columns;
}

void rule_out_unit_root(FormContest& contest) {
  std::vector<EventModel>& models = contest.models;
  models.erase(std::remove_if(models.begin(), models.end(),
                              [](const EventModel& model) { return model.filter.unit_root; }),
               models.end());
}

RegressionStudy study_regression(const VectorView& y, Regressors x, const ReportOptions& options) {
  const Index nobs = y.size();
  FindChangesOptions search = search_options(options);
  Vector wild = Vector::Zero(nobs);
  std::optional<Reading> alone;
  for (Matrix* columns : {&x.breaking, &x.fixed}) {
    for (Index j = 0; j < columns->cols(); ++j) {
      auto column = columns->col(j);
      const Index lag = options.log.value_or(false) ? 0 : lag_of(column, y);
      if (lag == 0) continue;
      if (!alone) wild = outlier_sizes(alone.emplace(read_alone(y, search)));
      column.tail(nobs - lag) -= wild.head(nobs - lag);
    }
  }
  search.kinds = {EventKind::kOutlier, EventKind::kLevel};
  const bool walks =
      alone && (alone->form.unit_root || alone->model.filter.persistence() > kNearWalk);
  if (walks) search.kinds = {EventKind::kOutlier};
  Study study = study_series(y - wild, all_columns(x, nobs), search);
  study.set_aside += wild / study.scale;
  study.working += wild;
  if (alone) rule_out_unit_root(study.contest);
  return {std::move(x), alone.has_value(), walks, std::move(study)};
}

}  // namespace structbreak
