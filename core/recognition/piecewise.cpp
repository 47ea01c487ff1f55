#include "recognition/piecewise.h"

#include "model/tolerance.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace riposte::recognition {
namespace {

/// Samples of a stretch, over all the graphs, and the fewest from each.
constexpr std::size_t samplesInAll = 40;
constexpr std::size_t samplesEach = 8;
/// The share of a stretch left out at each end, where a solver is least accurate.
constexpr double margin = 0.05;
/// The chance of a coincidence that is borne for a number. A cutoff far enough off to show in ε
/// may be guessed more boldly, since a wrong guess will fail the check.
constexpr double numberChance = 1e-4;
constexpr double boldChance = 2e-2;
constexpr double showsInEpsilon = 1e-7;

/// As shares of a scale. Actions are usually off by a few times ε, but near a smooth peak an action
/// off by d loses only about d².
Noise noiseShare(const Graph& graph) {
    constexpr double usual = 3, rounding = 1e-11, iteration = 10 * tolerance::convergence;
    // The numerical engine's grids are coarser for the same ε.
    const double flat = graph.accuracy() == Accuracy::Exact ? 0.05 : 0.5;
    const double regret = graph.regret();
    const double least = std::max(usual * regret, rounding);
    return {least, std::max({least, flat * std::sqrt(regret), iteration})};
}

Noise operator*(Noise share, double scale) {
    return {share.least * scale, share.most * scale};
}

Noise louder(Noise x, Noise y) {
    return {std::max(x.least, y.least), std::max(x.most, y.most)};
}

Noise actionNoise(const Graph& graph) {
    const Scale& scale = graph.role().scale;
    return louder(noiseShare(graph) * scale.actions, {scale.actionRounding, scale.actionRounding});
}

/// Where two formulas cross near `near`, to the last digit.
std::optional<double> crossingOf(const Curve& left, const Curve& right, double parameter,
                                 Interval near) {
    const auto gap = [&](double x) { return left.at(x, parameter) - right.at(x, parameter); };
    if (!(gap(near.lo) * gap(near.hi) < 0))
        return {};
    constexpr int halvings = 56;
    for (int k = 0; k < halvings; ++k)
        (gap(near.middle()) * gap(near.lo) > 0 ? near.lo : near.hi) = near.middle();
    return near.middle();
}

/// The graphs that have the usual number of stretches, each with its own.
class Guesser {
public:
    using Splitter = std::vector<Stretch> (*)(const Graph&);

    Guesser(std::span<const GraphAt> graphs, Splitter split, const CurveNames& names,
            const std::stop_token& stop)
        : names_(names), stop_(stop) {
        std::map<std::size_t, std::vector<Member>> byCount;
        for (const GraphAt& each : graphs)
            if (std::vector<Stretch> stretches = split(each.graph); !stretches.empty())
                byCount[stretches.size()].push_back({&each.graph, each.parameter, stretches});
        for (auto& group : byCount)
            if (group.second.size() >= members_.size())
                members_ = std::move(group.second);
    }

    [[nodiscard]] std::optional<Piecewise> run() const {
        if (members_.size() < (swept() ? fewestValues : 1))
            return {};
        Piecewise guess;
        for (std::size_t i = 0; i < members_.front().stretches.size(); ++i) {
            std::optional<Curve> action = actionOf(i);
            if (!action)
                return {};
            guess.parts.push_back({std::move(*action), {}, indifferent(i)});
        }
        // A break that the formulas do not have was the solver's.
        for (std::size_t i = guess.parts.size() - 1; i-- > 0;) {
            Piecewise::Part &part = guess.parts[i], &next = guess.parts[i + 1];
            if (part.action.written.form == next.action.written.form)
                guess.parts.erase(guess.parts.begin() + static_cast<std::ptrdiff_t>(i));
            else if (!(part.upto = cutoffOf(i, part.action, next.action)))
                return {};
        }
        // So was a first piece that ends where the types begin.
        if (const std::optional<Curve>& upto = guess.parts.front().upto;
            upto && !swept() && upto->at(0, 0) <= members_.front().graph->domain().lo)
            guess.parts.erase(guess.parts.begin());
        return guess;
    }

private:
    struct Member {
        const Graph* graph;
        double parameter;
        std::vector<Stretch> stretches;
    };

    [[nodiscard]] bool swept() const { return !names_.parameter.empty(); }

