// Exact GLS for AR(p) errors with the polynomial a_0 = 1, a_1, ..., a_p. Their inverse covariance
// has c_d = sum_i a_i a_(i+d) on its d-th diagonals, less sum_m g_m g_m' in each corner, where
// g_m = (a_m, ..., a_p) counts from that end of the sample. So the normal matrix is a weighted sum
// of the space's running moments, and costs no pass over the rows.
// Moving a break past row t replaces that row's residual `after` by `before`. With d their
// difference, the weighted sum of squares gains
//   d (c_0 (before_t + after_t) + 2 sum_j c_j (before_(t-j) + after_(t+j))).
#include "fitting/regime_gls.hpp"

#include <algorithm>

#include "numeric/constants.hpp"

namespace structbreak {

template <class V>
RegimeGls<V>::RegimeGls(const SearchSpace& space)
    : space_(space),
      design_(space.design()),
      block_(square(design_.size())),
      row_(design_.size()),
      rest_(design_.nobs()),
      residuals_(design_.nobs()),
      before_(design_.nobs()),
      after_(design_.nobs() + 1) {}

template <class V>
void RegimeGls<V>::use(const ArModel<V>& errors) {
  order_ = errors.highest;
  polynomial_ = errors.polynomial(order_);
  for (Index lag = 0; lag <= order_; ++lag) {
    bands_[lag] = 0.0;
    for (Index i = 0; i + lag <= order_; ++i) bands_[lag] += polynomial_[i] * polynomial_[i + lag];
  }
}

template <class V>
Index RegimeGls<V>::place(Index term, Index regime) const {
  return term + design_.breaking() * (term < design_.breaking() ? regime : regimes_ - 1);
}

/// A regime is correlated with its neighbours and the fixed terms alone.
template <class V>
Index RegimeGls<V>::first_column(Index row) const {
  const Index regime = row / design_.breaking();
  return regime >= regimes_ ? 0 : std::max<Index>(regime - 1, 0) * design_.breaking();
}

/// The block and its transpose add up to the moments within a regime, or `across` its start.
template <class V>
void RegimeGls<V>::gather_block(const Edges<V>& edges, Index regime, bool across) {
  std::fill(block_.begin(), block_.end(), V(0.0));
  for (Index lane = 0; lane < kWidth<V>; ++lane) {
    const Index start = edges[regime][lane];
    for (Index lag = across ? 1 : 0; lag <= order_; ++lag) {
      const double weight = lane_of(bands_[lag], lane) * (lag == 0 ? 0.5 : 1);
      if (weight == 0) continue;
      space_.add_moments(lag, across ? start : start + lag,
                         across ? start + lag : edges[regime + 1][lane], weight,
                         &lane_of(block_[0], lane), kWidth<V>);
    }
  }
}

template <class V>
void RegimeGls<V>::correct_block(bool at_start) {
  vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
    const Index terms = design_.size();
    const Index nobs = design_.nobs();
    for (Index m = 1; m <= order_; ++m) {
      for (Index a = 0; a < terms; ++a) {
        const double* x = design_.basis().data() + a * nobs;
        row_[a] = 0.0;
        for (Index i = 0; i + m <= order_; ++i) {
          row_[a] += polynomial_[i + m] * x[at_start ? i : nobs - 1 - i];
        }
        for (Index b = 0; b < a; ++b) block_[a * terms + b] -= row_[a] * row_[b];
        block_[a * terms + a] -= 0.5 * row_[a] * row_[a];
      }
    }
  });
}

template <class V>
void RegimeGls<V>::scatter_block(Index row_regime, Index column_regime) {
  vectorized([&]() STRUCTBREAK_INLINE_LAMBDA {
    const Index terms = design_.size();
    for (Index a = 0; a < terms; ++a) {
      const Index i = place(a, row_regime);
      for (Index b = 0; b < terms; ++b) {
        const Index j = place(b, column_regime);
        system_[std::max(i, j) * size_ + std::min(i, j)] +=
            block_[a * terms + b] * (i == j ? 2.0 : 1.0);
      }
    }
  });
}

