#include "referee/wider/grammar/judge.h"

#include "referee/wider/grammar/means.h"
#include "referee/wider/grammar/regret.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <memory>
#include <sstream>

namespace riposte::referee::grammar {
namespace {

/// Of the stakes. The product's target is 1e-6 of its own scale, which may differ from them.
constexpr double loosestEpsilon = 1e-4;
/// Where every type mixes, no action in play changes a payoff.
constexpr double leastStakes = 0.1;
/// Of 1 plus a mean: the least error that the referee admits to.
constexpr double leastError = 1e-9;

std::string shown(double number, int digits = 3) {
    std::ostringstream text;
    text << std::setprecision(digits) << number;
    return text.str();
}

/// The strategies under one rule of integration.
struct Reckoning {
    Reckoning(const Game& game, const std::vector<Lines>& strategies, bool fine)
        : play(game, strategies, fine), rivals(rivalsOf(play)), means(meansOf(play, rivals)),
          truths(trueMeansOf(play, strategies)) {}

    Play play;
    std::vector<Rivals> rivals;
    Means means;
    Means truths;
};

class Judge {
public:
    Judge(Game game, Answer answer) : game_(std::move(game)), answer_(std::move(answer)) {}

    Verdict run() && {
        for (std::size_t role = 0; role < game_.roles.size(); ++role)
            checkActions(role);
        if (!verdict_.faults.empty())
            return std::move(verdict_);
        checkRegrets();
        if (verdict_.has(Fault::Kind::Closed))
            return std::move(verdict_);
        for (std::size_t role = 0; role < answer_.payoffs.size(); ++role)
            checkMean(Fault::Kind::Payoff, role, "payoff " + std::to_string(role + 1),
                      game_.units.payoffs);
        for (std::size_t i = 0; i < answer_.measures.size(); ++i)
            checkMean(Fault::Kind::Measure, i, nameOf(game_.measures[i]),
                      game_.units.of(game_.measures[i]));
        return std::move(verdict_);
    }

private:
    const Reckoning& reckoning(bool fine) {
        std::unique_ptr<Reckoning>& kept = fine ? fine_ : coarse_;
        if (!kept)
            kept = std::make_unique<Reckoning>(game_, answer_.strategies, fine);
        return *kept;
    }

    void add(Fault::Kind kind, const std::string& text) {
        static const std::array words{"illegal", "closed",  "gain", "tolerance",
                                      "payoff",  "measure", "truth"};
        verdict_.faults.push_back({kind, words.at(static_cast<std::size_t>(kind)) + (": " + text)});
    }

    /// Also moves each action that is within rounding of a listed one onto it.
    void checkActions(std::size_t role) {
        const Part& part = game_.roles[role];
        Lines& lines = answer_.strategies[role];
        const std::string who = "role " + std::to_string(role + 1);
        double uncovered = 0;
        for (const Scenario& scenario : game_.scenarios())
            uncovered += scenario.chance * (1 - scenario.types[role].cdf(lines.back().to) +
                                            scenario.types[role].cdf(lines.front().from));
        if (uncovered > 1e-6)
            return add(Fault::Kind::Illegal, who + " has no action for " + shown(uncovered));
        for (wider::Line& line : lines)
            for (const double position : {line.from, line.to}) {
                const double action = line.at(position);
                const double rounding = 1e-11 * (1 + std::abs(action) + std::abs(line.intercept));
                const auto listed =
                    std::lower_bound(part.actions.begin(), part.actions.end(), action - rounding);
                const bool onList =
                    listed != part.actions.end() && *listed <= action + rounding && line.slope == 0;
                if (onList)
                    line.intercept = *listed;
                else if (!part.actions.empty() ||
                         !(action >= part.lowest - rounding && action <= part.highest + rounding))
                    return add(Fault::Kind::Illegal,
                               who + " plays " + shown(action * game_.units.actions, 12));
            }
    }

    void checkRegrets() {
        const Reckoning& coarse = reckoning(false);
        const Units& units = game_.units;
        const auto [epsilon, error] = answer_.epsilon;
        for (std::size_t role = 0; role < game_.roles.size(); ++role) {
            auto [worst, stakes] = search(coarse.play, coarse.rivals, answer_.strategies, role);
            if (worst.gain > epsilon + error) {
                const double again = gainOf(reckoning(true).play, reckoning(true).rivals,
                                            answer_.strategies[role], worst);
                if (again != worst.gain)
                    worst.gain = std::min(again, worst.gain) - std::abs(again - worst.gain);
            }
            verdict_.gain = std::max(verdict_.gain, worst.gain);
            verdict_.stakes = std::max(verdict_.stakes, stakes);
            if (!(worst.gain > epsilon + error))
                continue;
            const double type = coarse.play.scenarios()[0].types[role].typeAt(worst.position);
            const std::string who = "role " + std::to_string(role + 1) + " type " +
                                    shown(type * units.types, 10) + " plays " +
                                    shown(worst.played * units.actions, 10);
            if (std::isinf(worst.gain))
                add(Fault::Kind::Closed, who);
            else
                add(Fault::Kind::Gain, who + " and gains " + shown(worst.gain * units.payoffs) +
                                           " by " + shown(worst.better * units.actions, 10));
        }
        if (!(epsilon <= loosestEpsilon * std::max(verdict_.stakes, leastStakes)))
            add(Fault::Kind::Tolerance,
                "the stakes are only " + shown(verdict_.stakes * units.payoffs));
    }

    void checkMean(Fault::Kind kind, std::size_t i, const std::string& name, double unit) {
        const bool payoff = kind == Fault::Kind::Payoff;
        const Stated stated = (payoff ? answer_.payoffs : answer_.measures)[i];
        for (const bool truth : {false, true}) {
            const auto mean = [&](bool fine) {
                const Means& means = truth ? reckoning(fine).truths : reckoning(fine).means;
                return (payoff ? means.payoffs : means.measures)[i];
            };
            const auto within = [&](double value, double error) {
                return std::abs(stated.value - value) <=
                       stated.error + error + leastError * (1 + std::abs(value));
            };
            if (std::isnan(mean(false)) || within(mean(false), 0) || std::isnan(mean(true)) ||
                within(mean(true), 2 * std::abs(mean(true) - mean(false))))
                continue;
            // What theory gives for an equilibrium says nothing more of a profile that is none.
            if (!truth || !verdict_.has(Fault::Kind::Gain))
                add(truth ? Fault::Kind::Truth : kind,
                    name + " is " + shown(mean(true) * unit, 11) + ", not " +
                        shown(stated.value * unit, 11) + " +- " + shown(stated.error * unit, 2));
            return;
        }
    }

    Game game_;
    Answer answer_;
    std::unique_ptr<Reckoning> coarse_;
    std::unique_ptr<Reckoning> fine_;
    Verdict verdict_;
};

} // namespace

bool Verdict::has(Fault::Kind kind) const {
    return std::any_of(faults.begin(), faults.end(),
                       [kind](const Fault& fault) { return fault.kind == kind; });
}

std::string Verdict::text() const {
    std::string line;
    for (const Fault& fault : faults)
        line += (line.empty() ? "" : "; ") + fault.text;
    return line;
}

Verdict judge(Game game, Answer answer) {
    if (answer.strategies.size() > game.roles.size()) {
        game.roles[0].count = 1;
        game.roles.push_back(game.roles[0]);
    }
    return Judge(std::move(game), std::move(answer)).run();
}

} // namespace riposte::referee::grammar
