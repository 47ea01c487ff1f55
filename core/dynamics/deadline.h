#pragma once

#include <chrono>
#include <stop_token>
#include <thread>

namespace riposte::detail {

/// A time limit and a caller's stop token, as two tokens. The first ends the work. The second is
/// set half a second later, and ends the measuring and describing of what that work found.
class Deadline {
public:
    Deadline(double seconds, std::stop_token cancel);

    [[nodiscard]] std::stop_token ended() const { return ended_.get_token(); }
    [[nodiscard]] std::stop_token closed() const { return closed_.get_token(); }
    /// Whether the caller has asked to stop.
    [[nodiscard]] bool cancelled() const { return cancel_.stop_requested(); }
    [[nodiscard]] double secondsLeft() const;

private:
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    double seconds_;
    std::stop_token cancel_;
    std::stop_source ended_;
    std::stop_source closed_;
    std::jthread timer_;
};

/// Returns after so many seconds, or once `stop` is set.
void sleepFor(double seconds, const std::stop_token& stop);

} // namespace riposte::detail
