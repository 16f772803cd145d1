// sum_t e_t^4 for the autoregression's errors e at each date, which gives the kurtosis in the bias
// correction of Yamazaki (2016, eq. 4.11). Within a regime e_t = f'z_t, where z_t (`row_`) does not
// depend on the date and f (`form_`) holds the date's slopes and the regime's mean. So
//   sum_t e_t^4 = sum_{a >= b >= c >= d} n_abcd f_a f_b f_c f_d sum_t z_ta z_tb z_tc z_td,
// with n_abcd (`multiplicity`) the number of orderings of the indices. The inner sums (`sums_`)
// gain one row from each date to the next. The first rows and those that straddle the break are
// added directly (`rebuilt_rows`).
#include "series/ar_fourth_powers.hpp"

#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace structbreak {
namespace {

STRUCTBREAK_INLINE Lanes fourth_power(const Lanes& x) {
  const Lanes squared = x * x;
  return squared * squared;
}

/// Inside a regime the error is a linear form in (row, 1), so the sum of its fourth powers is a
/// quartic form whose coefficients are running sums of the monomials of degree four.
class QuarticScan {
 public:
  QuarticScan(const ArRows& rows, const ArFits& fits, Index used)
      : rows_(rows),
        fits_(fits),
        width_(fits.slopes.cols()),
        used_(used),
        row_(width_ + 2),
        form_(used + 2),
        window_(2 * width_),
        pairs_(2 * packed(used + 2, 0)) {
    const Index size = used + 2;
    for (Index a = 0; a < size; ++a) {
      for (Index b = 0; b <= a; ++b) {
        for (Index c = 0; c <= b; ++c) {
          for (Index d = 0; d <= c; ++d) {
            monomials_.push_back({2 * packed(a, b), 2 * packed(c, d), orderings(a, b, c, d)});
          }
        }
      }
    }
  }

  template <Side kSide>
  void add_regime(double* totals) {
    sums_.assign(monomials_.size(), 0.0);
    const Candidates dates = rows_.profile().dates;
    vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
      constexpr bool kEarly = kSide == Side::kEarly;
      for (Index k = kEarly ? rows_.first_group() : rows_.last_group();
           kEarly ? k <= dates.last : k >= dates.first; k += kEarly ? kLanes : -kLanes) {
        const bool candidate = k >= dates.first && k <= dates.last;
        rows_.regime_row<kSide>(k, width_, row_.data());
        row_[used_] = row_[width_];
        row_[used_ + 1] = row_[width_ + 1];
        if (candidate) load_form(k, rows_.mean<kSide>(k));
        Lanes total = advance<kSide>();
        if (!candidate) continue;
        if (kEarly) total += rebuilt_rows(k);
        (Lanes::load(totals + k - dates.first) + total).store(totals + k - dates.first);
      }
    });
  }

 private:
  /// A product of two entries of `pairs_`.
  struct Monomial {
    Index first;
    Index second;
    double multiplicity;
  };

  /// The number of distinct orderings of a >= b >= c >= d.
  static double orderings(Index a, Index b, Index c, Index d) {
    const double second = a == b ? 2 : 1;
    const double third = b == c ? second + 1 : 1;
    const double fourth = c == d ? third + 1 : 1;
    return 24 / (second * third * fourth);
  }

  STRUCTBREAK_INLINE void load_form(Index k, const Lanes& mean) {
    const double* slopes = fits_.slopes.data() + k - rows_.profile().dates.first;
    for (Index c = 0; c < used_; ++c) form_[c] = -Lanes::load(slopes + c * fits_.slopes.rows());
    form_[used_] = 1.0;
    form_[used_ + 1] = -form_[0] * mean;
  }

  /// Adds the row's monomials to their sums, and evaluates the form. One flat loop over pairs of
  /// pairs is quicker than four nested ones, whose short runs the processor mispredicts.
  template <Side kSide>
  STRUCTBREAK_INLINE Lanes advance() {
    Lanes* STRUCTBREAK_RESTRICT pairs = pairs_.data();
    for (Index a = 0, at = 0; a < used_ + 2; ++a) {
      for (Index b = 0; b <= a; ++b) {
        pairs[at++] = row_[a] * row_[b];
        pairs[at++] = form_[a] * form_[b];
      }
    }
    Lanes* STRUCTBREAK_RESTRICT sum = sums_.data();
    Lanes total = 0.0;
    for (const Monomial& monomial : monomials_) {
      const Lanes* first = pairs + monomial.first;
      const Lanes* second = pairs + monomial.second;
      const Lanes running = accumulate<kSide>(*sum, first[0] * second[0]);
      *sum++ = running;
      total += first[1] * second[1] * monomial.multiplicity * running;
    }
    return total;
  }

  /// The error at `u`, under the form of the current date.
  STRUCTBREAK_INLINE Lanes error(const Lanes* u) {
    fill_ar_row(u, used_, row_.data());
    Lanes sum = row_[used_];
    for (Index c = 0; c < used_; ++c) sum += form_[c] * row_[c];
    return sum;
  }

  STRUCTBREAK_INLINE Lanes rebuilt_rows(Index k) {
    Lanes total = 0.0;
    Lanes* u = window_.data() + width_;
    rows_.around_break(k, width_, window_.data());
    for (Index j = 1; j <= width_; ++j) {
      total += select(rows_.is_common_row(k + j, width_), fourth_power(error(u + j - 1)), 0.0);
    }
    const Lanes order = Lanes::load(fits_.orders.data() + k - rows_.profile().dates.first);
    for (Index j = 0; j < width_; ++j) window_[j] = 0.0;
    rows_.head(k, width_, u);
    for (Index t = 1; t <= width_; ++t) {
      total += select(order < static_cast<double>(t), fourth_power(error(u + t - 1)), 0.0);
    }
    return total;
  }

  const ArRows& rows_;
  const ArFits& fits_;
  Index width_;
  Index used_;  // The highest order at any date, and at least 1.
  std::vector<Lanes> row_;
  std::vector<Lanes> form_;
  std::vector<Lanes> window_;
  std::vector<Lanes> pairs_;  // Products of two entries: of the row, then of the form.
  std::vector<Lanes> sums_;
  std::vector<Monomial> monomials_;
};

}  // namespace

