#include "plot/figures/strategy_figure.h"

#include "plot/figures/conventions.h"
#include "plot/figures/layout.h"
#include "plot/figures/overlays.h"
#include "session/status.h"

#include <riposte/io/format.h>

#include <QCoreApplication>
#include <QtMath>

#include <cmath>

namespace riposte::app {
namespace {

class StrategyFigureBuilder {
    Q_DECLARE_TR_FUNCTIONS(StrategyFigure)

public:
    explicit StrategyFigureBuilder(const Scene& scene)
        : scene_(scene), frame_(scene.onShow()), seats_(scene.seats()), layout_(scene) {}

    Figure build(Fit fit) {
        figure_.title = scene_.title;
        figure_.context = scene_.context();
        figure_.x = layout_.typeAxis();
        figure_.bands = layout_.columns();
        const auto eachSeat = [this](void (StrategyFigureBuilder::*add)(std::size_t)) {
            for (std::size_t seat = 0; seat < seats_; ++seat)
                (this->*add)(seat);
        };
        if (!scene_.showsAnswer() && scene_.options.earlierSteps)
            eachSeat(&StrategyFigureBuilder::addEarlierSteps);
        if (inCycle())
            addCycle();
        eachSeat(&StrategyFigureBuilder::addStrategy);
        figure_.subtitle = subtitle();
        // In an equilibrium the responses lie on the strategies, where they would muddy the lines.
        if (scene_.options.response && !frame_->equilibrium)
            eachSeat(&StrategyFigureBuilder::addResponse);
        const Interval actions = actionRange(fit);
        addReferences();
        eachSeat(&StrategyFigureBuilder::addEstimates);
        // References and Monte Carlo bars widen the range, but may not crowd out the strategies.
        figure_.y = layout_.actionAxis(withGuests(actions, drawnHeight()));
        addIndifference(figure_, scene_, layout_);
        addEmptyBins(figure_, scene_);
        return std::move(figure_);
    }

private:
    /// The work of a frame is bounded by drawing no more than this of the other steps.
    static constexpr std::size_t mostEarlierSteps = 30;
    static constexpr std::size_t mostOtherPieces = 700'000;
    /// Of the scale of actions.
    static constexpr double hiddenStep = 0.005;
    static constexpr std::size_t mostEarlierSpreads = 2;

    static std::shared_ptr<const Strategy> share(const SharedFrame& frame, std::size_t seat) {
        return {frame, &strategyOf(frame->profile.strategies, seat)};
    }

    [[nodiscard]] bool listed(std::size_t seat) const {
        return !scene_.role(seat).listedTypes.empty();
    }

    [[nodiscard]] bool inCycle() const {
        return !scene_.showsAnswer() && scene_.period >= 2 && scene_.shown >= scene_.cycleStart &&
               scene_.cycleStart + scene_.period <= scene_.steps.size();
    }

    [[nodiscard]] QString subtitle() const {
        QString text = scene_.frameName(scene_.shown);
        if (!frame_->preview())
            text += ", " + epsilonOf(scene_.game->engine, frame_->profile);
        // The verdict on a cycle quotes another ε: that of its members played against each other.
        if (seats_ == 1 && inCycle())
            text += scene_.game->engine.players() == 2 ? tr(" if both players use it")
                                                       : tr(" if all players use it");
        for (const Series& series : figure_.series)
            for (const Spread& spread : series.spreads)
                if (spread.chances.size() > 1 && !series.background)
                    return text + tr("; area shows probability");
        return text;
    }

    /// A round difference of actions that is too small to see.
    [[nodiscard]] double grain(std::size_t seat) const {
        return std::pow(10.0, std::round(std::log10(scene_.role(seat).scale.actions)) - 4);
    }

    /// Adds a series that every seat may have. One entry in the legend speaks for them all.
    void addShared(Series series) {
        const auto same = [&](const Series& other) { return other.legend == series.legend; };
        if (std::any_of(figure_.series.begin(), figure_.series.end(), same))
            series.legend.clear();
        series.sharedLegend = seats_ > 1;
        figure_.series.push_back(std::move(series));
    }

