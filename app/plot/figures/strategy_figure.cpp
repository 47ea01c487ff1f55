#include "plot/figures/strategy_figure.h"

#include "plot/figures/conventions.h"

#include <riposte/io/format.h>
#include <riposte/io/verdict.h>
#include <riposte/model/scale.h>

#include <QCoreApplication>
#include <QtMath>

#include <array>
#include <cmath>

namespace riposte::app {
namespace {

class StrategyFigureBuilder {
    Q_DECLARE_TR_FUNCTIONS(StrategyFigure)

public:
    explicit StrategyFigureBuilder(const Scene& scene)
        : scene_(scene), step_(scene.onShow()), seats_(step_->profile.strategies.size()) {}

    Figure build(Fit fit) {
        figure_.title = scene_.title;
        figure_.context = scene_.context();
        figure_.subtitle =
            name() +
            ", ε = " + QString::fromStdString(epsilonText(*scene_.game, step_->profile.epsilon));
        // The verdict on a cycle quotes another ε: that of its members played against each other.
        if (seats_ == 1 && inCycle())
            figure_.subtitle += tr(" if both players use it");
        figure_.x = typeAxis(*scene_.game);
        settled_ = scene_.options.response && responsesCoincide();
        const auto eachSeat = [this](void (StrategyFigureBuilder::*add)(std::size_t)) {
            for (std::size_t seat = 0; seat < seats_; ++seat)
                (this->*add)(seat);
        };
        if (!scene_.candidate && scene_.options.earlierSteps)
            eachSeat(&StrategyFigureBuilder::addEarlierSteps);
        if (inCycle())
            addCycle();
        eachSeat(&StrategyFigureBuilder::addStrategy);
        if (scene_.options.response)
            eachSeat(&StrategyFigureBuilder::addResponse);
        const Interval actions = actionRange(fit);
        addReferences();
        eachSeat(&StrategyFigureBuilder::addEstimates);
        eachSeat(&StrategyFigureBuilder::addEmptyBins);
        figure_.y = actionAxis(withGuests(actions));
        return std::move(figure_);
    }

private:
    /// The work of a frame is bounded by drawing no more than this of the other steps.
    static constexpr std::size_t mostEarlierSteps = 30;
    static constexpr std::size_t mostOtherPieces = 700'000;

    static std::shared_ptr<const Strategy> share(const std::shared_ptr<const Step>& step,
                                                 std::size_t seat) {
        return {step, &strategyOf(step->profile.strategies, seat)};
    }

    static QString stepName(std::size_t step) {
        return step == 0 ? tr("Seed") : tr("Step %1").arg(step);
    }

    [[nodiscard]] QString name() const {
        if (!scene_.candidate)
            return stepName(scene_.shown);
        return scene_.candidateName.isEmpty() ? tr("Candidate") : scene_.candidateName;
    }

    [[nodiscard]] bool inCycle() const {
        return !scene_.candidate && scene_.period >= 2 && scene_.shown >= scene_.cycleStart &&
               scene_.cycleStart + scene_.period <= scene_.steps.size();
    }

    [[nodiscard]] bool responsesCoincide() const {
        if (step_->responses.size() != seats_ || !scene_.light() ||
            epsilonText(*scene_.game, step_->profile.epsilon) != "0")
            return false;
        for (std::size_t seat = 0; seat < seats_; ++seat) {
            const Response& response = step_->responses[seat];
            if (!response.attained() ||
                distance(*scene_.game, seat, step_->profile.strategies[seat], response.strategy) >
                    grain(seat) / 100)
                return false;
        }
        return true;
    }

    /// A round difference of actions that is too small to see.
    [[nodiscard]] double grain(std::size_t seat) const {
        return std::pow(10.0, std::round(std::log10(scaleOf(*scene_.game, seat).actions)) - 4);
    }

    void addEarlierSteps(std::size_t seat) {
        std::vector<Series> earlier;
        std::size_t pieces = 0;
        for (std::size_t age = 1; age <= std::min(scene_.shown, mostEarlierSteps); ++age) {
            const std::size_t step = scene_.shown - age;
            auto strategy = share(scene_.steps[step], seat);
            pieces += strategy->pieces.size();
            if (pieces * seats_ > mostOtherPieces)
                break;
            earlier.push_back({.name = scene_.label(seat, stepName(step)),
                               .legend = age == 1 && seat == 0 ? tr("Earlier steps") : QString(),
                               .id = QString("step %1 %2").arg(step).arg(seat),
                               .strategy = std::move(strategy),
                               .ink = seatSeries(seat).ink,
                               .width = 1,
                               .opacity = 0.16 + 0.4 * std::pow(0.75, age - 1),
                               .background = true});
        }
        figure_.series.insert(figure_.series.end(), earlier.rbegin(), earlier.rend());
    }

