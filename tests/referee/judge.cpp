#include "referee/judge.h"

#include <riposte/analysis/measure.h>

#include <cmath>
#include <sstream>

namespace riposte::referee {
namespace {

constexpr double ulp = 0x1p-52;
/// Positions along a range that no simple fraction shares.
constexpr std::array oddShares{0.13819660112501051, 0.41421356237309503, 0.86602540378443860};

Rational shareOf(const Rational& lo, const Rational& hi, double share) {
    return lo + (hi - lo) * share;
}

Measure payoffAsMeasure(const Payoff& payoff) {
    Measure measure;
    for (const Case& each : payoff.cases) {
        MeasureCase& result =
            measure.cases.emplace_back(MeasureCase{{}, each.terms, payoff.shared});
        for (const Comparison& c : each.when)
            result.when.push_back(
                {{.rho = c.own, .rhoOther = c.other, .phi = c.constant}, c.relation});
    }
    return measure;
}

class Judge {
public:
    Judge(const ExactPlayer& player, const Oracle& oracle, const Submission& submission,
          const Yardstick& yardstick, const Leniency& leniency, Findings& findings)
        : player_(player), oracle_(oracle), s_(submission), units_(submission.units),
          leniency_(leniency), findings_(findings), scale_(yardstick),
          factor_(units_.factor.get_d()),
          size_(4 + units_.shift.get_d()), blur_{4 * scale_.typeRounding,
                                                 scale_.actionRounding + 16 * ulp * size_} {
        for (std::size_t bin = 0; bin < player.masses.size(); ++bin)
            if (player.masses[bin] > 0)
                support_.insert(support_.end(), {player.edges[bin], player.edges[bin + 1]});
        const bool products = s_.game.player(s_.seat).payoff.shared != QuadraticTerms{};
        noise_ = 1e-11 + 256 * ulp * size_ * (products ? size_ : 1);
        drift_ = 16 * ulp * size_ + leniency.actions;
        blur_.reach = blur_.actions + 8 * leniency.ignored;

        allowance_ = noise_ + drift_ * oracle.steepness();
    }

    void run() {
        checkPayoffs();
        const Regret regret = s_.payoff.regret(strategyOf(s_.strategies, s_.seat));
        const ExactRegret exact = oracle_.regret(player_.strategy);
        const double ownAllowance = allowance_ + straddling(player_.strategy);
        near("expected payoff", regret.payoff, exact.payoff, ownAllowance);
        if (s_.seat == 0 && !s_.mixed && !leniency_.borderline)
            near("measure",
                 average(s_.game, s_.strategies, payoffAsMeasure(s_.game.player(0).payoff)),
                 exact.payoff, ownAllowance);
        if (checkUnbounded()) {
            require(std::isinf(regret.worst) && std::isinf(regret.exAnte),
                    "finite regret when unbounded");
            return;
        }
        // The solver may leave out ranges of types or actions that are as narrow as rounding.
        const Rational least =
            leniency_.nudged ? std::min(exact.worst, oracle_.regret(player_.strategy, blur_).worst)
                             : exact.worst;
        near("worst regret", regret.worst,
             std::clamp<Rational>(units_.payoffIn(regret.worst), least, exact.worst), ownAllowance);
        near("ex-ante regret", regret.exAnte, exact.exAnte, ownAllowance);
        for (const double share : oddShares) {
            const Rational type = shareOf(support_.front(), support_.back(), share);
            near("best value", s_.payoff.best(units_.out(type)), oracle_.best(type), allowance_);
        }
        if (checkShape()) {
            checkResponse();
            checkTieRule(exact);
        }
    }

private:
    bool require(bool condition, const std::string& fault) {
        if (!condition)
            findings_.mismatches.push_back(fault + " (seat " + std::to_string(s_.seat) +
                                           units_.name + ")");
        return condition;
    }

    void near(const char* what, double value, const Rational& exact, double allowance) {
        if (std::abs(value / factor_ - exact.get_d()) <= allowance)
            return;
        std::ostringstream text;
        text.precision(15);
        text << what << ": " << value / factor_ << " for " << exact.get_d() << ", allowing "
             << allowance;
        require(false, text.str());
    }

    /// Where a nearly flat piece crosses a jump, a drift in action moves many types across it.
    [[nodiscard]] double straddling(const ExactStrategy& strategy) const {
        constexpr double largestJump = 16;
        double share = 0;
        for (const ExactPiece& piece : strategy)
            if (piece.slope != 0 && leniency_.nudged)
                share += (drift_ + blur_.actions.get_d()) /
                         std::abs(Rational(piece.slope * (piece.to - piece.from)).get_d());
        return largestJump * share;
    }

