#include "numeric/linear_algebra.hpp"

#include <Eigen/Eigenvalues>
#include <future>
#include <thread>

#include "numeric/interruption.hpp"

namespace structbreak {

Eigen::VectorXd symmetric_eigenvalues(const Eigen::MatrixXd& matrix) {
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrix, Eigen::EigenvaluesOnly)
      .eigenvalues();
}

Eigensystem symmetric_eigensystem(const Eigen::MatrixXd& matrix) {
  constexpr Index kLargestQuick = 400;
  std::packaged_task<Eigensystem()> solve([matrix] {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
    return Eigensystem{solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
  });
  std::future<Eigensystem> solved = solve.get_future();
  if (matrix.rows() <= kLargestQuick || Interruption::of_this_thread() == nullptr) {
    solve();
    return solved.get();
  }
  // Eigen's solver cannot be stopped. It works on a copy, so an interrupted call can leave it.
  std::thread(std::move(solve)).detach();
  while (solved.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout)
    poll_interruption();
  return solved.get();
}

}  // namespace structbreak