    [[nodiscard]] std::optional<Curve> actionOf(std::size_t i) const {
        const std::size_t count = std::max(samplesEach, samplesInAll / members_.size());
        std::vector<Sample> samples;
        Noise noise;
        for (const auto& [graph, parameter, stretches] : members_) {
            const auto& [range, sharp, natural] = stretches[i];
            noise = louder(noise, actionNoise(*graph));
            for (std::size_t k = 0; k < count; ++k) {
                const double share = static_cast<double>(k) / static_cast<double>(count - 1);
                const double x =
                    std::lerp(range.lo, range.hi, std::lerp(margin, 1 - margin, share));
                samples.push_back({x, parameter,
                                   natural ? naturalAction(*natural, graph->role(), x)
                                           : graph->strategy().at(x)});
            }
        }
        // A grid may spread an atom over a tiny cell.
        const Sample middle = samples[count / 2];
        const auto level = [&](const Sample& each) {
            return std::abs(each.value - middle.value) <= noise.most;
        };
        if (std::all_of(samples.begin(), samples.end(), level))
            return constantOf(middle.value, middle.variable, noise);
        if (!members_.front().graph->role().listedActions.empty())
            return {};
        if (std::optional<Curve> curve = recogniseCurve(samples, names_, noise, stop_))
            return curve;
        return swept() ? std::nullopt : shiftedLine(samples, noise);
    }

    [[nodiscard]] std::optional<Curve> constantOf(double action, double where, Noise noise) const {
        const Graph& graph = *members_.front().graph;
        const Role& role = graph.role();
        if (const Listed& listed = role.listedActions; !listed.names.empty())
            return constantCurve(nameOf(listed.names[listed.nearest(action)]), action);
        // A bound or a listed action is the game's own number, however it looks.
        const bool given =
            !role.listedActions.empty() || action == role.actions.lo || action == role.actions.hi;
        const double exact = tolerance::arithmetic * std::abs(action);
        if (given)
            return recogniseNumber(action, exact, exact, numberChance)
                .value_or(constantCurve(decimalOf(action), action));
        std::optional<Curve> number =
            recogniseNumber(action, noise.least, noise.most, numberChance);
        // An action "just above" another is a step from it, and the step must be kept.
        if (number && graph.loss(where, number->at(0, 0)) > tolerance::visibleJump) {
            const double base = number->at(0, 0);
            const double step =
                std::pow(10.0, std::round(std::log10(tolerance::step * role.scale.actions)));
            if (base == 0)
                return constantCurve(decimalOf(std::copysign(step, action)),
                                     std::copysign(step, action));
            return constantCurve(sumOf(number->written, action < base, decimalOf(step)),
                                 base + std::copysign(step, action - base));
        }
        return number;
    }

    /// A line of simple slope, whose intercept has a square root in it.
    [[nodiscard]] std::optional<Curve> shiftedLine(std::vector<Sample> samples, Noise noise) const {
        const Sample first = samples.front(), last = samples.back();
        const double run = last.variable - first.variable;
        const auto slope = likeliestRatio((last.value - first.value) / run, noise.least / run,
                                          2 * noise.most / run);
        if (!slope || slope->chance > numberChance)
            return {};
        const double rate = slope->ratio.value(), offset = last.value - rate * last.variable;
        for (const Sample& each : samples)
            if (std::abs(each.value - rate * each.variable - offset) > noise.most)
                return {};
        const std::optional<Curve> size =
            recogniseNumber(std::abs(offset), noise.least, noise.most, numberChance);
        if (!size)
            return {};
        Polynomial line;
        line.add({1}, slope->ratio.numerator);
        const Written sloping = quotientOf(line, Polynomial::constant(slope->ratio.denominator),
                                           {symbolOf(names_.variable)});
        return Curve{sumOf(sloping, offset < 0, size->written),
                     [rate, intercept = std::copysign(size->at(0, 0), offset)](double x, double) {
                         return rate * x + intercept;
                     }};
    }

