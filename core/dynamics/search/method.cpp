#include "dynamics/search/method.h"

#include "dynamics/search/selection.h"
#include "model/tolerance.h"

#include <utility>

namespace riposte::detail {
namespace {

void runInOrder(
    Search& search, const std::vector<Method>& methods, Method::Run Method::*how,
    const Strategies& start, const std::function<void()>& afterEach = [] {}) {
    for (const Method::Fit fit : {Method::Fit::Suits, Method::Fit::Applies})
        for (const Method& method : methods) {
            const bool done = (method.until == Method::Until::Found || !search.all()) &&
                              (method.until == Method::Until::Accurate ? search.hasAccurate()
                                                                       : search.hasPreferred());
            if (method.fit == fit && method.*how && !done) {
                search.attempt([&] { (method.*how)(search, start); });
                afterEach();
            }
        }
}

/// Offers the best responses to even play, and resumes the methods from them.
void startAfresh(Search& search, const std::vector<Method>& methods, const Strategies& seeds) {
    const Engine& engine = search.engine();
    const Strategies start = responsesToEvenPlay(engine, seeds, search.stop());
    // A peak is found only to about 1e-8, so two that should meet at a jump in the payoff may lie
    // on the wrong side of it.
    for (const double shift : {0.0, -tolerance::difference, tolerance::difference}) {
        Strategies shifted = start;
        for (std::size_t seat = 0; seat < shifted.size(); ++seat)
            for (Piece& piece : shifted[seat].pieces)
                piece.intercept += shift * engine.role(seat).scale.actions;
        if (!search.hasPreferred() && (shift == 0 || engine.role(0).listedActions.empty()))
            search.offer(search.certify(std::move(shifted)), "best responses to even play");
    }
    runInOrder(search, methods, &Method::resume, start);
}

} // namespace

void resumeMethods(Search& search, const std::vector<Method>& methods,
                   const std::vector<Strategies>& starts) {
    for (const Strategies& start : starts)
        runInOrder(search, methods, &Method::resume, start);
}

void runMethods(Search& search, const std::vector<Method>& methods, const Strategies& seeds) {
    // A method that is run alone gets no help.
    bool tried = methods.size() < 2;
    const auto leaveUnwanted = [&] {
        if (search.needsFreshStart() && !std::exchange(tried, true))
            search.attempt([&] { startAfresh(search, methods, seeds); });
    };
    leaveUnwanted();
    runInOrder(search, methods, &Method::run, seeds, leaveUnwanted);
}

} // namespace riposte::detail
