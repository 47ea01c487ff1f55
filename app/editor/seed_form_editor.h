#pragma once

#include "editor/player_part.h"

namespace riposte::app {

/// The strategy that a player starts from, as a formula, pieces or points.
class SeedFormEditor : public PlayerPart {
    Q_OBJECT

public:
    SeedFormEditor(Session& session, std::size_t player);

private:
    void load(const PlayerSpec& player) override;
    void convert(PlayerSpec& player, int form) override;

    /// Each with the form that it belongs to.
    std::vector<std::pair<std::size_t, QWidget*>> parts_;
};

} // namespace riposte::app
