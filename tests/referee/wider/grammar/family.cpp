#include "referee/wider/dice.h"
#include "referee/wider/grammar/game.h"

#include <algorithm>

namespace riposte::referee::grammar {
namespace {

/// Draws each part of a game on its own, and then rules out only what the product refuses or what
/// leaves a payoff unbounded.
class Maker : wider::Dice {
public:
    using Dice::Dice;

    Game make() && {
        const int players = 2 + pick({50, 27, 13, 10});
        const int roles = std::min(1 + pick({58, 34, 8}), players);
        game_.roles.resize(static_cast<std::size_t>(roles));
        for (int extra = roles; extra < players; ++extra)
            ++game_.roles[static_cast<std::size_t>(between(0, roles - 1))].count;

        chance(36) ? drawRule() : drawBenefit();
        drawPlace();
        drawCosts();
        drawPriors();
        drawInformation();
        drawActions();
        if (game_.benefit == Benefit::Matrix)
            drawMatrices();
        drawUnits();
        drawMeasures();
        return std::move(game_);
    }

private:
    [[nodiscard]] bool benefitIn(std::initializer_list<Benefit> benefits) const {
        return std::find(benefits.begin(), benefits.end(), game_.benefit) != benefits.end();
    }
    /// Whether the benefit alone falls without end for large actions.
    [[nodiscard]] bool peaked() const {
        return benefitIn({Benefit::Cournot, Benefit::Bertrand, Benefit::Loss});
    }
    [[nodiscard]] bool winnerPays() const {
        return game_.rule != Rule::None && game_.rule != Rule::AllPay;
    }
    [[nodiscard]] bool scalesCost() const {
        return game_.place == Place::Factor || game_.place == Place::Divisor;
    }

    void drawRule() {
        game_.rule = static_cast<Rule>(1 + pick({30, 22, 30, 18}));
        if (chance(15))
            game_.benefit = static_cast<Benefit>(between(1, 3));
        game_.offset = 1;
        const bool tender = game_.rule == Rule::Tender;
        if (game_.players() > 2 && !tender && chance(40))
            game_.secondPrize = oneOf({0.3, 0.5, 1});
        else if (winnerPays() && !tender && chance(25))
            game_.reserve = oneOf({0.5, 0.8, 1});
        game_.demand = tender && chance(35);
        game_.respelt = game_.secondPrize == 0 && chance(35);
        for (Part& role : game_.roles)
            role.level = oneOf({0.1, 0.2, 0.5});
    }

    void drawBenefit() {
        game_.benefit = static_cast<Benefit>(1 + pick({11, 7, 7, 12, 8, 10, 7, 5, 16, 7, 10}));
        if (game_.benefit == Benefit::Matrix && game_.players() > 2)
            game_.benefit = chance(50) ? Benefit::Entry : Benefit::Cournot;
        if (benefitIn({Benefit::Linear, Benefit::Root, Benefit::Log}))
            game_.rivalry = oneOf({-0.1, 0.1, 0.25, 0.5, 1});
        else if (peaked())
            game_.rivalry =
                game_.benefit == Benefit::Cournot ? oneOf({0.5, 1, 1}) : oneOf({0.25, 0.5, 0.75});
        if (game_.benefit == Benefit::Lottery) {
            game_.offset = oneOf({0, 0, 0, 0.1});
            game_.guarded = game_.offset == 0 && chance(40);
        } else {
            game_.offset = 1;
        }
        if (!benefitIn({Benefit::Entry, Benefit::Matrix}) && chance(15))
            game_.spillover = oneOf({-1, 0.5, 1, 10});
        const double level = game_.benefit == Benefit::Loss ? 1 : oneOf({1, 2, 3, 4, 6, 10});
        for (Part& role : game_.roles)
            role.level = level + oneOf({0, 0, 0.5, 1});
    }