    void addEarlierSteps(std::size_t seat) {
        const std::size_t most = listed(seat)
                                     ? mostEarlierSpreads
                                     : std::min(mostEarlierSteps, 2 * mostEarlierSteps / seats_);
        std::vector<Series> earlier;
        std::size_t pieces = 0;
        for (std::size_t age = 1; age <= std::min(scene_.shown, most); ++age) {
            const std::size_t step = scene_.shown - age;
            // The last steps to an equilibrium lie under it.
            if (frame_->equilibrium &&
                scene_.steps[step + 1]->distance < hiddenStep * scene_.role(seat).scale.actions)
                continue;
            auto strategy = share(scene_.steps[step], seat);
            pieces += strategy->pieces.size();
            if (pieces * seats_ > mostOtherPieces)
                break;
            earlier.push_back(layout_.drawing(
                seat, std::move(strategy),
                {.name = scene_.label(seat, scene_.frameName(step)),
                 .legend = earlier.empty() && seat == 0 ? tr("Earlier steps") : QString(),
                 .id = QString("step %1 %2").arg(step).arg(seat),
                 .ink = seatSeries(seat).ink,
                 .width = 1,
                 .opacity = (listed(seat) ? 0.4 : 1) * (0.16 + 0.4 * std::pow(0.75, age - 1)),
                 .background = true}));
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
            for (std::size_t seat = 0; seat < seats_; ++seat) {
                figure_.series.push_back(layout_.drawing(
                    seat, share(scene_.steps[step], seat),
                    {.name = scene_.label(seat, tr("Cycle member, step %1").arg(step)),
                     .legend = std::exchange(legend, {}),
                     .id = QString("cycle %1 %2").arg(step).arg(seat),
                     .ink = Ink::Highlight,
                     .width = 10,
                     .opacity = 0.25,
                     .background = true}));
                figure_.series.back().markerSize *= 2;
            }
    }

    void addStrategy(std::size_t seat) {
        Series series = seatSeries(seat);
        series.name = series.legend =
            seats_ == 1 ? scene_.frameName(scene_.shown) : scene_.seatName(seat);
        if (seats_ == 1 && frame_->equilibrium && !scene_.showsAnswer() && scene_.options.response)
            series.legend += tr(", its own best response");
        series.id = strategyId(seat);
        series.width = seats_ > 4 ? 2 : 2.6;
        series.ends = true;
        figure_.series.push_back(layout_.drawing(seat, share(frame_, seat), std::move(series)));
    }

    [[nodiscard]] Ink responseInk(std::size_t seat) const {
        return seats_ == 1  ? Ink::Second
               : seats_ > 2 ? seatSeries(seat).ink
               : seat == 0  ? Ink::FirstAccent
                            : Ink::SecondAccent;
    }

    void addResponse(std::size_t seat) {
        if (seat >= frame_->responses.size())
            return;
        const Response& response = frame_->responses[seat];
        if (const auto& unbounded = response.unbounded)
            figure_.bands.push_back(
                {layout_.span(seat, unbounded->types), Ink::Warning,
                 scene_.label(seat, unbounded->direction == Side::Above
                                        ? tr("No best response, as higher is always better")
                                        : tr("No best response, as lower is always better"))});
        if (response.unbounded)
            return;
        addShared(
            layout_.drawing(seat, {frame_, &response.strategy},
                            {.name = scene_.label(seat, tr("Best response")),
                             .legend = tr("Best response"),
                             .id = QString("response %1").arg(seat),
                             .ink = responseInk(seat),
                             .stroke = seat == 1 && seats_ == 2 ? Stroke::DashDot : Stroke::Dashed,
                             .width = seats_ == 1 ? 2 : 1.6,
                             .ends = true}));
        addUnattained(seat, Side::Above);
        addUnattained(seat, Side::Below);
    }

    /// The step off the limit is far too small to see, so arrowheads point the way.
    void addUnattained(std::size_t seat, Side side) {
        const double spacing = listed(seat) ? 1 : figure_.x.range.width() / 30;
        Series series{.id = QString("unattained %1 %2").arg(seat).arg(static_cast<int>(side)),
                      .ink = responseInk(seat),
                      .stroke = Stroke::None,
                      .marker = side == Side::Above ? Marker::Up : Marker::Down};
        const Interval framed = framedTypes(scene_.role(seat));
        for (const Unattained& range : frame_->responses[seat].unattained) {
            const Interval types{framed.clamp(range.types.lo), framed.clamp(range.types.hi)};
            const bool visible = range.side == side && types.width() > spacing / 10;
            const int count = visible ? qCeil(types.width() / spacing) : 0;
            for (int i = 0; i < count; ++i)
                series.points.push_back(layout_.point(
                    seat, std::lerp(types.lo, types.hi, (i + 0.5) / count), range.limit));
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
        series.legend = text.arg(seats_ == 1 ? limit : tr("the line"));
        addShared(layout_.beside(seat, std::move(series)));
    }

    void addReferences() {
        for (std::size_t i = 0; i < scene_.references.size(); ++i) {
            const ReferenceCurve& reference = scene_.references[i];
            Series series = referenceSeries(i);
            series.name = series.legend = reference.name;
            series.id = QString("reference %1").arg(i);
            figure_.series.push_back(
                layout_.drawing(seats_ + i, reference.curve, std::move(series)));
        }
    }

    void addEstimates(std::size_t seat) {
        for (Series& series :
             estimateSeries(scene_, layout_, seat, seats_ == 1 ? Ink::Text : responseInk(seat)))
            addShared(std::move(series));
    }

    [[nodiscard]] Interval drawnHeight() const {
        Interval drawn = emptyRange;
        for (const Series& series : figure_.series)
            if (series.bars.empty() || !series.background)
                extend(drawn, layout_.heightOf(series));
        return drawn;
    }

    [[nodiscard]] Interval actionRange(Fit fit) const {
        const Interval drawn = drawnHeight();
        if (fit == Fit::Step || scene_.showsAnswer())
            return drawn;
        std::size_t pieces = 0;
        for (const SharedFrame& step : scene_.steps)
            pieces += step->profile.strategies.front().pieces.size() * seats_;
        if (pieces > mostOtherPieces / 10)
            return drawn;
        Interval all = drawn;
        for (std::size_t seat = 0; seat < seats_; ++seat) {
            const Interval types = framedTypes(scene_.role(seat));
            for (const SharedFrame& step : scene_.steps) {
                const Interval actions =
                    actionsOver(strategyOf(step->profile.strategies, seat), types);
                extend(all, {layout_.y(seat, actions.lo), layout_.y(seat, actions.hi)});
            }
        }
        return all.width() <= 3 * drawn.width() || drawn.width() == 0 ? all : drawn;
    }

    const Scene& scene_;
    SharedFrame frame_;
    std::size_t seats_;
    Layout layout_;
    Figure figure_;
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
