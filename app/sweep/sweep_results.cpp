#include "sweep/sweep_results.h"

#include "plot/drawing/hover.h"
#include "plot/figures/layout.h"
#include "session/window_words.h"

#include <riposte/io/format.h>
#include <riposte/io/verdict.h>

#include <QCoreApplication>

namespace riposte::app {
namespace {

struct SweepWords {
    Q_DECLARE_TR_FUNCTIONS(SweepResults)
};

} // namespace

Bounded Quantity::of(const SweepRow& row) const {
    const Bounded none{std::nan("")};
    if (row.profile.strategies.empty())
        return none;
    if (kind == Kind::Epsilon)
        return {row.profile.epsilon, row.profile.epsilonError};
    return (kind == Kind::Payoff ? payoffOf(row, index) : measureOf(row, index)).value_or(none);
}

SweepResults::SweepResults(std::shared_ptr<const GameSpec> game, Parameter swept,
                           std::span<const double> values)
    : spec(std::move(game)), parameter(std::move(swept)), roles(values.size()) {
    rows.reserve(values.size());
    for (const double value : values)
        rows.push_back({.value = value});
}

void SweepResults::describe(double value, const Engine& game) {
    const auto row = std::partition_point(
        rows.begin(), rows.end(), [value](const SweepRow& one) { return one.value < value; });
    // Values between the rows are solved too, in search of jumps.
    if (row == rows.end() || row->value != value)
        return;
    std::vector<Role> outlines = game.roles();
    // Thousands of histograms would take much memory, and only their extent is drawn.
    for (Role& role : outlines)
        if (const Interval types = framedTypes(role); role.listedTypes.empty())
            role.prior = Prior::uniform(types.lo, types.hi);
    roles.at(static_cast<std::size_t>(row - rows.begin())) = std::move(outlines);
    if (!engine)
        engine = game;
}

std::vector<std::size_t> SweepResults::sampled() const {
    // Distributions stand side by side, so fewer fit than of lines.
    constexpr std::size_t mostLines = 20;
    constexpr std::size_t mostDistributions = 6;
    if (!engine)
        return {};
    const bool listed = std::any_of(engine->roles().begin(), engine->roles().end(),
                                    [](const Role& role) { return role.listedTypes.size() > 1; });
    const std::size_t intervals =
        std::max<std::size_t>(2, (listed ? mostDistributions : mostLines) / seats());
    const std::size_t last = rows.size() - 1;
    const std::size_t stride = std::max<std::size_t>(1, (last + intervals - 1) / intervals);
    std::vector<std::size_t> chosen;
    for (std::size_t row = 0; row <= last; ++row)
        if ((row % stride == 0 || row == last) && solved(row))
            chosen.push_back(row);
    return chosen;
}

std::size_t SweepResults::seats() const {
    std::size_t most = engine ? engine->roles().size() : 0;
    for (const SweepRow& row : rows)
        most = std::max(most, row.profile.strategies.size());
    return most;
}

QString SweepResults::seatName(std::size_t seat) const {
    return engine ? QString::fromStdString(riposte::seatName(*engine, seat, seats())) : QString();
}

QString SweepResults::setting(std::size_t row) const {
    return QString::fromStdString(greekLetters(parameter.name)) + " = " +
           plotNumber(rows[row].value, 7);
}

QString SweepResults::otherSettings() const {
    QStringList settings;
    for (const ParameterSpec& other : spec->parameters)
        if (other.name != parameter.name)
            settings << QString::fromStdString(greekLetters(other.name + " = " + other.value));
    return fewSettings(settings);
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

Trend SweepResults::trend(const Quantity& quantity) const {
    if (quantity.kind == Quantity::Kind::Epsilon)
        return {};
    return quantity.kind == Quantity::Kind::Payoff ? payoffTrend(rows, quantity.index)
                                                   : measureTrend(rows, quantity.index);
}

ClosedForm SweepResults::closedForm(const Quantity& quantity) const {
    if (quantity.kind != Quantity::Kind::Measure || quantity.index >= formulas.measures.size())
        return {};
    return formulas.measures[quantity.index];
}

QString SweepResults::formulaOf(const Quantity& quantity) const {
    const ClosedForm form = closedForm(quantity);
    return form.empty() ? QString() : quantity.name + " = " + QString::fromStdString(form.readable);
}

QString SweepResults::strategyFormulas() const {
    return engine && formulas.found() ? QString::fromStdString(formulaSummary(*engine, formulas))
                                      : QString();
}

QString SweepResults::latex(const Quantity& quantity) const {
    SweptQuantity swept{quantity.name.toStdString(), closedForm(quantity)};
    for (const SweepRow& row : rows)
        if (row.met())
            swept.points.emplace_back(row.value, quantity.of(row));
    return engine ? QString::fromStdString(sweepLatex(*engine, parameter.name, swept, formulas))
                  : QString();
}

std::optional<std::size_t>
SweepResults::nearest(const std::function<double(std::size_t)>& distanceOf) const {
    std::optional<std::size_t> found;
    double least = infinity;
    for (std::size_t row = 0; row < rows.size(); ++row)
        if (const double distance = solved(row) ? distanceOf(row) : infinity; distance < least) {
            least = distance;
            found = row;
        }
    return found;
}

bool SweepResults::holdFor(GameSpec game) const {
    const auto same = [this](const ParameterSpec& then, const ParameterSpec& now) {
        return then.name == now.name && (then.value == now.value || now.name == parameter.name);
    };
    const std::vector<ParameterSpec> present = std::exchange(game.parameters, spec->parameters);
    return std::equal(spec->parameters.begin(), spec->parameters.end(), present.begin(),
                      present.end(), same) &&
           playAlike(described(*spec), described(game));
}

bool SweepResults::flawed() const {
    for (std::size_t row = 0; row < rows.size(); ++row)
        if (finished(row) && !rows[row].met())
            return true;
    return false;
}

QString SweepResults::summary() const {
    int met = 0;
    int missed = 0;
    int invalid = 0;
    QString cause;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (!finished(row))
            continue;
        if (rows[row].error.empty())
            ++(rows[row].met() ? met : missed);
        else if (invalid++ == 0)
            cause = setting(row) + ": " + inWindowWords(rows[row].error);
    }
    QString text = SweepWords::tr("Solved %1 of %2 values.").arg(met).arg(rows.size());
    if (missed > 0)
        text += SweepWords::tr(" The search missed its ε at %1 of them, marked ×.").arg(missed);
    if (invalid > 0)
        text += SweepWords::tr(" The game is invalid at %1 of them, such as %2.")
                    .arg(invalid)
                    .arg(cause);
    if (const std::vector<std::string> jumps = jumpText(greekLetters(parameter.name), rows);
        !jumps.empty())
        text +=
            " " + QString::fromStdString(jumps[0]) +
            (jumps.size() > 1 ? SweepWords::tr(", and at %1 more.").arg(jumps.size() - 1) : ".");
    return text;
}

} // namespace riposte::app