    /// Far from a steep stretch the allowance is tight again, so a spoilt running sum shows.
    void checkPayoffs() {
        const std::vector<Rational>& points = oracle_.breakpoints();
        const Rational type = shareOf(support_.front(), support_.back(), oddShares[1]);
        const std::size_t stride = 1 + points.size() / 4;
        std::vector<Rational> actions;
        for (std::size_t i = (points.size() - 1) % stride; i < points.size(); i += stride) {
            if (!leniency_.borderline)
                actions.push_back(points[i]);
            if (i > 0 && points[i] - points[i - 1] > 4 * blur_.actions)
                actions.emplace_back((points[i - 1] + 2 * points[i]) / 3);
        }
        for (const Rational& action : actions)
            near("payoff of an action", s_.payoff.at(units_.out(type), units_.out(action)),
                 oracle_.payoffOf(action).at(type),
                 (noise_ + drift_ * oracle_.steepness(action.get_d(), 2 * drift_)) *
                     std::max(1.0, std::abs(action.get_d())));
    }

    bool checkUnbounded() {
        const double slack = leniency_.nudged ? noise_ : 0;
        Rational fastest = -1;
        for (const int direction : {-1, 1})
            for (const Rational& type : {support_.front(), support_.back()})
                fastest = std::max(fastest, oracle_.escape(direction, type));
        if (!s_.response.unbounded) {
            require(fastest <= slack, "an unbounded payoff was missed");
            return false;
        }
        findings_.features.insert("unbounded");
        const auto [types, side] = *s_.response.unbounded;
        const auto escape = [&, direction = side == Side::Above ? 1 : -1](const Rational& type) {
            return oracle_.escape(direction, type);
        };
        require(escape(units_.in(types.middle())) > -slack, "a bounded payoff is called unbounded");
        for (const auto& [end, outer] :
             {std::pair{types.lo, support_.front()}, {types.hi, support_.back()}})
            require(abs(escape(units_.in(end))) <= noise_ ||
                        (escape(outer) > 0 && abs(units_.in(end)-outer) <= blur_.types),
                    "the wrong types are called unbounded");
        return true;
    }

    [[nodiscard]] bool keptCurrent() const {
        return s_.response.strategy == strategyOf(s_.strategies, s_.seat);
    }

    bool checkShape() {
        const Player& player = s_.game.player(s_.seat);
        const std::vector<Piece>& pieces = s_.response.strategy.pieces;
        if (!require(!pieces.empty() && s_.response.strategy.types() == player.prior.types(),
                     "the response does not cover the types"))
            return false;
        const Interval used = s_.response.strategy.actions();
        const double slack =
            (2 * scale_.actionRounding + 8 * scale_.typeRounding + 64 * ulp * size_) * factor_;
        if (!require(used.lo >= player.actions.lo - slack && used.hi <= player.actions.hi + slack,
                     "the response is out of bounds"))
            return false;
        if (keptCurrent())
            return true;
        const double sliver = leniency_.nudged ? scale_.typeRounding / 2 : 1e-7 * factor_;
        // At 1000, rounding the game's own numbers can bend a line by 1e-11.
        const double same = leniency_.nudged || units_.shift != 0
                                ? scale_.actionRounding / 16
                                : 1e-10 * factor_ * std::min(1.0, scale_.actions);
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            const Piece& p = pieces[i];
            require(p.to - p.from > sliver, "a sliver");
            if (i == 0)
                continue;
            const Piece& before = pieces[i - 1];
            require(before.to == p.from, "a gap between pieces");
            require(std::abs(p.at(p.to) - before.at(p.to)) > same ||
                        std::abs(p.at(before.from) - before.at(before.from)) > same,
                    "collinear neighbours");
        }
        return true;
    }

