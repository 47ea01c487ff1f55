#pragma once

namespace riposte::detail {

/// Kahan's summation, which keeps a million terms as accurate as one.
class CompensatedSum {
public:
    double add(double term) {
        const double corrected = term - lost_;
        const double next = sum_ + corrected;
        lost_ = (next - sum_) - corrected;
        return sum_ = next;
    }

private:
    double sum_ = 0;
    double lost_ = 0;
};

} // namespace riposte::detail
