#pragma once
// The autoregressive long-run variance and its bias corrections (Yamazaki 2016, chapters 3 and 4).
#include <optional>

#include "structbreak/long_run_variance.hpp"

namespace structbreak {

/// The orders to choose among, by BIC or AIC.
struct ArOrders {
  Index lowest = 0;
  Index highest = 0;
  bool aic = false;
};

/// The highest order that `nobs` residuals about `breaks` shifts in mean can carry.
Index highest_ar_order(Index nobs, Index breaks);

/// The orders that the caller's `lags` and `max_lags` ask for.
/// @throws InputError, with an order that works, if the sample is too short.
ArOrders checked_orders(const VarianceTuning& tuning, Index nobs, Index breaks);

struct Autoregression {
  Vector coefficients;
  Vector errors;                    ///< For t = p+1..T.
  double variance = 0;              ///< The AR spectral estimate; infinite for a unit root.
  double corrected_variance = 0;    ///< Equation (3.10). Not positive when the expansion fails.
  double corrected_reciprocal = 0;  ///< Equation (4.11), floored at 0.
};

/// Fits residuals `u` that were taken about `breaks` shifts in mean. Nothing if they follow an
/// exact recursion.
std::optional<Autoregression> fit_autoregression(const VectorView& u, const ArOrders& orders,
                                                 Index breaks);

/// The error for an autoregression that could not be fitted.
[[noreturn]] void fail_exact_recursion(Index order);

/// `kTable` is Yamazaki's Table 3.1. `kSieve` differs from it in odd orders, by 1 in some entries
/// of B. The bootstrap's level was measured with that form, and its published p-values rest on it.
enum class BiasForm { kTable, kSieve };

/// K + B phi: least squares underestimates phi by this over T - p, to first order.
Vector coefficient_bias(const VectorView& phi, Index breaks, BiasForm form = BiasForm::kTable);

}  // namespace structbreak