double fourth_powers_at(const ArRows& rows, const ArFits& fits, Index i, Vector& scratch) {
  const ShiftProfile& profile = rows.profile();
  const Index nobs = profile.nobs;
  const Index k = profile.dates.first + i;
  const auto order = static_cast<Index>(fits.orders[i]);
  const auto y = rows.series().array();
  scratch.resize(2 * nobs);
  auto u = scratch.head(nobs).array();
  u.head(k) = y.head(k) - profile.early_level - profile.early_means[i];
  u.tail(nobs - k) = y.tail(nobs - k) - profile.late_level - profile.late_means[i];
  if (order == 0) return u.square().square().sum();

  const Index count = nobs - order;
  const auto lag = [&](Index j) { return u.segment(order - j, count); };
  auto errors = scratch.tail(count).array();
  errors = lag(0) - lag(1) - fits.slopes(i, 0) * lag(1);
  for (Index c = 1; c < order; ++c) errors -= fits.slopes(i, c) * (lag(c) - lag(c + 1));
  return errors.square().square().sum();
}

Vector fourth_powers(const ArRows& rows, const ArFits& fits, const Simulation& simulation) {
  const Index count = rows.profile().dates.count();
  const double used = std::max(fits.orders.head(count).maxCoeff(), 1.0);
  const double monomials = (used + 2) * (used + 3) * (used + 4) * (used + 5) / 24;
  Vector totals = Vector::Zero(fits.orders.size());
  // There are order^4 monomials, so a high order in a short sample is quicker date by date.
  if (4 * monomials > static_cast<double>(count) * (used + 2)) {
    parallel_for(count, simulation, [&]() -> Task {
      return [&, scratch = Vector()](Index i) mutable {
        totals[i] = fourth_powers_at(rows, fits, i, scratch);
      };
    });
    return totals;
  }
  QuarticScan scan(rows, fits, static_cast<Index>(used));
  scan.add_regime<Side::kEarly>(totals.data());
  scan.add_regime<Side::kLate>(totals.data());
  return totals;
}

}  // namespace structbreak