    void addCycle() {
        constexpr std::size_t mostMembers = 12;
        const std::size_t end = scene_.cycleStart + scene_.period;

        QString legend =
            (scene_.period == 2 ? tr("Cycle: steps %1 and %2") : tr("Cycle: steps %1 to %2"))
                .arg(scene_.cycleStart)
                .arg(end - 1);
        for (std::size_t step = scene_.cycleStart;
             step < std::min(end, scene_.cycleStart + mostMembers); ++step)
            for (std::size_t seat = 0; seat < seats_; ++seat)
                figure_.series.push_back(
                    {.name = scene_.label(seat, tr("Cycle member, step %1").arg(step)),
                     .legend = std::exchange(legend, {}),
                     .id = QString("cycle %1 %2").arg(step).arg(seat),
                     .strategy = share(scene_.steps[step], seat),
                     .ink = Ink::Highlight,
                     .width = 10,
                     .opacity = 0.25,
                     .background = true});
    }

    void addStrategy(std::size_t seat) {
        Series series = seatSeries(seat);
        series.name = series.legend = seats_ == 1 ? name() : scene_.seatName(seat);
        if (settled_)
            series.legend += seats_ == 1 ? tr(", its own best response") : tr(" (a best response)");
        series.id = strategyId(seat);
        series.strategy = share(step_, seat);
        series.width = 2.6;
        series.ends = true;
        figure_.series.push_back(std::move(series));
    }

    [[nodiscard]] Ink responseInk(std::size_t seat) const {
        return seats_ == 1 ? Ink::Second : seat == 0 ? Ink::FirstAccent : Ink::SecondAccent;
    }

    void addResponse(std::size_t seat) {
        if (seat >= step_->responses.size())
            return;
        const Response& response = step_->responses[seat];
        if (const auto& unbounded = response.unbounded)
            figure_.bands.push_back(
                {unbounded->types, Ink::Warning,
                 scene_.label(seat, unbounded->direction == Side::Above
                                        ? tr("No best response, as higher is always better")
                                        : tr("No best response, as lower is always better"))});
        if (response.strategy.pieces.empty())
            return;
        const QString label = scene_.label(seat, tr("Best response"));
        figure_.series.push_back({.name = label,
                                  .legend = settled_ ? QString() : label,
                                  .id = QString("response %1").arg(seat),
                                  .strategy = {step_, &response.strategy},
                                  .ink = responseInk(seat),
                                  .stroke = seat == 0 ? Stroke::Dashed : Stroke::DashDot,
                                  .width = seats_ == 1 ? 2 : 1.6,
                                  .opacity = settled_ ? 0.0 : 1.0,
                                  .ends = true,
                                  .background = settled_});
        addUnattained(seat, Side::Above);
        addUnattained(seat, Side::Below);
    }

    /// The step off the limit is far too small to see, so arrowheads point the way.
    void addUnattained(std::size_t seat, Side side) {
        const double spacing = figure_.x.range.width() / 30;
        Series series{.id = QString("unattained %1 %2").arg(seat).arg(static_cast<int>(side)),
                      .ink = responseInk(seat),
                      .stroke = Stroke::None,
                      .marker = side == Side::Above ? Marker::Up : Marker::Down};
        for (const Unattained& range : step_->responses[seat].unattained) {
            const bool visible = range.side == side && range.types.width() > spacing / 10;
            const int count = visible ? 1 + qFloor(range.types.width() / spacing) : 0;
            for (int i = 0; i < count; ++i)
                series.points.emplace_back(
                    std::lerp(range.types.lo, range.types.hi, (i + 0.5) / count), range.limit);
        }
        if (series.points.empty())
            return;
        const Interval limits = heightOf({series});
        const double unit = grain(seat);
        const QString limit =
            limits.width() > unit
                ? tr("the line")
                : QString::fromStdString(readableNumber(0.0 + std::round(limits.lo / unit) * unit));
        const QString text = side == Side::Above ? tr("Just above %1") : tr("Just below %1");
        series.name = scene_.label(seat, text.arg(limit) + tr(" (no action is best)"));
        series.legend = seats_ == 1 ? series.name : scene_.label(seat, text.arg(limit));
        figure_.series.push_back(std::move(series));
    }

