#include "terminal.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <csignal>
#include <iostream>

#if __has_include(<unistd.h>)
#include <unistd.h>
#else
#include <io.h>
#endif

namespace riposte::cli {
namespace {

using namespace std::chrono_literals;

std::atomic<bool> signalled = false;

std::string printable(std::string_view text) {
    std::string shown(text);
    std::replace_if(
        shown.begin(), shown.end(),
        [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7F; }, ' ');
    return shown;
}

/// In characters, not bytes of UTF-8.
std::size_t widthOf(std::string_view text) {
    return static_cast<std::size_t>(std::count_if(
        text.begin(), text.end(), [](unsigned char c) { return (c & 0xC0U) != 0x80; }));
}

} // namespace

void print(std::string_view text) {
    std::cout << printable(text) << '\n';
}

void printError(std::string_view text) {
    std::cerr << printable(text) << '\n';
}

void printWrapped(std::string_view text) {
    constexpr std::size_t width = 96;
    while (!text.empty()) {
        const std::size_t end = text.size() <= width ? text.size() : text.rfind(' ', width);
        print(text.substr(0, end));
        text.remove_prefix(end < text.size() ? end + 1 : text.size());
    }
}

void printTable(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i + 1 < row.size(); ++i)
            widths[i] = std::max(widths[i], widthOf(row[i]));
    }
    for (const std::vector<std::string>& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i)
            line.append("  ").append(row[i]).append(
                i + 1 < row.size() ? widths[i] - widthOf(row[i]) : 0, ' ');
        print(line);
    }
}

ProgressLine::ProgressLine() : onTerminal_(isatty(2) != 0) {}

ProgressLine::~ProgressLine() {
    if (width_ > 0)
        std::cerr << '\r' << std::string(width_ + sizeof("^C"), ' ') << '\r';
}

void ProgressLine::show(const std::string& text) {
    const auto now = std::chrono::steady_clock::now();
    if (!onTerminal_ || now - shown_ < 100ms)
        return;
    shown_ = now;
    width_ = std::max(width_, widthOf(text));
    std::cerr << "\r" + text + std::string(width_ - widthOf(text), ' ');
}

// A signal handler may not set a stop token, so a thread passes the signal on.
Interrupt::Interrupt()
    : watcher_([this](const std::stop_token& done) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any timer;
          while (!signalled && !done.stop_requested())
              timer.wait_for(lock, done, 10ms, [] { return false; });
          if (signalled)
              source_.request_stop();
          // Some programs deliver one interrupt twice, to the process and to its group.
          timer.wait_for(lock, done, 1s, [] { return false; });
          if (!done.stop_requested())
              std::signal(SIGINT, SIG_DFL);
      }) {
    std::signal(SIGINT, [](int) { signalled = true; });
}

Interrupt::~Interrupt() {
    if (!signalled)
        std::signal(SIGINT, SIG_DFL);
}

} // namespace riposte::cli
