#pragma once

#include "json.h"
#include "request.h"

#include <riposte/io/compile.h>
#include <riposte/io/verdict.h>

#include <chrono>

namespace riposte::cli {

/// The requested game, with the values of --set in place of its own. Throws InputError.
GameSpec requestedSpec(const Request& request);

/// The requested game, and the parts of the output that the commands share. A Candidate stands for
/// any profile with its measures.
class Report {
public:
    explicit Report(const Request& request);

    [[nodiscard]] const GameSpec& spec() const { return spec_; }
    [[nodiscard]] const PreparedGame& game() const { return game_; }
    [[nodiscard]] const Engine& engine() const { return game_.engine; }
    [[nodiscard]] const Strategies& seeds() const { return game_.seeds; }

    /// The profile with its own measures, whose errors are those of integration alone.
    [[nodiscard]] Candidate measured(const Profile& profile) const;

    /// Prints an object of the title, the parameters, the notes and `members`.
    void printJson(const std::function<void(Json&)>& members) const;
    static void addVerdict(Json& json, const Verdict& verdict);
    /// The member "profile" and, if it was asked for, "by_type".
    void addResult(Json& json, const Candidate& result) const;

    /// The title, the parameters and the notes.
    void printHeading() const;
    /// As a formula if one is given, else by its pieces if they are few, else as a short table.
    void printStrategy(const Strategy& strategy, std::size_t seat, std::size_t count,
                       const StrategyFormula* formula = nullptr) const;
    /// Strategies, ε, payoffs and measures.
    void printProfile(const std::string& caption, const Candidate& result) const;
    /// The types for whom a whole range of actions is best.
    /// It is left out past the time limit of a search that began at `started`.
    void printIndifference(const Profile& profile,
                           std::chrono::steady_clock::time_point started) const;
    /// Nothing, unless it was asked for.
    void printByType(const Profile& profile) const;
    static void printVerdict(const Verdict& verdict);

    /// For a command that was interrupted with nothing to show.
    [[nodiscard]] ExitStatus cancelled() const;

private:
    const Request& request_;
    GameSpec spec_;
    PreparedGame game_;
};

/// "Note: ..." or "Warning: ...".
std::string noteText(const Note& note);

} // namespace riposte::cli
