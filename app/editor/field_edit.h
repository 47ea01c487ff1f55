#pragma once

#include "document/fields.h"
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
    /// Puts what was typed into a copy of the document's spec.
    virtual void store(GameSpec& spec, const std::string& typed);
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void load();
    void mark();

    Session& session_;
    Field field_;
    QString tip_;
    bool atFault_ = false;
};

/// Gives the cause of a fault in some of the fields, or else the notes on them.
class FieldMessage : public TextLabel {
    Q_OBJECT

public:
    /// Speaks for the keys from `first` to `last` of one owner.
    FieldMessage(Session& session, Key first, Key last, std::size_t owner);
    [[nodiscard]] bool covers(Field field) const;

private:
    void load(const Check& check);

    Key first_;
    Key last_;
    std::size_t owner_;
};

} // namespace riposte::app
