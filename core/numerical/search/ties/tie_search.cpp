#include "numerical/search/methods.h"

#include "dynamics/search/continuation.h"
#include "numerical/search/ties/refinement.h"

namespace riposte::numerical {
namespace {

/// As TieGrid and firstSlots() take them.
struct Variant {
    double crowding = 0;
    bool fineCorners = false;
};
/// In the order tried. A path that is lost under one often is not under another.
constexpr std::array<Variant, 4> variants{{{0.4, false}, {1.5, true}, {0.1, false}, {6, false}}};

class TieDescent final : public detail::Continuation {
public:
    TieDescent(detail::Search& owner, TieGame& game, Variant variant)
        : Continuation(owner, SharpCells::Dropped), game_(game), groups_(groupsOf(game)),
          variant_(variant) {}

    void run() {
        detail::Refinable method{.description = "path following",
                                 .certify = mendingTails(search(), game_.model())};
        method.slow = std::ranges::any_of(
            groups_, [this](const Group& group) { return game_.hasSureLosers(group.seat); });
        if (!game_.role(0).listedActions.empty())
            method.certify = [this](Strategies play, detail::Level) {
                return withCutoffsSettled(search(), game_.model(), std::move(play));
            };
        follow(std::move(method));
    }

private:
    [[nodiscard]] const TieGrid& grid() const { return static_cast<const TieGrid&>(conditions()); }

    Stage stageOn(Mesh mesh) {
        return {std::make_shared<TieGrid>(game_, groups_, std::move(mesh.slots), variant_.crowding),
                {std::move(mesh.play), point().barrier}};
    }

    Stage first() override {
        game_.soften(level().size * game_.axis().window.width());
        return stageOn({firstSlots(game_, groups_, variant_.fineCorners)});
    }

    std::optional<Stage> evened() override {
        game_.soften(level().size * level().size * game_.axis().window.width());
        return stageOn(evenedOut(game_, grid(), point(), level()));
    }

    // Only the last three levels enter the errors.
    std::optional<Stage> sharpened(int /*round*/) override {
        std::optional<Mesh> finer = level().coarseness() <= 4
                                        ? withSharpCells(game_, grid(), point(), level())
                                        : std::nullopt;
        return finer ? std::optional(stageOn(std::move(*finer))) : std::nullopt;
    }

    // The path is followed loosely, and a further step of Newton's method doubles the digits.
    Strategies strategies() override {
        const auto solve = [&] {
            regain();
            return grid().strategiesOf(point(), level().allowance());
        };
        return game_.corrected(solve, 10 * level().allowance(), level().coarseness());
    }

    TieGame& game_;
    std::vector<Group> groups_;
    Variant variant_;
};

} // namespace

void searchOnAxis(detail::Search& search, TieGame& game) {
    for (const Variant& variant : variants) {
        TieDescent(search, game, variant).run();
        if (search.hasPreferred() || !game.role(0).listedActions.empty())
            return;
    }
}

} // namespace riposte::numerical
