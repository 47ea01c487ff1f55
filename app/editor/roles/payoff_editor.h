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

    [[nodiscard]] std::optional<int> formIn(const Description& spec) const override;
    void convert(Description& spec, int form) override;
    void load(const Description& spec) override;
    void convertToMatrix(Description& spec, const CasesSpec& cases);

    QLabel* reading_;
};

} // namespace riposte::app