    void addReferences() {
        constexpr std::array strokes{Stroke::Dotted, Stroke::LongDashed, Stroke::DashDotDot};
        constexpr std::array inks{Ink::Text, Ink::Warning, Ink::Highlight, Ink::Muted};
        for (std::size_t i = 0; i < scene_.references.size(); ++i) {
            const ReferenceCurve& reference = scene_.references[i];
            if (reference.curve && !reference.curve->pieces.empty())
                figure_.series.push_back({.name = reference.name,
                                          .legend = reference.name,
                                          .id = QString("reference %1").arg(i),
                                          .strategy = reference.curve,
                                          .ink = inks[i % inks.size()],
                                          .stroke = strokes[i % strokes.size()],
                                          .width = 1.6});
        }
    }

    void addEstimates(std::size_t seat) {
        if (seat >= scene_.estimates.size() || scene_.estimates[seat].empty())
            return;
        const QString label = seats_ == 1 ? tr("Monte Carlo response")
                                          : tr("%1: Monte Carlo").arg(scene_.seatName(seat));
        Series series{.name = label,
                      .legend = label,
                      .ink = seats_ == 1 ? Ink::Text : responseInk(seat),
                      .stroke = Stroke::None,
                      .marker = seat == 0 ? Marker::Dot : Marker::Diamond,
                      .markerSize = 4.5};
        series.id = QString("estimates %1 %2").arg(scene_.shown).arg(seat);
        for (const Estimate& estimate : scene_.estimates[seat]) {
            series.points.emplace_back(estimate.type, estimate.action);
            series.bars.push_back({estimate.type, {estimate.low, estimate.high}});
        }
        figure_.series.push_back(std::move(series));
    }

    void addEmptyBins(std::size_t seat) {
        constexpr std::size_t mostBands = 60;
        if (seat >= scene_.game->players.size())
            return;
        const Prior& prior = scene_.game->player(seat).prior;
        std::vector<Band> bands;
        for (std::size_t bin = 0; bin < prior.bins(); ++bin) {
            if (prior.masses()[bin] > 0)
                continue;
            if (bands.empty() || bands.back().x.hi < prior.edges()[bin])
                bands.push_back({{prior.edges()[bin], 0},
                                 scene_.game->symmetric() ? Ink::Muted : seatSeries(seat).ink});
            bands.back().x.hi = prior.edges()[bin + 1];
            if (bands.size() > mostBands)
                return;
        }
        if (bands.empty())
            return;
        const QString legend = tr("Types that never occur");
        bands.front().legend = scene_.game->symmetric() ? legend : scene_.label(seat, legend);
        figure_.bands.insert(figure_.bands.end(), bands.begin(), bands.end());
    }

    [[nodiscard]] Interval actionRange(Fit fit) const {
        Interval drawn = emptyRange;
        for (const Series& series : figure_.series)
            if (series.strategy)
                extend(drawn, series.strategy->actions());
        if (fit == Fit::Step || scene_.candidate)
            return drawn;
        std::size_t pieces = 0;
        for (const auto& step : scene_.steps)
            pieces += step->profile.strategies.front().pieces.size() * seats_;
        if (pieces > mostOtherPieces / 10)
            return drawn;
        Interval all = drawn;
        for (const auto& step : scene_.steps)
            for (const Strategy& strategy : step->profile.strategies)
                extend(all, strategy.actions());
        return all.width() <= 3 * drawn.width() || drawn.width() == 0 ? all : drawn;
    }

    /// References and Monte Carlo bars widen the range, but may not crowd out the strategies.
    [[nodiscard]] Interval withGuests(Interval actions) const {
        Interval wanted = heightOf(figure_.series);
        for (const ReferenceCurve& reference : scene_.references)
            if (reference.curve)
                extend(wanted, reference.curve->actions());
        const double reach = actions.width() > 0 ? actions.width() : infinity;
        return {std::min(actions.lo, std::max(wanted.lo, actions.lo - reach)),
                std::max(actions.hi, std::min(wanted.hi, actions.hi + reach))};
    }

    const Scene& scene_;
    std::shared_ptr<const Step> step_;
    std::size_t seats_;
    Figure figure_;
    /// Whether the responses lie on the strategies, where their dashes would only muddy the lines.
    bool settled_ = false;
};

} // namespace

Figure strategyFigure(const Scene& scene, Fit fit) {
    if (!scene.onShow())
        return {.title = scene.title,
                .placeholder = StrategyFigureBuilder::tr("Nothing to show yet")};
    return StrategyFigureBuilder(scene).build(fit);
}

QString strategyId(std::size_t seat) {
    return QString("strategy %1").arg(seat);
}

} // namespace riposte::app
