#pragma once

#include "json.h"
#include "request.h"

#include <riposte/io/compile.h>
#include <riposte/io/verdict.h>

namespace riposte::cli {

/// The requested game, with the values of --set in place of its own. Throws InputError.
GameSpec requestedSpec(const Request& request);

/// The requested game, and the parts of the output that the commands share.
class Report {
public:
    explicit Report(const Request& request);

    [[nodiscard]] const GameSpec& spec() const { return spec_; }
    [[nodiscard]] const CompiledGame& compiled() const { return compiled_; }
    [[nodiscard]] const Game& game() const { return compiled_.game; }
    [[nodiscard]] const Strategies& seeds() const { return compiled_.seeds; }

    /// Prints an object of the title, the parameters, the notes and `members`.
    void printJson(const std::function<void(Json&)>& members) const;
    /// These three add members to the object that is open.
    static void addVerdict(Json& json, const Verdict& verdict);
    void addStrategy(Json& json, const Strategy& strategy, std::size_t seat,
                     std::size_t count) const;
    void addProfile(Json& json, const Profile& profile, std::span<const double> measures) const;
    /// A whole profile with its measures, and with `method` if that is not empty.
    void writeProfile(Json& json, const Profile& profile, const std::string& method = {}) const;
    /// The member "profile" and, if it was asked for, "by_type".
    void addResult(Json& json, const Profile& profile) const;

    /// The title, the parameters and the notes.
    void printHeading() const;
    void printStrategy(const Strategy& strategy, std::size_t seat, std::size_t count) const;
    /// Strategies, ε, payoffs and measures.
    void printProfile(const std::string& caption, const Profile& profile) const;
    /// Nothing, unless it was asked for.
    void printByType(const Profile& profile) const;
    static void printVerdict(const Verdict& verdict);

    /// For a command that was interrupted with nothing to show.
    [[nodiscard]] ExitStatus cancelled() const;

private:
    struct TypePayoff {
        double type = 0;
        double action = 0;
        double payoff = 0;
        double regret = 0;
    };
    [[nodiscard]] std::vector<TypePayoff> byType(const Profile& profile, std::size_t seat) const;

    const Request& request_;
    GameSpec spec_;
    CompiledGame compiled_;
};

} // namespace riposte::cli
