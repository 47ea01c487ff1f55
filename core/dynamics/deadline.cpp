#include "dynamics/deadline.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>

namespace riposte::detail {

void sleepFor(double seconds, const std::stop_token& stop) {
    // Any longer would overflow the clock.
    constexpr double longest = 1e9;
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(
        lock, stop, std::chrono::duration<double>(std::clamp(seconds, 0.0, longest)),
        [] { return false; });
}

Deadline::Deadline(double seconds, std::stop_token cancel)
    : seconds_(seconds), cancel_(std::move(cancel)), timer_([this](const std::stop_token& done) {
          constexpr double grace = 0.5;
          const auto end = [this] { ended_.request_stop(); };
          const std::stop_callback whenCancelled(cancel_, end), whenDone(done, end);
          sleepFor(secondsLeft(), ended());
          end();
          sleepFor(grace, done);
          closed_.request_stop();
      }) {}

double Deadline::secondsLeft() const {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
    return seconds_ - spent.count();
}

} // namespace riposte::detail
