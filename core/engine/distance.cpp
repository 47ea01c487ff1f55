#include <riposte/engine/engine.h>

#include <cmath>

namespace riposte {

double distance(const Engine& engine, std::size_t seat, const Strategy& first,
                const Strategy& second) {
    const Prior& prior = engine.role(seat).prior;
    const Scale& scale = engine.role(seat).scale;
    using Iterator = std::vector<Piece>::const_iterator;
    // Whether a jump of x starts the range and a jump of y ends it.
    const auto betweenJumps = [&](const Strategy& x, Iterator p, const Strategy& y, Iterator q) {
        return p != x.pieces.begin() && q + 1 != y.pieces.end() && p->from >= q->from &&
               q->to <= p->to && jumps(*(p - 1), *p) && jumps(*q, *(q + 1));
    };
    double largest = 0;
    auto p = first.pieces.begin();
    auto q = second.pieces.begin();
    std::size_t bin = 0;
    for (double from = prior.types().lo;
         p != first.pieces.end() && q != second.pieces.end() && bin < prior.bins();) {
        const double to = std::min({p->to, q->to, prior.edges()[bin + 1]});
        if (prior.masses()[bin] > 0 && to - from > scale.typeRounding) {
            double gap =
                std::max(std::abs(p->at(from) - q->at(from)), std::abs(p->at(to) - q->at(to)));
            if (gap > largest &&
                (betweenJumps(first, p, second, q) || betweenJumps(second, q, first, p))) {
                const double moved = std::min(p->to, q->to) - std::max(p->from, q->from);
                gap = std::min(gap, moved * scale.actions / scale.types);
            }
            largest = std::max(largest, gap);
        }
        from = to;
        p += p->to <= to ? 1 : 0;
        q += q->to <= to ? 1 : 0;
        bin += prior.edges()[bin + 1] <= to ? 1 : 0;
    }
    return largest;
}

} // namespace riposte
