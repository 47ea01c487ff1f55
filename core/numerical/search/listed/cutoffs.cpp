#include "numerical/search/methods.h"

#include "numerical/integration/integrator.h"
#include "numerics/linear_algebra.h"

#include <cmath>
#include <numeric>

// The unknowns are the ends c of the flat pieces, and the equations say that the type at each is
// indifferent: U(c, a after c) − U(c, a before c) = 0. Within a listed type an end is a
// probability, so they settle mixtures too. They are solved by Levenberg and Marquardt's method,
// with a Jacobian by finite differences. A piece that shrinks to nothing is dropped.
namespace riposte::numerical {
namespace {

/// Newton's method costs the square of this in payoffs. Past it, the path's own answer must serve.
constexpr std::size_t mostCutoffs = 400;
constexpr int mostCutoffSteps = 30;
constexpr int mostMendings = 3;
/// Of the unit of positions: the step of a finite difference, and a piece too thin to keep.
constexpr double cutoffDifference = 1e-7;
constexpr double thinnestPiece = 1e-11;

struct Cutoff {
    std::size_t seat = 0;
    /// The piece that ends at it.
    std::size_t piece = 0;
    double unit = 1;
};

double unitOf(const Role& role) {
    return role.listedTypes.empty() ? role.scale.types : 1;
}

/// Whether a position is where one listed type ends and the next begins.
bool endsType(const Role& role, double position) {
    return !role.listedTypes.empty() && position == std::floor(position);
}

void dropThinPieces(const Role& role, Strategy& strategy) {
    std::vector<Piece> kept;
    double from = strategy.types().lo;
    for (const Piece& piece : strategy.pieces) {
        const bool thin = piece.to - from <= thinnestPiece * unitOf(role);
        const bool last = endsType(role, piece.to) || &piece == &strategy.pieces.back();
        if (!kept.empty() && (thin ? last : kept.back().intercept == piece.intercept))
            kept.back().to = piece.to;
        else if (!thin)
            kept.push_back({from, piece.to, 0, piece.intercept});
        from = kept.empty() ? from : kept.back().to;
    }
    strategy.pieces = std::move(kept);
}

class CutoffSystem {
public:
    CutoffSystem(const SharedModel& model, const Strategies& strategies) : model_(model) {
        for (std::size_t seat = 0; seat < strategies.size(); ++seat)
            for (std::size_t k = 0; k + 1 < strategies[seat].pieces.size(); ++k)
                if (!endsType(role(seat), strategies[seat].pieces[k].to))
                    cutoffs_.push_back({seat, k, unitOf(role(seat))});
    }

    [[nodiscard]] std::size_t size() const { return cutoffs_.size(); }
    [[nodiscard]] const Role& role(std::size_t seat) const { return model_->roleOf(seat); }

    /// What the type at each cutoff gains by taking the later action.
    [[nodiscard]] std::vector<double> gains(const Strategies& strategies) const {
        std::vector<double> result;
        std::optional<Integrator> integrator;
        for (std::size_t i = 0; i < size(); ++i) {
            const auto [seat, k, unit] = cutoffs_[i];
            if (i == 0 || cutoffs_[i - 1].seat != seat)
                integrator.emplace(model_, seat, std::array{&strategies},
                                   IntegrationOptions{.tolerance = 1e-12});
            const std::vector<Piece>& pieces = strategies[seat].pieces;
            const double gain = integrator->at(pieces[k].to, pieces[k + 1].intercept).value -
                                integrator->at(pieces[k].to, pieces[k].intercept).value;
            result.push_back(std::isfinite(gain) ? gain / role(seat).scale.payoffs : 0);
        }
        return result;
    }

    /// How far a cutoff may move each way, in its unit.
    [[nodiscard]] Interval room(const Strategies& strategies, std::size_t i) const {
        const auto [seat, k, unit] = cutoffs_[i];
        const std::vector<Piece>& pieces = strategies[seat].pieces;
        const double at = pieces[k].to;
        Interval room{pieces[k].from, pieces[k + 1].to};
        if (!role(seat).listedTypes.empty())
            room = {std::max(room.lo, std::floor(at)), std::min(room.hi, std::ceil(at))};
        return {(room.lo - at) / unit, (room.hi - at) / unit};
    }

    void move(Strategies& strategies, std::size_t i, double step) const {
        const auto [seat, k, unit] = cutoffs_[i];
        std::vector<Piece>& pieces = strategies[seat].pieces;
        pieces[k + 1].from = pieces[k].to += room(strategies, i).clamp(step) * unit;
    }

    /// Column by column.
    [[nodiscard]] std::vector<double> jacobian(const detail::Search& search, Strategies strategies,
                                               const std::vector<double>& here) const {
        std::vector<double> columns;
        for (std::size_t i = 0; i < size(); ++i) {
            search.check();
            const Interval free = room(strategies, i);
            const double step = Interval{-cutoffDifference, cutoffDifference}.clamp(
                (free.hi > -free.lo ? free.hi : free.lo) / 2);
            move(strategies, i, step);
            const std::vector<double> there = gains(strategies);
            move(strategies, i, -step);
            for (std::size_t row = 0; row < size(); ++row)
                columns.push_back((there[row] - here[row]) / step);
        }
        return columns;
    }

private:
    const SharedModel& model_;
    std::vector<Cutoff> cutoffs_;
};

double squared(const std::vector<double>& vector) {
    return std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0);
}

Strategies settled(const detail::Search& search, const SharedModel& model, Strategies strategies) {
    for (int step = 0;; ++step) {
        for (std::size_t seat = 0; seat < strategies.size(); ++seat)
            dropThinPieces(model->roleOf(seat), strategies[seat]);
        const CutoffSystem system(model, strategies);
        if (step == mostCutoffSteps || system.size() == 0 || system.size() > mostCutoffs)
            return strategies;
        const std::vector<double> gains = system.gains(strategies);
        const double size = squared(gains);
        if (size < 1e-31)
            return strategies;
        const std::vector<double> jacobian = system.jacobian(search, strategies, gains);
        // Damping by the residual takes the shortest step where there is a continuum of equilibria.
        bool improved = false;
        for (double damping = size + 1e-14; !improved && damping < 1e10 * (size + 1e-14);
             damping *= 100) {
            const std::vector<double> change = numerics::dampedStep(jacobian, gains, damping);
            Strategies moved = strategies;
            for (std::size_t i = 0; i < change.size(); ++i)
                system.move(moved, i, change[i]);
            improved = squared(system.gains(moved)) < 0.99 * size;
            if (improved)
                strategies = std::move(moved);
        }
        if (!improved)
            return strategies;
    }
}

} // namespace

Profile withCutoffsSettled(const detail::Search& search, const SharedModel& model,
                           Strategies strategies) {
    Profile profile = search.certify(settled(search, model, std::move(strategies)));
    // A best response shows any piece that is missing, as one for a few rare types may be.
    for (int round = 0; round < mostMendings && !search.meetsTarget(profile); ++round) {
        Strategies responses = responsesTo(search, profile.strategies, true);
        if (responses == profile.strategies)
            break;
        Profile mended = search.certify(settled(search, model, std::move(responses)));
        if (search.excess(mended) >= search.excess(profile))
            break;
        profile = std::move(mended);
    }
    return profile;
}

} // namespace riposte::numerical
