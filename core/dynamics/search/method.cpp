#include "dynamics/search/method.h"

namespace riposte::detail {
namespace {

void runInOrder(Search& search, const std::vector<Method>& methods, Method::Run Method::*how,
                const Strategies& start) {
    for (const Method::Fit fit : {Method::Fit::Suits, Method::Fit::Applies})
        for (const Method& method : methods) {
            const bool done = (method.until == Method::Until::Found || !search.all()) &&
                              (method.until == Method::Until::Accurate ? search.hasAccurate()
                                                                       : search.hasPreferred());
            if (method.fit == fit && method.*how && !done)
                search.attempt([&] { (method.*how)(search, start); });
        }
}

} // namespace

void resumeMethods(Search& search, const std::vector<Method>& methods,
                   const std::vector<Strategies>& starts) {
    for (const Strategies& start : starts)
        runInOrder(search, methods, &Method::resume, start);
}

void runMethods(Search& search, const std::vector<Method>& methods, const Strategies& seeds) {
    runInOrder(search, methods, &Method::run, seeds);
}

} // namespace riposte::detail
