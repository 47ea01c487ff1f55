#include "dynamics/recurrence.h"

#include "dynamics/seats.h"
#include "model/tolerance.h"

namespace riposte::detail {
namespace {

double meanActionOf(const Engine& engine, const Strategies& strategies) {
    double sum = 0;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Prior& prior = engine.role(seat).prior;
        constexpr int samples = 16;
        // An irrational offset keeps the samples off the jumps at round types.
        constexpr double offset = 0.3819660112501051;
        for (int k = 0; k < samples; ++k)
            sum += strategies[seat].at(prior.quantile((k + offset) / samples)) / samples;
    }
    return sum / static_cast<double>(strategies.size());
}

bool outbids(const Step& step) {
    return std::any_of(step.responses.begin(), step.responses.end(),
                       [](const Response& response) { return !response.attained(); });
}

} // namespace

Recurrence::Recurrence(const Engine& engine, double tolerance)
    : engine_(engine), tolerance_(tolerance) {
    for (std::size_t seat = 0; seat < engine.roles().size(); ++seat) {
        const Scale scale = engine.role(seat).scale;
        creep_ = std::max({creep_, tolerance::step * scale.actions,
                           tolerance::stepOverRounding * scale.actionRounding});
    }
    creep_ *= tolerance::creep;
}

bool Recurrence::stalled(const std::vector<Step>& history) const {
    const std::size_t last = history.size() - 1;
    if (last < 2)
        return false;
    const double still = std::max(tolerance_, creep_);
    return history[last].distance <= still && history[last - 1].distance <= still &&
           history[last].profile.epsilon >= tolerance::progress * history[last - 2].profile.epsilon;
}

bool Recurrence::repeats(const std::vector<Step>& history, std::size_t period) const {
    const std::size_t last = history.size() - 1;
    const auto gapOver = [&](std::size_t steps) {
        return distanceBetween(engine_, history[last].profile.strategies,
                               history[last - steps].profile.strategies);
    };
    double allowed = tolerance_;
    double stride = 0;
    for (std::size_t k = last - period + 1; k <= last; ++k) {
        allowed += outbids(history[k - 1]) ? creep_ : 0;
        stride = std::max(stride, history[k].distance);
    }
    // A dying oscillation also comes back nearly to where it was, but by then it hardly moves.
    const double gap = gapOver(period);
    if (gap > allowed || gap > tolerance::repeat * stride || stride <= allowed)
        return false;
    for (std::size_t shorter = 2; shorter < period; ++shorter)
        if (period % shorter == 0 && tolerance::repeat * gapOver(shorter) < gap)
            return false;
    return true;
}

std::size_t Recurrence::period(const std::vector<Step>& history) {
    const std::size_t last = history.size() - 1;
    const double mean = meanActionOf(engine_, history[last].profile.strategies);
    const double window = tolerance_ + creep_ / tolerance::repeat;
    std::vector<std::size_t> periods;
    for (auto near = byMean_.lower_bound(mean - window);
         near != byMean_.end() && near->first <= mean + window; ++near)
        if (last - near->second >= 2)
            periods.push_back(last - near->second);
    byMean_.emplace(mean, last);
    constexpr std::size_t mostTried = 16;
    const auto end =
        periods.begin() + static_cast<std::ptrdiff_t>(std::min(periods.size(), mostTried));
    std::partial_sort(periods.begin(), end, periods.end());
    const auto found = std::find_if(periods.begin(), end,
                                    [&](std::size_t length) { return repeats(history, length); });
    return found == end ? 0 : *found;
}

} // namespace riposte::detail
