#include "events/candidate_lengths.hpp"

namespace structbreak {

// A filtered regressor is a few values, and then a + b j + c theta^j, with b or c zero.
Vector candidate_lengths(EventKind kind, const NoiseFilter& filter, const Vector& weights) {
  const Index nobs = weights.size();
  const Index head = filter.head();
  const Index lead = head + 1;
  Vector padded = Onset{kind, head}.column(head + lead + 2);
  filter.apply(padded);
  const Vector response = padded.tail(lead + 2);
  const double theta = filter.smoothing;
  const double step = response[lead + 1] - response[lead];
  const double b = theta > 0 ? 0 : step;
  const double c = theta > 0 ? step / (theta - 1) : 0;
  const double a = response[lead] - c;

  const Vector mass = weights.array().square();
  Vector lengths = Vector::Zero(nobs);
  std::array<double, 3> powers{};
  std::array<double, 2> fading{};
  for (Index t = nobs - 1; t >= lead; --t) {
    powers[2] += 2 * powers[1] + powers[0];
    powers[1] += powers[0];
    powers[0] += mass[t];
    fading = {mass[t] + theta * fading[0], mass[t] + square(theta) * fading[1]};
    lengths[t - lead] = a * (a * powers[0] + 2 * b * powers[1] + 2 * c * fading[0]) +
                        square(b) * powers[2] + square(c) * fading[1];
  }
  for (Index j = 0; j < lead; ++j)
    lengths.head(nobs - j) += square(response[j]) * mass.tail(nobs - j);

  for (Index start = 0; start < head; ++start) {
    Vector early = Onset{kind, start}.column(head);
    filter.apply(early);
    for (Index t = start; t < head; ++t) {
      lengths[start] += mass[t] * (square(early[t]) - square(response[t - start]));
    }
  }
  return lengths;
}

}  // namespace structbreak
