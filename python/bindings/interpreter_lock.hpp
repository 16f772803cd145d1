#pragma once
// Lets go of the GIL for a call, in a way that survives the interpreter's exit.
#include <Python.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>

/// At exit Python ends any other thread that asks for the GIL by unwinding its stack, which C++
/// answers with an abort. Such a thread stops its work and sleeps instead.
class InterpreterLock {
 public:
  InterpreterLock() : state_((++calls_, PyEval_SaveThread())) {}
  InterpreterLock(const InterpreterLock&) = delete;
  InterpreterLock& operator=(const InterpreterLock&) = delete;
  ~InterpreterLock() {
    --calls_;
    acquire();
  }

  /// Runs `work` with the GIL. False if the interpreter is going, so that the call should stop.
  template <class Work>
  bool with(Work work) {
    if (was_running_ && Py_IsInitialized() == 0) return false;
    acquire();
    try {
      work();
    } catch (const std::exception&) {
      state_ = PyEval_SaveThread();
      throw;
    } catch (...) {
      sleep_for_good();
    }
    state_ = PyEval_SaveThread();
    return true;
  }

  /// The core's static objects must outlast its calls, which stop when they next poll.
  static void wait_for_calls() {
    for (int tick = 0; tick < 200 && calls_ > 0; ++tick) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }

 private:
  void acquire() {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      sleep_for_good();
    }
  }

  [[noreturn]] static void sleep_for_good() {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }

  static inline std::atomic<int> calls_{0};
  bool was_running_ = Py_IsInitialized() != 0;
  PyThreadState* state_;
};
