#pragma once
// The papers' simulation designs. The random numbers are the caller's, so that each language's own
// generator and seeds govern a study.
#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "structbreak/trend_model.hpp"
#include "structbreak/types.hpp"

namespace structbreak::designs {

/// `kByUnits` is uniform too, but from a generator that is seeded by the number of units alone.
enum class Draw { kNormal, kUniform, kStudent5, kByUnits };
constexpr std::array<std::string_view, 4> choice_names(Draw /*tag*/) {
  return {"normal", "uniform", "t5", "by-units"};
}

/// What a design asks of it depends on the parameters alone.
using Source = std::function<Vector(Draw kind, Index count)>;

enum class Innovations { kNormal, kStudent, kGarch };
constexpr std::array<std::string_view, 3> choice_names(Innovations /*tag*/) {
  return {"normal", "t", "garch"};
}

enum class RegressionDgp { kA, kB, kC };
constexpr std::array<std::string_view, 3> choice_names(RegressionDgp /*tag*/) {
  return {"a", "b", "c"};
}

struct Length {
  Index nobs = 0;
  double fraction = 0.5;  ///< The share of the sample before the break.
};

/// Yamazaki (2016, chapter 4). `shift` is in units of sqrt(long-run variance / T).
struct MeanShift : Length {
  std::vector<double> ar;
  std::vector<double> ma;
  double shift = 0;
  Innovations innovations = Innovations::kNormal;
};

/// Cho and Vogelsang (2017).
struct Regression : Length {
  RegressionDgp dgp = RegressionDgp::kA;
  std::array<double, 2> change{};  ///< In the intercept and the slope.
};

/// Kurozumi (2005, eq. 30): (1 - root L)(1 - short_run L) x = u.
struct Persistence : Length {
  double before = 1;
  double after = 1;
  double short_run = 0;
  std::optional<double> start;
};

/// Yamazaki (2016, chapter 2).
struct PanelConstancy {
  Index nobs = 0;
  Index units = 0;
  Index dgp = 1;
  double c = 0;
  double correlation = 0.6;
};

/// Kim (2009).
struct TrendBreak : Length {
  Index units = 0;
  TrendModel model = TrendModel::kJoint;
  std::array<double, 2> roots{};
  std::optional<double> factor_root;
  double scale = 1;
};

/// y, and x if the design has one.
struct Data {
  Matrix y;
  Matrix x{};
};

/// Each @throws InputError for a parameter that is out of range.
Data draw(const MeanShift& design, const Source& source);
Data draw(const Regression& design, const Source& source);
Data draw(const Persistence& design, const Source& source);
Data draw(const PanelConstancy& design, const Source& source);
Data draw(const TrendBreak& design, const Source& source);

}  // namespace structbreak::designs
