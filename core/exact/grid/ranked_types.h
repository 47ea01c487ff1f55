#pragma once

#include <riposte/model/prior.h>

namespace riposte::detail {

/// A player's types lined up from the one that takes the lowest action to the one that takes the
/// highest. A type's rank is the probability of those before it. Types are measured from `centre`.
class RankedTypes {
public:
    RankedTypes(const Prior& prior, bool rising);

    /// A mean type, and its derivatives by the two ends of the range.
    struct Mean {
        double value = 0;
        double byFirst = 0;
        double byLast = 0;
    };

    /// One bin whose mass is more than rounding.
    struct Bin {
        double firstRank, lastRank, firstType, lastType;
        /// The integral of the type over the ranks before it.
        double before;

        [[nodiscard]] double slope() const {
            return (lastType - firstType) / (lastRank - firstRank);
        }
        [[nodiscard]] double at(double rank) const {
            return firstType + slope() * (rank - firstRank);
        }
    };

    [[nodiscard]] double centre() const { return centre_; }
    [[nodiscard]] bool rising() const { return rising_; }
    [[nodiscard]] const std::vector<Bin>& bins() const { return bins_; }
    [[nodiscard]] double at(double rank) const { return binOf(rank).at(rank); }
    /// The integral of the type over the ranks from 0.
    [[nodiscard]] double integral(double rank) const;
    /// Over the ranks within [0, 1]. Continuous in both ends, even where the type leaps over an
    /// empty bin.
    [[nodiscard]] Mean mean(double first, double last) const;

private:
    [[nodiscard]] const Bin& binOf(double rank) const;

    double centre_;
    bool rising_;
    std::vector<Bin> bins_;
};

} // namespace riposte::detail
