#include "distributions/simulated_law.hpp"
#include "numeric/cache.hpp"
#include "variance/self_normalizer.hpp"

namespace structbreak {

Law distributions::self_normalized(const Simulation& simulation) {
  static constexpr Index kSteps = 2000;
  constexpr Index kReplications = 20'000;
  const auto make_sampler = []() -> Sampler {
    return [noise = Vector(kSteps), path = Vector()](RandomStream& stream) mutable {
      stream.fill_normal(noise.data(), noise.size());
      self_normalized_path(noise, path);
      return path.maxCoeff();
    };
  };
  return cached_simulated_law(cache_key("self-normalized"), Tail::kUpper, kReplications, simulation,
                              make_sampler);
}

}  // namespace structbreak