    void drawPlace() {
        if (!winnerPays() && game_.benefit != Benefit::Matrix)
            game_.place = static_cast<Place>(pick({37, 25, 16, 22}));
        if (game_.benefit == Benefit::Log && game_.place != Place::Worth && chance(40))
            game_.offset = 0;
    }

    void drawCosts() {
        if (game_.benefit == Benefit::Matrix ||
            (winnerPays() && game_.benefit == Benefit::None && chance(85)) ||
            (peaked() && !scalesCost() && chance(50))) {
            game_.averse = game_.rule == Rule::FirstPrice && game_.secondPrize == 0 && chance(20);
            return;
        }
        // Linear, quadratic or both. A linear benefit needs a convex cost, and so do complements.
        int shape = pick({45, 40, 15});
        if (benefitIn({Benefit::Bertrand, Benefit::Entry}))
            shape = 0;
        else if (shape == 0 && (game_.benefit == Benefit::Linear || game_.rivalry < 0))
            shape = 1;
        for (Part& role : game_.roles) {
            const double size = winnerPays() ? oneOf({0.05, 0.1, 0.25}) : oneOf({0.5, 1, 1, 2});
            role.linear = shape == 1 ? 0 : size;
            role.quadratic = shape == 0 ? 0 : size;
        }
    }

    Law listedPrior() {
        std::vector<double> values, weights;
        int tenths = between(2, 9);
        for (int count = between(2, 4); count > 0; --count) {
            values.push_back(tenths / 10.0);
            weights.push_back(between(1, 4));
            tenths += between(1, 8);
        }
        return Law::listing(values, weights);
    }

    Law boundedPrior() {
        using enum Law::Kind;
        // From zero, ordinary, narrow or wide.
        const int span = pick({scalesCost() ? 10 : 35, 35, 15});
        const double lo = span == 0 ? 0 : span == 1 ? 0.5 : span == 2 ? 0.99 : 0.1;
        const double hi = span == 2 ? 1.01 : span == 3 ? oneOf({3, 10}) : oneOf({1, 1.5, 2});
        const auto at = [&](double share) {
            return std::round(1e4 * (lo + share * (hi - lo))) / 1e4;
        };
        switch (pick({34, 12, 10, 18, 12, 14})) {
        case 0:
            return {Uniform, lo, hi};
        case 1:
            return {Power, lo, hi, oneOf({0.5, 2, 3})};
        case 2:
            return {Sloping, lo, hi, oneOf({-0.5, 1, 3})};
        case 3:
            return {Beta, lo, hi, oneOf({0.5, 1, 2, 2.5, 50}), oneOf({0.7, 1, 2, 5, 50})};
        case 4:
            return {Triangular, lo, hi, at(oneOf({0.2, 0.5, 0.75}))};
        default:
            return {Histogram,
                    lo,
                    hi,
                    0,
                    0,
                    {lo, at(0.25), at(0.6), hi},
                    {oneOf({1, 2, 3}), oneOf({0, 1, 2, 4}), oneOf({1, 2})}};
        }
    }

    Law namedPrior() {
        using enum Law::Kind;
        const double hi = chance(22) ? oneOf({2, 3, 50}) : endless;
        switch (pick({30, 20, 12, 16, 11, 11})) {
        case 0: {
            const bool whole = !scalesCost() && std::isinf(hi) && chance(75);
            return {Normal, whole ? -endless : oneOf({0, 0.25, 0.5}), hi, oneOf({1, 1.5}),
                    oneOf({0.001, 0.01, 0.05, 0.1, 0.3, 0.5, 1})};
        }
        case 1:
            return {Lognormal, 0, hi, oneOf({-0.2, 0, 0.3}), oneOf({0.01, 0.1, 0.25, 0.5, 1})};
        case 2:
            return {Exponential, 0, hi, oneOf({0.5, 1, 2})};
        case 3: {
            const double shape = oneOf({0.8, 2, 2.5, 5, 20, 1000});
            return {Gamma, 0, hi, shape, oneOf({1, 2}) / shape};
        }
        case 4:
            return {Weibull, 0, hi, oneOf({0.8, 1.5, 2, 5, 30}), oneOf({1, 1.5})};
        default: {
            const double scale = oneOf({0.5, 1});
            return {Pareto, scale, hi, oneOf({3, 4, 6, 20}), scale};
        }
        }
    }