template <class V>
void RegimeGls<V>::sum_moments(const Edges<V>& edges) {
  if (static_cast<Index>(system_.size()) < square(size_)) system_.resize(square(size_));
  for (Index i = 0; i < size_; ++i) {
    std::fill_n(&system_[i * size_ + first_column(i)], i + 1 - first_column(i), V(0.0));
  }
  for (Index regime = 0; regime < regimes_; ++regime) {
    gather_block(edges, regime, false);
    if (regime == 0) correct_block(true);
    if (regime + 1 == regimes_) correct_block(false);
    scatter_block(regime, regime);
    if (regime == 0 || order_ == 0) continue;
    gather_block(edges, regime, true);
    scatter_block(regime, regime - 1);
  }
}

/// The inverse covariance times y.
template <class V>
const V* RegimeGls<V>::weighted(const V* y) {
  if (order_ == 0) return y;
  vectorized([&, out = before_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    const Index last = design_.nobs() - 1;
    const V own = bands_[0];
    for (Index t = 0; t <= last; ++t) out[t] = own * y[t];
    for (Index lag = 1; lag <= order_; ++lag) {
      const V band = bands_[lag];
      for (Index t = lag; t <= last - lag; ++t) out[t] += band * (y[t - lag] + y[t + lag]);
      for (Index i = 0; i < lag; ++i) {
        out[i] += band * y[i + lag];
        out[last - i] += band * y[last - i - lag];
      }
    }
    for (Index m = 1; m <= order_; ++m) {
      V early = 0.0;
      V late = 0.0;
      for (Index i = 0; i + m <= order_; ++i) {
        early += polynomial_[i + m] * y[i];
        late += polynomial_[i + m] * y[last - i];
      }
      for (Index i = 0; i + m <= order_; ++i) {
        out[i] -= polynomial_[i + m] * early;
        out[last - i] -= polynomial_[i + m] * late;
      }
    }
  });
  return before_.data();
}

template <class V>
void RegimeGls<V>::sum_scores(const V* y, const Edges<V>& edges) {
  const Index nobs = design_.nobs();
  for (Index term = 0; term < design_.size(); ++term) {
    vectorized([y, nobs, x = design_.basis().col(term).data(), sums = after_.data()]()
                   STRUCTBREAK_INLINE_LAMBDA {
                     V sum = 0.0;
                     sums[0] = sum;
                     for (Index t = 0; t < nobs; ++t) sums[t + 1] = sum += y[t] * x[t];
                   });
    if (term >= design_.breaking()) {
      parameters_[place(term, 0)] = after_[nobs];
      continue;
    }
    for (Index regime = 0; regime < regimes_; ++regime) {
      for (Index lane = 0; lane < kWidth<V>; ++lane) {
        lane_of(parameters_[place(term, regime)], lane) =
            lane_of(after_[edges[regime + 1][lane]], lane) -
            lane_of(after_[edges[regime][lane]], lane);
      }
    }
  }
}

/// By L D L'. A parameter that its regime cannot identify is set to 0.
template <class V>
void RegimeGls<V>::solve_system() {
  vectorized([&, system = system_.data(), x = parameters_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    const V scale = bands_[0] * static_cast<double>(design_.nobs());
    for (Index i = 0; i < size_; ++i) {
      V* own = system + i * size_;
      const Index first = first_column(i);
      for (Index j = first; j < i; ++j) {
        const V* earlier = system + j * size_;
        V sum = own[j];
        for (Index k = std::max(first, first_column(j)); k < j; ++k) sum -= own[k] * earlier[k];
        own[j] = sum;
      }
      V pivot = own[i];
      for (Index j = first; j < i; ++j) {
        const V share = own[j] * reciprocals_[j];
        pivot -= share * own[j];
        own[j] = share;
        x[i] -= share * x[j];
      }
      reciprocals_[i] = select(pivot > negligible_pivot(own[i], scale), 1.0 / pivot, 0.0);
    }
    for (Index i = 0; i < size_; ++i) x[i] *= reciprocals_[i];
    for (Index i = size_ - 1; i > 0; --i) {
      for (Index j = first_column(i); j < i; ++j) x[j] -= system[i * size_ + j] * x[i];
    }
  });
}

