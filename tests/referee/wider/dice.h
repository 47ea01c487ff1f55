#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <random>

namespace riposte::referee::wider {

/// Uses the generator's raw output, so that a seed means the same game under any compiler. For the
/// same reason, two draws must never be operands of one operator or arguments of one call. Chances
/// are in percent.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : random_(seed) {}

    int between(int lo, int hi) {
        return lo + static_cast<int>(random_() % static_cast<std::uint64_t>(hi - lo + 1));
    }
    bool chance(int percent) { return between(1, 100) <= percent; }
    /// An index into `percents`.
    int pick(std::initializer_list<int> percents) {
        int draw = between(1, 100);
        int index = 0;
        for (const int percent : percents)
            index += (draw -= percent) > 0 ? 1 : 0;
        return index;
    }
    /// In hundredths.
    double number(double lo, double hi) {
        return between(static_cast<int>(std::lround(100 * lo)),
                       static_cast<int>(std::lround(100 * hi))) /
               100.0;
    }
    double oneOf(std::initializer_list<double> numbers) {
        return numbers.begin()[between(0, static_cast<int>(numbers.size()) - 1)];
    }

private:
    std::mt19937_64 random_;
};

} // namespace riposte::referee::wider