    void drawPriors() {
        // Roles mostly have priors of one sort: none, listed, bounded or named.
        int sort = 0;
        for (Part& role : game_.roles) {
            if (&role == &game_.roles.front() || chance(30))
                sort = pick({8, 15, 35, 42});
            role.types = sort == 0   ? Law::listing({oneOf({1, 1, 1.5, 2})}, {1})
                         : sort == 1 ? listedPrior()
                         : sort == 2 ? boundedPrior()
                                     : namedPrior();
            role.spelt = chance(sort == 0 ? 70 : 25);
        }
    }

    void drawInformation() {
        const int sort = pick({67, 12, 10, 11});
        const bool tilts =
            std::all_of(game_.roles.begin(), game_.roles.end(),
                        [](const Part& role) { return tiltOf(role.types).has_value(); });
        if (sort == 3 || (sort == 0 && chance(8))) {
            if (game_.players() == 2 && tilts) {
                game_.signal = Signal::Joint;
                game_.link = oneOf({0.5, 1, 4});
            }
        } else if (sort > 0) {
            drawState(sort == 2);
        }
        bool known = false;
        for (Part& role : game_.roles) {
            known = known || role.types.values.size() == 1;
            const bool named = role.types.kind == Law::Kind::Beta ||
                               (role.types.kind == Law::Kind::Normal && role.types.q >= 0.3);
            if (game_.signal == Signal::None && named && role.types.hi <= 3 && chance(25))
                role.bins = 16 << between(0, 2);
        }
        if (benefitIn({Benefit::Linear, Benefit::Cournot}) && game_.rule == Rule::None && !known &&
            chance(20))
            game_.interdependence = oneOf({0.25, 0.5});
    }

    void drawState(bool continuous) {
        using enum Law::Kind;
        // A uniform signal would put kinks between the nodes of a continuous state.
        do
            game_.signal = static_cast<Signal>(chance(15) ? 1 : 3 + pick({28, 18, 14, 12, 12, 16}));
        while ((continuous && game_.signal == Signal::Uniform) ||
               (scalesCost() && game_.signal == Signal::Normal));
        const bool anySign = game_.signal == Signal::Normal || game_.signal == Signal::Lognormal;
        if (!continuous)
            game_.state = chance(60) ? Law::listing({0.75, 1.25}, {1, oneOf({1, 2})})
                                     : Law::listing({0.6, 1, 1.5}, {1, oneOf({1, 3}), 1});
        else if (anySign && game_.offset > 0 && chance(45))
            game_.state = {Normal, -endless, endless, 1, oneOf({0.1, 0.2})};
        else
            game_.state = chance(65) ? Law{Uniform, 0.5, 1.5} : Law{Beta, 0.5, 1.5, 2, 2};
        game_.common = game_.signal == Signal::Unseen ? 0.5 : oneOf({0, 0.5, 1});
        game_.averse = game_.averse && game_.common == 0;
        if (game_.signal == Signal::Unseen)
            return;
        for (Part& role : game_.roles) {
            const bool shape = game_.signal == Signal::Exponent || game_.signal == Signal::Gamma;
            role.noise = shape ? oneOf({2, 4}) : oneOf({0.3, 0.4, 0.5});
            role.types = Law::listing({0.5, oneOf({1, 1.5})}, {1, 1});
            role.spelt = false;
        }
    }

