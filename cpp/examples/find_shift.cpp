// Tests a series for a shift in its mean, and dates the shift.
#include <iostream>
#include <random>
#include <structbreak/structbreak.hpp>

namespace sb = structbreak;

int main() {
  // Noise about a mean that rises from 10 to 12 after 60 observations.
  std::mt19937 engine(1);
  std::uniform_real_distribution<double> noise(-1.0, 1.0);
  sb::Vector y(100);
  for (sb::Index t = 0; t < y.size(); ++t) y[t] = (t < 60 ? 10.0 : 12.0) + noise(engine);

  sb::MeanShiftOptions options;
  options.statistic = sb::ShiftStatistic::kSup;
  try {
    const sb::MeanShiftResult result = sb::mean_shift(y, options);
    std::cout << "observations before the break: " << result.break_index << '\n'
              << "statistic: " << result.statistic << '\n'
              << "p-value: " << result.significance->pvalue << '\n';
  } catch (const sb::InputError& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
