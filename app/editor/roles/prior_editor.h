#pragma once

#include "editor/roles/form_part.h"

#include <array>

namespace riposte::app {

class PriorPlot;

/// The distribution of a player's types or of the state, in any of its forms.
class PriorEditor : public FormPart {
    Q_OBJECT

public:
    /// `owner` is a player, or stateOwner.
    PriorEditor(Session& session, std::size_t owner);
    [[nodiscard]] bool covers(Field field) const;

private:
    /// The named families follow, and then, for a player, the type that is not private.
    enum Form : int { Uniform, Bins, Values, Names, Cdf, Pdf, FirstFamily };

    [[nodiscard]] std::optional<int> formIn(const Description& spec) const override;
    void load(const Description& spec) override;
    void convert(Description& spec, int form) override;

    [[nodiscard]] bool ofState() const { return owner() == stateOwner; }
    void addStateName();
    void addHistogram(const std::vector<int>& forms);
    void addFields(const std::vector<int>& families);
    void addImports(const std::vector<int>& forms);
    [[nodiscard]] bool typedAsBins() const;
    /// The last valid prior, or its bulk if it is smooth. Empty unless the types were continuous.
    [[nodiscard]] std::optional<Prior> presentPrior() const;
    void showHistogram();
    void dragBins(const std::vector<double>& edges, const std::vector<double>& weights);
    void importValues();

    std::array<FieldEdit*, 2> range_{};
    std::array<FieldEdit*, 3> arguments_{};
    std::array<QLabel*, 3> argumentNames_{};
    QLabel* formulaName_ = nullptr;
    /// Null for the state.
    PriorPlot* histogram_ = nullptr;
    QLabel* histogramHelp_ = nullptr;
    std::optional<Prior> drawn_;
};

} // namespace riposte::app
