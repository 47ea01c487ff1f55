#pragma once

#include "editor/player_part.h"

#include <array>

namespace riposte::app {

class PriorPlot;

/// The distribution of a player's types, in any of its forms, with its histogram.
class PriorEditor : public PlayerPart {
    Q_OBJECT

public:
    PriorEditor(Session& session, std::size_t player);

private:
    void load(const PlayerSpec& player) override;
    void convert(PlayerSpec& player, int form) override;
    void showHistogram();
    void dragBins(const std::vector<double>& edges, const std::vector<double>& weights);
    void importValues();

    std::array<FieldEdit*, 2> range_{};
    std::array<FieldEdit*, 2> arguments_{};
    std::array<QLabel*, 2> argumentNames_{};
    QWidget* argumentsRow_;
    QWidget* rangeRow_;
    std::vector<QWidget*> binsParts_;
    PriorPlot* histogram_;
    std::optional<Prior> drawn_;
};

} // namespace riposte::app
