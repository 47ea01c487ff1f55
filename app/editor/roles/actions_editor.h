#pragma once

#include "editor/roles/form_part.h"

namespace riposte::app {

/// What a player may choose: a range, with or without a step, or a list.
class ActionsEditor : public FormPart {
    Q_OBJECT

public:
    ActionsEditor(Session& session, std::size_t player);

private:
    enum Form : int { Range, Values, Names };

    [[nodiscard]] std::optional<int> formIn(const Description& spec) const override;
    void convert(Description& spec, int form) override;
};

} // namespace riposte::app
