#pragma once

#include <chrono>
#include <string>
#include <thread>
#include <vector>

namespace riposte::cli {

/// Prints a line or several, without any control characters that a game's text may hold.
void print(std::string_view text = {});
void printError(std::string_view text);

/// Prints a paragraph, broken at spaces to fit a terminal.
void printWrapped(std::string_view text);

/// Prints rows as indented columns.
void printTable(const std::vector<std::vector<std::string>>& rows);

/// One line of standard error that is rewritten in place, on a terminal only.
class ProgressLine {
public:
    ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void show(const std::string& text);

private:
    bool onTerminal_;
    std::size_t width_ = 0;
    std::chrono::steady_clock::time_point shown_ = std::chrono::steady_clock::now();
};

/// While it lives, Ctrl-C sets its token. A later Ctrl-C ends the program as usual.
class Interrupt {
public:
    Interrupt();
    Interrupt(const Interrupt&) = delete;
    Interrupt& operator=(const Interrupt&) = delete;
    ~Interrupt();

    [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

private:
    std::stop_source source_;
    std::jthread watcher_;
};

} // namespace riposte::cli
