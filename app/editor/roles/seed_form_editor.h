#pragma once

#include "editor/roles/form_part.h"

namespace riposte::app {

/// The strategy that a player starts from: a formula, pieces, points, or a formula for each type.
class SeedFormEditor : public FormPart {
    Q_OBJECT

public:
    SeedFormEditor(Session& session, std::size_t player);

private:
    enum Form : int { Formula, Pieces, Points, ByType };

    [[nodiscard]] std::optional<int> formIn(const Description& spec) const override;
    void convert(Description& spec, int form) override;
    /// The present seed over the types. A listed type that mixes takes its middle action.
    [[nodiscard]] Strategy presentSeed() const;
    void convertToEach(Description& spec);
};

} // namespace riposte::app
