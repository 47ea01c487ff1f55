#pragma once

#include <cmath>
#include <compare>
#include <numbers>

namespace riposte::numerics {

/// A number with a double's digits and no limit to its range, for chances such as 0.01¹⁰⁰⁰. It is
/// m·Bᵏ with B = 2⁹⁶⁰: the whole part k of its logarithm is kept apart (Fukushima's X-numbers,
/// 2012). Since 1/√B ≤ |m| < √B, ordinary numbers have k = 0, and cost little more than doubles.
class Wide {
public:
    Wide() = default;
    // NOLINTNEXTLINE(google-explicit-constructor): it stands in for a double.
    Wide(double value) : Wide(value, 0) {}

    static Wide exp(double logarithm) {
        const double k = std::round(logarithm / logBase);
        return {std::exp(logarithm - k * logBase), static_cast<int>(k)};
    }
    [[nodiscard]] double log() const { return std::log(m_) + k_ * logBase; }
    /// Zero or infinite if it is out of range.
    explicit operator double() const { return k_ == 0 ? m_ : std::ldexp(m_, bits * k_); }

    friend Wide operator-(Wide x) { return {-x.m_, x.k_}; }
    friend Wide operator*(Wide x, Wide y) { return {x.m_ * y.m_, x.k_ + y.k_}; }
    friend Wide operator/(Wide x, Wide y) { return {x.m_ / y.m_, x.k_ - y.k_}; }
    friend Wide operator-(Wide x, Wide y) { return x + -y; }
    friend Wide operator+(Wide x, Wide y) {
        if (x.k_ == y.k_) [[likely]]
            return {x.m_ + y.m_, x.k_};
        const int k = x.m_ == 0 || (y.m_ != 0 && y.k_ > x.k_) ? y.k_ : x.k_;
        return {std::ldexp(x.m_, bits * (x.k_ - k)) + std::ldexp(y.m_, bits * (y.k_ - k)), k};
    }
    Wide& operator+=(Wide other) { return *this = *this + other; }
    Wide& operator*=(Wide other) { return *this = *this * other; }
    friend bool operator==(Wide x, Wide y) = default;
    friend std::partial_ordering operator<=>(Wide x, Wide y) {
        return x.k_ == y.k_ ? x.m_ <=> y.m_ : (x - y).m_ <=> 0.0;
    }

private:
    static constexpr int bits = 960;
    static constexpr double base = 0x1p960, root = 0x1p480, logBase = bits * std::numbers::ln2;

    Wide(double m, int k) : m_(m), k_(k) {
        const double size = std::abs(m);
        if (size >= 1 / root && size < root) [[likely]]
            return;
        if (size == 0 || !std::isfinite(m)) {
            k_ = 0;
        } else {
            m_ = size < 1 ? m * base : m / base;
            k_ += size < 1 ? -1 : 1;
        }
    }

    double m_ = 0;
    int k_ = 0;
};

} // namespace riposte::numerics
