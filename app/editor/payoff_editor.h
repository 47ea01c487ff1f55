#pragma once

#include "editor/player_part.h"

namespace riposte::app {

/// A player's payoff, as the table of Equation 1 or as cases.
class PayoffEditor : public PlayerPart {
    Q_OBJECT

public:
    PayoffEditor(Session& session, std::size_t player);

private:
    void load(const PlayerSpec& player) override;
    void convert(PlayerSpec& player, int form) override;

    std::vector<QWidget*> tableParts_;
    std::vector<QWidget*> casesParts_;
    QLabel* reading_;
    TextLabel* refusal_;
};

} // namespace riposte::app