    /// A type that is said to have no best action has none, and plays a small step from the limit.
    void checkUnattained(const Unattained& range) {
        findings_.features.insert("not attained");
        const int side = range.side == Side::Above ? 1 : -1;
        const Rational limit = units_.in(range.limit);
        const Rational action = units_.in(s_.response.strategy.at(range.types.middle()));
        const Rational step = side * (action - limit);
        // The scale rests on a guess at where play is, which the solver may make otherwise.
        constexpr double promisedStep = 1e-9, otherGuess = 4;
        require(step > 0 && step <= otherGuess * promisedStep * scale_.actions + 32 * blur_.actions,
                "the step is of the wrong size");
        for (const Rational& point : oracle_.breakpoints())
            if (const Rational ahead = side * (point - limit);
                ahead > blur_.actions && ahead <= step)
                require(oracle_.regret({{units_.in(range.types.lo), units_.in(range.types.hi), 0,
                                         action}},
                                       blur_)
                                .worst <= allowance_ + 1e-7,
                        "the step passes a jump");
        const auto attained = [&](double share) {
            const Rational type =
                shareOf(units_.in(range.types.lo), units_.in(range.types.hi), share);
            return oracle_.escape(-1, type) <= 0 && oracle_.escape(1, type) <= 0 &&
                   oracle_.best(type, true) == oracle_.best(type);
        };
        if (leniency_.actions < 16 * ulp && range.types.width() > 1e-7 * factor_)
            require(!std::all_of(oddShares.begin(), oddShares.end(), attained),
                    "a best action is said not to exist");
    }

    /// No action beats the response, once each "just above" is read as its limit.
    void checkResponse() {
        std::set<double> cuts;
        for (const Piece& piece : s_.response.strategy.pieces)
            cuts.insert(piece.to);
        for (const Unattained& range : s_.response.unattained) {
            checkUnattained(range);
            cuts.insert({range.types.lo, range.types.hi});
        }
        ExactStrategy response;
        auto piece = s_.response.strategy.pieces.begin();
        double from = piece->from;
        for (const double to : cuts) {
            piece += to > piece->to ? 1 : 0;
            if (to > from)
                response.push_back(
                    toRationals({{{from, to, piece->slope, piece->intercept}}}, units_)[0]);
            for (const Unattained& range : s_.response.unattained)
                if (range.types.lo <= from && from < to && to <= range.types.hi)
                    response.back() = {units_.in(from), units_.in(to), 0, units_.in(range.limit),
                                       range.side == Side::Above ? 1 : -1};
            from = to;
        }
        near("the response's regret", 0, oracle_.regret(response, blur_).worst, allowance_);
        if (s_.response.attained())
            near("the response's own reported regret", s_.payoff.regret(s_.response.strategy).worst,
                 0, allowance_ + straddling(response));
        if (response.size() > 2)
            findings_.features.insert("three or more pieces");
    }

    void checkTieRule(const ExactRegret& current) {
        if (leniency_.nudged)
            return;
        const Rational& lo = player_.edges.front();
        const Rational& hi = player_.edges.back();
        const ExactStrategy truthful{{lo, hi, 1, 0}};
        const bool feasible = (!player_.lowest || lo >= *player_.lowest) &&
                              (!player_.highest || hi <= *player_.highest);
        if (current.worst == 0) {
            findings_.features.insert("current strategy is best");
            require(keptCurrent(), "a best strategy was not kept");
        } else if (feasible && oracle_.regret(truthful).worst == 0) {
            findings_.features.insert("a = t is best");
            require(s_.response.strategy == Strategy::linear(s_.response.strategy.types(), 1, 0),
                    "a = t was not preferred");
        }
    }

    const ExactPlayer& player_;
    const Oracle& oracle_;
    const Submission& s_;
    const Units& units_;
    Leniency leniency_;
    Findings& findings_;
    Yardstick scale_;
    double factor_;
    /// The size of types and actions in doubles, before the factor.
    double size_;
    Blur blur_;
    std::vector<Rational> support_;
    /// The error allowed in a payoff, in an action, and in a payoff through both.
    double noise_ = 0;
    double drift_ = 0;
    double allowance_ = 0;
};

} // namespace

void judge(const ExactPlayer& player, const Oracle& oracle, const Submission& submission,
           const Yardstick& yardstick, const Leniency& leniency, Findings& findings) {
    Judge(player, oracle, submission, yardstick, leniency, findings).run();
}

void compareUnits(const Submission& original, const Submission& other, Findings& findings) {
    const Strategy& first = original.response.strategy;
    const Strategy& second = other.response.strategy;
    const Units& units = other.units;
    bool same = original.response.attained() == other.response.attained() &&
                first.pieces.empty() == second.pieces.empty();
    const auto compareOn = [&](const Rational& from, const Rational& to) {
        for (const double share : oddShares) {
            const Rational type = shareOf(from, to, share);
            same =
                same && abs(units.in(second.at(units.out(type))) - first.at(type.get_d())) < 1e-7;
        }
    };
    for (const Piece& piece : first.pieces)
        compareOn(piece.from, piece.to);
    for (const Piece& piece : second.pieces)
        compareOn(units.in(piece.from), units.in(piece.to));
    if (!same)
        findings.mismatches.push_back("another response (seat " + std::to_string(other.seat) +
                                      units.name + ")");
}

} // namespace riposte::referee