    void drawActions() {
        const int sort = pick({17, 28, 55});
        const bool finite = benefitIn({Benefit::Entry, Benefit::Matrix});
        const double step = finite ? 1 : oneOf({0.2, 0.25, 0.5});
        const int steps = game_.benefit == Benefit::Entry ? 1
                          : finite                        ? between(1, 2)
                                                          : between(2, 8);
        const double cap = game_.demand ? oneOf({3, 4}) : oneOf({0.5, 1, 2, 5, 10, 100});
        const bool plainAuction = winnerPays() && game_.benefit == Benefit::None;
        const bool polynomial =
            game_.rule == Rule::None && (peaked() || game_.benefit == Benefit::Linear);
        const bool anySign = (polynomial && chance(45)) || (plainAuction && chance(25));
        const Scenario first = game_.scenarios().front();
        for (std::size_t i = 0; i < game_.roles.size(); ++i) {
            Part& role = game_.roles[i];
            const Law& law = first.types[i];
            const double least = law.listed() ? law.values.front() : law.lo;
            game_.averse = game_.averse && least >= 0;
            // Types for whom acting is free, or all but free, would act without limit.
            const bool costless =
                (game_.place == Place::Factor && least <= 0 && law.kind != Law::Kind::Lognormal) ||
                (game_.place == Place::Term && least < 0 && role.quadratic == 0) ||
                (game_.rivalry < 0 && scalesCost());
            // A cost over a type near zero has no mean, unless the action is zero.
            const bool costly = game_.place == Place::Divisor && least <= 0;
            if (finite || (sort == 0 && !game_.demand)) {
                for (int k = 0; k <= steps; ++k)
                    role.actions.push_back(std::round(100 * k * step) / 100);
                role.highest = role.actions.back();
            } else if (sort == 1 || game_.demand || (costless && !peaked())) {
                role.highest = game_.rule == Rule::Tender ? std::max(cap, 2.0) : cap;
            } else if (anySign && !costly && (polynomial || role.linear == 0)) {
                role.lowest = -endless;
            }
            if (costly && game_.benefit == Benefit::Bertrand)
                game_.place = Place::Term;
            if (costly && game_.benefit == Benefit::Log)
                game_.offset = 1;
        }
    }

    void drawMatrices() {
        for (Part& role : game_.roles)
            for (std::size_t own = 0; own < role.actions.size(); ++own) {
                std::vector<wider::Entry>& row = role.matrix.emplace_back();
                const double perType = own == 0 ? 0 : oneOf({-2, -1, 1, 2});
                const double perState = own == 0 || !game_.hasState() ? 0 : oneOf({-1, 1, 2});
                for (std::size_t other = 0; other < role.actions.size(); ++other)
                    row.push_back({between(-4, 4) / 2.0 - perType - perState,
                                   perType + oneOf({0, 0, 0, 1}), perState});
            }
    }

    void drawUnits() {
        const auto unit = [this] { return oneOf({1e-3, 1e-2, 0.1, 1, 10, 100, 1e3}); };
        if (const int sort = pick({40, 25, 35}); sort == 1) {
            const double money = unit();
            game_.units = {money, money, money};
        } else if (sort == 2) {
            game_.units = {unit(), unit(), unit()};
        }
        if (benefitIn({Benefit::Entry, Benefit::Matrix}))
            game_.units.actions = 1;
    }

    void drawMeasures() {
        const Part& first = game_.roles.front();
        const bool typed = first.types.values.size() != 1 || !first.spelt;
        game_.measures = {typed && chance(60) ? Measure::Type : Measure::One, Measure::Action,
                          chance(60) ? Measure::Highest : Measure::Lowest,
                          game_.rule == Rule::None ? Measure::Total : Measure::Revenue};
        if (typed && chance(25))
            game_.measures.push_back(Measure::Product);
    }

    Game game_;
};

} // namespace

Game gameOf(std::uint64_t seed) {
    return Maker(seed).make();
}

} // namespace riposte::referee::grammar
