#include "distributions/exact_law.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "numeric/constants.hpp"
#include "numeric/messages.hpp"
#include "structbreak/result.hpp"

namespace structbreak {
namespace {

class ExactLaw final : public NullLaw {
 public:
  ExactLaw(Survival survival, Tail tail) : survival_(std::move(survival)), tail_(tail) {}

  [[nodiscard]] double pvalue(double statistic) const override {
    check_statistic(statistic);
    return beyond(sign() * statistic);
  }

  [[nodiscard]] double critical_value(double level) const override {
    check_level(level);
    for (std::size_t i = 0; i < kLevels.size(); ++i) {
      if (level != kLevels[i]) continue;
      // Threads that race here store the same number.
      if (usual_[i] == 0) usual_[i] = solve(level);
      return usual_[i];
    }
    return solve(level);
  }

  [[nodiscard]] Tail tail() const override { return tail_; }

 private:
  [[nodiscard]] double sign() const { return tail_ == Tail::kUpper ? 1 : -1; }

  [[nodiscard]] double beyond(double x) const {
    if (x <= 0) return 1;
    return x == kInfinity ? 0 : std::clamp(survival_.beyond(x), 0.0, 1.0);
  }

  [[nodiscard]] double solve(double level) const {
    return sign() * invert_tail([this](double x) { return beyond(x); }, level, survival_.typical,
                                survival_.spread);
  }

  Survival survival_;
  Tail tail_;
  mutable std::array<std::atomic<double>, kLevels.size()> usual_{};  // 0 until first asked for.
};

}  // namespace

Law cached_exact_law(const std::string& key, Tail tail, const std::function<Survival()>& make) {
  constexpr std::size_t kBytes = 2048;  // The largest holds 200 weights.
  return Cache::shared().get<NullLaw>(key, kBytes,
                                      [&] { return std::make_shared<ExactLaw>(make(), tail); });
}

void check_df(Index df) {
  constexpr Index kLargest = 1000000;
  require(df >= 1 && df <= kLargest, "df = ", df, " must be between 1 and ", kLargest,
          ": it is the number of restrictions tested.");
}

}  // namespace structbreak
