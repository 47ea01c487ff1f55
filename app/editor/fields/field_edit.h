#pragma once

#include "document/fields.h"
#include "document/names.h"
#include "session/session.h"
#include "widgets/controls.h"

#include <QLineEdit>

class QKeyEvent;

namespace riposte::app {

/// Whether the event would let a text box take Undo or Redo from the document.
bool claimsUndoKeys(QEvent* event);

/// One entry of the spec. It edits the document with every key, and shows when it is at fault.
class FieldEdit : public QLineEdit {
    Q_OBJECT

public:
    /// `name` is for screen readers and for the undo history.
    FieldEdit(Session& session, Field field, const QString& name, const QString& tip = {});

    [[nodiscard]] Field field() const { return field_; }
    [[nodiscard]] bool atFault() const { return atFault_; }
    [[nodiscard]] QSize sizeHint() const override;

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void load();
    void mark();

    Session& session_;
    Field field_;
    FieldWriter writer_;
    QString tip_;
    bool atFault_ = false;
};

} // namespace riposte::app
