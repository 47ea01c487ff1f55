#include <riposte/io/compile.h>

#include "io/compile/parameters.h"

namespace riposte {

PreparedSource preparedSource(GameSpec spec, const std::string& parameter, Overrides overrides) {
    io::requireParameter(spec, parameter);
    return [spec = std::move(spec), parameter, overrides = std::move(overrides)](double value) {
        Overrides all = overrides;
        all[parameter] = value;
        PreparedGame game = prepare(spec, all);
        return PreparedPoint{std::move(game.engine), std::move(game.seeds)};
    };
}

} // namespace riposte