    /// Whether the types of a stretch with a constant action would do as well a little way off.
    [[nodiscard]] bool indifferent(std::size_t i) const {
        constexpr double aLittle = 1e-3;
        const auto& [graph, parameter, stretches] = members_[members_.size() / 2];
        const Role& role = graph->role();
        const double x = stretches[i].range.middle(), action = graph->strategy().at(x);
        if (stretches[i].natural || !role.listedTypes.empty() || !role.listedActions.empty() ||
            action != graph->strategy().at(std::midpoint(x, stretches[i].range.lo)))
            return stretches[i].natural.has_value();
        const double other =
            action + (action < role.actions.hi ? aLittle : -aLittle) * role.scale.actions;
        return std::abs(graph->loss(x, other)) <= tolerance::rounding;
    }

    [[nodiscard]] std::optional<Curve> cutoffOf(std::size_t i, const Curve& left,
                                                const Curve& right) const {
        // A solver places a kink, or a cutoff with little at stake, much less well than an action.
        constexpr double blur = 0.01, reachOverNoise = 30;
        std::vector<Sample> samples;
        Noise noise;
        for (const auto& [graph, parameter, stretches] : members_) {
            const double width = graph->domain().width(), end = stretches[i].range.hi;
            const std::optional<double> crossing =
                stretches[i].endsSharply
                    ? std::nullopt
                    : crossingOf(left, right, parameter, {end - blur * width, end + blur * width});
            const Noise share = noiseShare(*graph);
            const double rounding =
                std::max(graph->role().scale.typeRounding, tolerance::rounding * width);
            // A step "just above" moves a crossing by about as much.
            noise = louder(noise, {rounding, rounding + reachOverNoise * tolerance::step * width});
            if (!crossing)
                noise = louder(noise, Noise{share.least, reachOverNoise * share.most} * width);
            samples.push_back({parameter, 0, crossing.value_or(end)});
        }
        if (swept())
            return recogniseInParameter(samples, names_.parameter, noise, stop_);
        const double cutoff = samples.front().value;
        if (std::optional<Curve> number =
                recogniseNumber(cutoff, noise.least, noise.most, numberChance))
            return number;
        std::optional<Curve> bold = recogniseNumber(cutoff, noise.least, noise.most, boldChance);
        const double shown = showsInEpsilon * members_.front().graph->domain().width();
        return bold && std::max(std::abs(bold->at(0, 0) - cutoff), noise.least) > shown
                   ? bold
                   : std::nullopt;
    }

    const CurveNames& names_;
    const std::stop_token& stop_;
    std::vector<Member> members_;
};

} // namespace

const Piecewise::Part& Piecewise::partAt(double variable, double parameter) const {
    return *std::find_if(parts.begin(), parts.end(), [&](const Part& part) {
        return !part.upto || variable <= part.upto->at(0, parameter);
    });
}

std::vector<FormulaPiece> Piecewise::written() const {
    std::vector<FormulaPiece> pieces;
    pieces.reserve(parts.size());
    for (const Part& part : parts)
        pieces.push_back({part.upto ? part.upto->written.form : ClosedForm{},
                          part.action.written.form, part.indifferent});
    return pieces;
}

std::optional<Piecewise> guessPiecewise(std::span<const GraphAt> graphs, const CurveNames& names,
                                        const std::stop_token& stop) {
    if (std::optional<Piecewise> guess = Guesser(graphs, stretchesOf, names, stop).run())
        return guess;
    return Guesser(graphs, stretchesWithNaturalEnds, names, stop).run();
}

bool agrees(const Piecewise& guess, const GraphAt& at) {
    // Seven probes fall on no round cutoff.
    constexpr int probes = 7;
    constexpr double worstOverMean = 30;
    const Graph& graph = at.graph;
    for (int k = 0; k < probes; ++k) {
        const double x =
            graph.domain().lo + graph.domain().width() * (k + 1 / std::numbers::e) / probes;
        const double action = guess.partAt(x, at.parameter).action.at(x, at.parameter);
        if (!std::isfinite(action) ||
            (std::abs(action - graph.strategy().at(x)) > worstOverMean * actionNoise(graph).most &&
             (!graph.role().actions.contains(action) ||
              graph.loss(x, action) > tolerance::rounding)))
            return false;
    }
    return true;
}

std::optional<Curve> recogniseInParameter(std::span<const Sample> samples, const std::string& name,
                                          Noise noise, const std::stop_token& stop) {
    std::optional<Curve> curve = recogniseCurve(samples, {name, ""}, noise, stop);
    if (curve)
        curve->at = [at = curve->at](double, double parameter) { return at(parameter, 0); };
    return curve;
}

} // namespace riposte::recognition