template <class V>
void RegimeGls<V>::subtract_regime(const V* coefficients, Index start, Index end, V* out) const {
  vectorized([=, basis = design_.basis().data(), nobs = design_.nobs(), terms = design_.breaking(),
              rest = rest_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index term = 0; term < terms; ++term) {
      const V* from = term == 0 ? rest : out;
      const V slope = coefficients[term];
      for (Index t = start; t < end; ++t) out[t] = from[t] - slope * basis[term * nobs + t];
    }
  });
}

template <class V>
void RegimeGls<V>::find_residuals(const V* y, const Edges<V>& edges) {
  const Index nobs = design_.nobs();
  const Index breaking = design_.breaking();
  vectorized([&, rest = rest_.data()]() STRUCTBREAK_INLINE_LAMBDA {
    for (Index t = 0; t < nobs; ++t) rest[t] = y[t];
    for (Index term = breaking; term < design_.size(); ++term) {
      const V slope = parameters_[place(term, 0)];
      const double* z = design_.basis().data() + term * nobs;
      for (Index t = 0; t < nobs; ++t) rest[t] -= slope * z[t];
    }
  });
  // From one lane's break to the next of any lane, every lane has one set of coefficients.
  std::array<Index, kWidth<V>> next{};
  for (Index start = 0, end = 0; start < nobs; start = end) {
    end = nobs;
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      if (edges[next[lane]][lane] == start) {
        for (Index term = 0; term < breaking; ++term) {
          lane_of(row_[term], lane) = lane_of(parameters_[place(term, next[lane])], lane);
        }
        ++next[lane];
      }
      end = std::min(end, edges[next[lane]][lane]);
    }
    subtract_regime(row_.data(), start, end, residuals_.data());
  }
}

template <class V>
void RegimeGls<V>::solve(const V* y, const Edges<V>& edges) {
  regimes_ = static_cast<Index>(edges.size()) - 1;
  size_ = regimes_ * design_.breaking() + design_.fixed();
  parameters_.resize(size_);
  reciprocals_.resize(size_);
  sum_moments(edges);
  sum_scores(weighted(y), edges);
  solve_system();
  find_residuals(y, edges);
}

template <class V>
void RegimeGls<V>::redate(Edges<V>& edges) {
  const Index shortest = space_.limits().min_size;
  for (Index later = 1; later < regimes_; ++later) {
    const Index first =
        *std::min_element(edges[later - 1].begin(), edges[later - 1].end()) + shortest;
    const Index last =
        *std::max_element(edges[later + 1].begin(), edges[later + 1].end()) - shortest;
    subtract_regime(&parameters_[place(0, later - 1)], first - order_, last, before_.data());
    subtract_regime(&parameters_[place(0, later)], first, last + order_, after_.data());
    V low = 0.0;
    V high = 0.0;
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      lane_of(low, lane) = static_cast<double>(edges[later - 1][lane] + shortest);
      lane_of(high, lane) = static_cast<double>(edges[later + 1][lane] - shortest);
    }
    V found = low;
    vectorized([&, before = before_.data(), after = after_.data()]() STRUCTBREAK_INLINE_LAMBDA {
      V cost = 0.0;
      V least = 0.0;
      V best = low;
      V date = static_cast<double>(first);
      for (Index t = first; t < last; ++t) {
        V pull = 0.5 * bands_[0] * (before[t] + after[t]);
        for (Index j = 1; j <= order_; ++j) pull += bands_[j] * (before[t - j] + after[t + j]);
        cost += select(date >= low, select(date < high, (before[t] - after[t]) * pull, 0.0), 0.0);
        date += 1.0;
        best = lane_max(best, select(cost < least, date, 0.0));
        least = lane_min(cost, least);
      }
      found = best;
    });
    for (Index lane = 0; lane < kWidth<V>; ++lane) {
      edges[later][lane] = static_cast<Index>(lane_of(found, lane));
    }
  }
}

template class RegimeGls<double>;
template class RegimeGls<Lanes>;

}  // namespace structbreak
