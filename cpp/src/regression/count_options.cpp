#include "regression/count_options.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/significance.hpp"
#include "numeric/candidates.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"
#include "variance/estimators.hpp"

namespace structbreak {
namespace {

std::string counted_coefficients(Index count, const char* kind = "") {
  return text(count, " ", kind, count == 1 ? "coefficient" : "coefficients");
}

/// The most breaks that leave a degree of freedom once each date counts as a parameter.
Index estimable_breaks(const Design& design) {
  return std::min((design.nobs() - design.size() - 1) / (design.breaking() + 1), kMostBreaks);
}

Index shortest_regime(const Design& design, const MultipleBreaksOptions& options) {
  const Index nobs = design.nobs();
  const Index fewest = design.breaking() + 1;
  const bool is_tested = !options.n_breaks && !options.penalty;
  const Index needed = 2 * fewest + std::max<Index>(design.fixed(), is_tested ? 1 : 0);
  require(nobs >= needed, "The sample is too short: a break in ", design.breaking(), " of ",
          counted_coefficients(design.size()), " needs at least ", needed,
          " observations, and there are ", nobs, ".");
  // The null laws need more than one candidate date.
  const Index longest = (is_tested ? nobs - 1 : nobs) / 2;
  // A penalty keeps regimes that are fitted exactly from multiplying.
  if (options.penalty && options.min_size == design.breaking()) return design.breaking();
  if (options.penalty && !options.min_size && options.trim == MultipleBreaksOptions().trim) {
    // The modified BIC would take an outlier for a regime of its own.
    const auto lasting = static_cast<Index>(std::ceil(2 * std::log(static_cast<double>(nobs))));
    return options.penalty->size ? fewest : std::clamp(lasting, fewest, longest);
  }
  if (const auto size = options.min_size) {
    require(*size >= fewest && *size <= longest, "min_size = ", *size, " must be from ", fewest,
            " to ", longest, ": a regime needs more observations than its ",
            counted_coefficients(design.breaking(), "breaking "), ", and the sample has ", nobs,
            ".");
    return *size;
  }
  const Index size = std::min(trimmed_size(options.trim, nobs), longest);
  require(size >= fewest, "trim = ", options.trim, " leaves ", size, " of ", nobs,
          " observations in the shortest regime, which needs more than its ",
          counted_coefficients(design.breaking(), "breaking "), ". Use min_size = ", fewest,
          2 * fewest < nobs ? text(" or trim = ", trim_for(fewest, nobs)) : "", ", or more.");
  return size;
}

}  // namespace

std::string counted_breaks(Index count) {
  return count == 0 ? "no break" : text(count, count == 1 ? " break" : " breaks");
}

void check_count_options(const MultipleBreaksOptions& options) {
  const MultipleBreaksOptions defaults;
  const bool given = options.n_breaks.has_value();
  check_simulation(options.simulation);
  if (const auto& penalty = options.penalty) {
    require(!given, "Give n_breaks or penalty, not both: a penalty chooses the number of breaks.");
    reject_ignored(options.max_breaks != defaults.max_breaks, "max_breaks", "penalty");
    reject_ignored(options.select != defaults.select, "select", "penalty");
    reject_ignored(options.level != defaults.level, "level", "penalty");
    const double size = penalty->size.value_or(0);
    require(size >= 0 && std::isfinite(size), "penalty = ", size,
            R"( must be 0 or more, or "mbic".)");
  }
  reject_ignored(given && options.max_breaks != defaults.max_breaks, "max_breaks", "n_breaks");
  check_level(options.level);
  const bool by_criterion = options.select == Selection::kBic || options.select == Selection::kLwz;
  reject_ignored(given && by_criterion, "select", "n_breaks");
  reject_ignored(given && options.level != defaults.level, "level", "n_breaks");
  require(options.pvalue == PValue::kAuto || options.pvalue == PValue::kNone,
          R"(pvalue must be "auto" or "none" here, not )", options.pvalue,
          R"(. select = "bootstrap" or "sequential" chooses the kind of p-value.)");
  reject_ignored(options.min_size && options.trim != defaults.trim, "trim", "min_size");
  reject_ignored(!options.prewhiten && options.covariance != RegimeCovariance::kHac, "prewhiten",
                 text("covariance = ", options.covariance));
  require(options.n_breaks.value_or(0) >= 0, "n_breaks = ", options.n_breaks.value_or(0),
          " must be 0 or more.");
  require(options.max_breaks >= 1, "max_breaks = ", options.max_breaks,
          " must be 1 or more. For the fit with no break, use n_breaks = 0.");
  require(given || options.penalty || options.pvalue != PValue::kNone || by_criterion,
          "select = ", options.select,
          R"( needs p-values. With pvalue = "none", use select = "bic" or )"
          R"("lwz", or give n_breaks.)");
  check_trim(options.trim);
}

PartitionShape search_shape(const Design& design, const MultipleBreaksOptions& options,
                            std::vector<std::string>& notes) {
  const Index nobs = design.nobs();
  const Index size = shortest_regime(design, options);
  if (options.penalty) return {nobs, nobs / size - 1, size};
  const Index asked = options.n_breaks.value_or(options.max_breaks);
  const Index most = std::min(nobs / size - 1, estimable_breaks(design));
  if (asked <= most) return {nobs, asked, size};
  const char* name = options.n_breaks ? "n_breaks" : "max_breaks";
  const std::string room =
      most == kMostBreaks
          ? text("the search takes at most ", most, " breaks")
          : text(nobs, " observations in regimes of at least ", size, ", with ",
                 counted_coefficients(design.size()), " each, hold at most ", counted_breaks(most));
  if (!options.n_breaks && asked == MultipleBreaksOptions().max_breaks) {
    notes.push_back(text("max_breaks was reduced from ", asked, " to ", most, ": ", room, "."));
    return {nobs, most, size};
  }
  fail(name, " = ", asked, " does not fit: ", room, ". Use ", name, " = ", most,
       asked <= estimable_breaks(design) ? text(", or min_size = ", nobs / (asked + 1),
                                                options.min_size ? "" : " in place of trim")
                                         : "",
       ".");
}

}  // namespace structbreak
