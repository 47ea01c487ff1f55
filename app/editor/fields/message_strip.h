#pragma once

#include "session/session.h"
#include "widgets/card.h"

namespace riposte::app {

class TextLabel;

/// The cause of a fault in the game, or else the notes on it. It stands under the form, because a
/// message among the rows would move them from under the pointer.
class MessageStrip : public Card {
    Q_OBJECT

public:
    explicit MessageStrip(Session& session);
    /// Says why a command did nothing, until the next edit.
    void refuse(const QString& cause);

private:
    void load();
    void present(Tone tone, const QString& text);

    Session& session_;
    QString refusal_;
    TextLabel* text_;
};

} // namespace riposte::app
