#include "sweep/sweep_results.h"

#include "plot/drawing/figure.h"
#include "plot/drawing/hover.h"

#include <riposte/io/format.h>
#include <riposte/io/tables.h>

#include <QCoreApplication>

namespace riposte::app {
namespace {

struct SweepWords {
    Q_DECLARE_TR_FUNCTIONS(SweepResults)
};

/// Enough of the game to name its seats, whether or not it is valid at the present values.
Game namedPlayers(const GameSpec& spec) {
    Game game;
    for (const PlayerSpec& player : spec.players)
        game.players.push_back({.name = player.name});
    return game;
}

} // namespace

double Quantity::of(const SweepRow& row) const {
    const std::vector<double>& payoffs = row.profile.expectedPayoffs;
    if (row.profile.strategies.empty())
        return std::nan("");
    if (kind == Kind::Epsilon)
        return row.profile.epsilon;
    if (kind == Kind::Payoff)
        return payoffs.empty() ? std::nan("") : payoffs[index % payoffs.size()];
    return index < row.measures.size() ? row.measures[index] : std::nan("");
}

std::size_t SweepResults::seats() const {
    std::size_t most = spec->players.size();
    for (const auto& row : rows)
        most = std::max(most, row ? row->profile.strategies.size() : 0);
    return most;
}

QString SweepResults::seatName(std::size_t seat) const {
    return QString::fromStdString(riposte::seatName(namedPlayers(*spec), seat, seats()));
}

QString SweepResults::setting(std::size_t row) const {
    return QString::fromStdString(parameter) + " = " + plotNumber(values[row], 7);
}

std::vector<Quantity> SweepResults::quantities() const {
    std::vector<Quantity> all;
    for (std::size_t i = 0; i < spec->measures.size(); ++i)
        all.push_back({Quantity::Kind::Measure, i, QString::fromStdString(spec->measures[i].name)});
    for (std::size_t seat = 0; seat < seats(); ++seat)
        all.push_back({Quantity::Kind::Payoff, seat,
                       SweepWords::tr("%1: expected payoff").arg(seatName(seat))});
    all.push_back({Quantity::Kind::Epsilon, 0, "ε"});
    return all;
}

std::optional<std::size_t> SweepResults::best(const Quantity& quantity, Goal goal) const {
    std::optional<std::size_t> best;
    Interval range = emptyRange;
    double target = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (!rows[row] || !rows[row]->met())
            continue;
        const double value = quantity.of(*rows[row]);
        if (goal == Goal::Highest ? value > range.hi : value < range.lo)
            best = row;
        extend(range, value);
        target = std::max(target, rows[row]->target);
    }
    // A measure need not be in the units of payoffs, so its own size must agree that it is level.
    const double size = std::max({std::abs(range.lo), std::abs(range.hi), target});
    const bool level = range.width() <= std::min(target, 1e-4 * size);
    return level || quantity.kind == Quantity::Kind::Epsilon ? std::nullopt : best;
}

std::optional<std::size_t>
SweepResults::nearest(const std::function<double(const SweepRow&)>& distanceOf) const {
    std::optional<std::size_t> found;
    double least = infinity;
    for (std::size_t row = 0; row < rows.size(); ++row)
        if (const double distance = solved(row) ? distanceOf(*rows[row]) : infinity;
            distance < least) {
            least = distance;
            found = row;
        }
    return found;
}

bool SweepResults::holdFor(const GameSpec& game) const {
    const auto same = [this](const ParameterSpec& then, const ParameterSpec& now) {
        return then.name == now.name && (then.value == now.value || now.name == parameter);
    };
    return std::equal(spec->parameters.begin(), spec->parameters.end(), game.parameters.begin(),
                      game.parameters.end(), same) &&
           spec->players == game.players && spec->measures == game.measures;
}

bool SweepResults::flawed() const {
    return std::any_of(rows.begin(), rows.end(),
                       [](const auto& row) { return row && !row->met(); });
}

QString SweepResults::summary() const {
    int met = 0;
    int missed = 0;
    int invalid = 0;
    QString cause;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (!rows[row])
            continue;
        if (rows[row]->error.empty())
            ++(rows[row]->met() ? met : missed);
        else if (invalid++ == 0)
            cause = setting(row) + ": " + QString::fromStdString(rows[row]->error);
    }
    QString text = SweepWords::tr("Solved %1 of %2 values.").arg(met).arg(rows.size());
    if (missed > 0)
        text += SweepWords::tr(" The search missed its ε at %1 of them, marked ×.").arg(missed);
    if (invalid > 0)
        text += SweepWords::tr(" The game is invalid at %1 of them, such as %2.")
                    .arg(invalid)
                    .arg(cause);
    return text;
}

std::string SweepResults::csv() const {
    std::vector<Measure> measures;
    for (const MeasureSpec& measure : spec->measures)
        measures.push_back({.name = measure.name});
    std::vector<SweepRow> table;
    for (std::size_t row = 0; row < rows.size(); ++row)
        table.push_back(rows[row] ? *rows[row] : SweepRow{.value = values[row]});
    return sweepCsv(parameter, namedPlayers(*spec), measures, table);
}

} // namespace riposte::app
