#pragma once
#include "structbreak/persistence.hpp"

namespace structbreak {

/// The p-value of the Dickey-Fuller test with least-squares detrending. Unlike ADF-GLS, it gains
/// power when a series starts far from its mean. `options` hold lags and ask for a p-value.
double ordinary_adf_pvalue(const VectorView& y, const AdfGlsOptions& options);

}  // namespace structbreak
