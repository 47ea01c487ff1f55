#include <riposte/recognition/recognition.h>

namespace riposte {

Recognition recognise(const Engine& /*engine*/, const Profile& /*equilibrium*/,
                      const std::stop_token& /*stop*/) {
    return {};
}

Recognition recogniseSweep(std::string_view /*parameter*/,
                           std::span<const SweptEquilibrium> /*equilibria*/,
                           const std::function<Engine(double)>& /*engineAt*/,
                           const std::stop_token& /*stop*/) {
    return {};
}

} // namespace riposte
