#include "plot/views/seed_knots.h"

#include <riposte/analysis/outline.h>

#include <cmath>

namespace riposte::app {

SeedKnots::SeedKnots(const Strategy& strategy, Interval bounds) : bounds_(bounds) {
    constexpr std::size_t mostPieces = 64;
    constexpr int samples = 16;
    if (strategy.pieces.size() <= mostPieces) {
        knots_ = knotsOf(strategy);
        return;
    }
    if (const Strategy rough = simplified(strategy, strategy.actions().width() / 300);
        rough.pieces.size() <= mostPieces) {
        knots_ = knotsOf(rough);
        return;
    }
    for (int i = 0; i <= samples; ++i) {
        const double type = std::lerp(strategy.types().lo, strategy.types().hi, 1.0 * i / samples);
        knots_.push_back({type, strategy.at(type)});
    }
}

SeedKnots::SeedKnots(const Strategy& strategy, const Role& role)
    : SeedKnots(strategy, role.actions) {
    if (role.listedTypes.empty()) {
        // The last knot of a long tail is out of sight, so the part in view gets ends of its own.
        const Interval typical = role.typicalTypes();
        add(typical.lo);
        add(typical.hi);
        return;
    }
    listed_ = strategy;
    knots_.clear();
    for (const double type : role.listedTypes.values)
        knots_.push_back({role.positionOf(type), strategy.at(role.positionOf(type))});
}

Strategy SeedKnots::strategy() const {
    return listed_ ? *listed_ : Strategy::through(knots_);
}

bool SeedKnots::standFor(const Strategy& strategy, Interval bounds) const {
    if (listed_)
        return false;
    const Strategy own = Strategy::through(knots_);
    if (bounds != bounds_ || own.types() != strategy.types())
        return false;
    const Interval actions = own.actions();
    const double rounding = 1e-9 * std::max(std::abs(actions.lo), std::abs(actions.hi));
    // Two inner points of every piece of each settle whether the lines are the same.
    const auto follows = [rounding](const Strategy& first, const Strategy& second) {
        for (const Piece& piece : first.pieces)
            for (const double share : {1e-3, 1 - 1e-3})
                if (const double type = std::lerp(piece.from, piece.to, share);
                    std::abs(piece.at(type) - second.at(type)) > rounding)
                    return false;
        return true;
    };
    return follows(own, strategy) && follows(strategy, own);
}

bool SeedKnots::isEnd(std::size_t knot) const {
    return listed_ || knot == 0 || knot + 1 == knots_.size();
}

std::optional<std::size_t> SeedKnots::twinOf(std::size_t knot) const {
    if (knot > 0 && knots_[knot - 1].type == knots_[knot].type)
        return knot - 1;
    if (knot + 1 < knots_.size() && knots_[knot + 1].type == knots_[knot].type)
        return knot + 1;
    return std::nullopt;
}

double SeedKnots::leastGap() const {
    return (knots_.back().type - knots_.front().type) / 1000;
}

void SeedKnots::move(std::size_t knot, Knot target) {
    knots_[knot].action = bounds_.clamp(target.action);
    if (listed_) {
        const Interval draws{static_cast<double>(knot), static_cast<double>(knot + 1)};
        listed_ = spliced(*listed_, Strategy::linear(draws, 0, knots_[knot].action));
    }
    const std::size_t twin = twinOf(knot).value_or(knot);
    if (isEnd(knot) || isEnd(twin))
        return;
    const Interval room{knots_[std::min(knot, twin) - 1].type + leastGap(),
                        knots_[std::max(knot, twin) + 1].type - leastGap()};
    if (room.width() > 0)
        knots_[knot].type = knots_[twin].type = room.clamp(target.type);
}

std::optional<std::size_t> SeedKnots::add(double type) {
    const auto next = std::partition_point(knots_.begin(), knots_.end(),
                                           [type](const Knot& knot) { return knot.type < type; });
    if (listed_ || next == knots_.begin() || next == knots_.end() ||
        next->type - type < leastGap() || type - (next - 1)->type < leastGap())
        return std::nullopt;
    const auto added = knots_.insert(next, {type, Strategy::through(knots_).at(type)});
    return static_cast<std::size_t>(added - knots_.begin());
}

void SeedKnots::remove(std::size_t knot) {
    if (!isEnd(knot))
        knots_.erase(knots_.begin() + static_cast<std::ptrdiff_t>(knot));
}

std::size_t SeedKnots::makeJump(std::size_t knot, double height) {
    if (isEnd(knot) || twinOf(knot))
        return knot;
    Knot twin = knots_[knot];
    twin.action = bounds_.contains(twin.action + height) ? twin.action + height
                                                         : bounds_.clamp(twin.action - height);
    knots_.insert(knots_.begin() + static_cast<std::ptrdiff_t>(knot) + 1, twin);
    return knot + 1;
}

} // namespace riposte::app
