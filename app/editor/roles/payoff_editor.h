#pragma once

#include "editor/roles/form_part.h"

namespace riposte::app {

/// A player's payoff, as a formula, cases, a matrix or the table of Equation 1.
class PayoffEditor : public FormPart {
    Q_OBJECT

public:
    PayoffEditor(Session& session, std::size_t player);

private:
    enum Form : int { Formula, Cases, Matrix, Table };

    [[nodiscard]] std::optional<int> formIn(const GameSpec& spec) const override;
    void convert(GameSpec& spec, int form) override;
    void load(const GameSpec& spec) override;
    void convertToMatrix(GameSpec& spec, const CasesSpec& cases);

    QLabel* reading_;
};

} // namespace riposte::app
