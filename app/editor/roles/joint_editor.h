#pragma once

#include "editor/roles/form_part.h"

namespace riposte::app {

/// The weight on pairs of types, as a formula or a table.
class JointEditor : public FormPart {
    Q_OBJECT

public:
    explicit JointEditor(Session& session);

private:
    enum Form : int { Formula, Table };

    [[nodiscard]] std::optional<int> formIn(const Description& spec) const override;
    void convert(Description& spec, int form) override;
};

} // namespace riposte::app
