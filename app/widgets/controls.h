#pragma once

#include "widgets/glyphs.h"

#include <QBoxLayout>
#include <QLabel>
#include <QMessageBox>

class QComboBox;
class QScrollArea;
class QToolButton;

// The window's common controls. None of them takes a user's text for markup.
namespace riposte::app {

/// A label of plain text that wraps, and that hides itself while it is empty.
class TextLabel : public QLabel {
    Q_OBJECT

public:
    enum class Style { Body, Muted, Error };
    explicit TextLabel(Style style = Style::Body, const QString& text = {});
    void present(const QString& text);
};

/// Bold, and in all else the font of the widget that it is given to.
QFont boldFont();
QLabel* makeHeading(const QString& text);
/// A label that names `control`, for the eye and for screen readers, and shares its tooltip.
QLabel* makeCaption(const QString& text, QWidget* control);

/// A flat button that shows `action`, with its text if `labelled`.
QToolButton* makeToolButton(QAction* action, bool labelled = false);
QToolButton* makeToolButton(Glyph glyph, const QString& text, bool labelled = false);
/// A button with an outline, for an action that should be noticed.
QToolButton* makeFramedButton(QAction* action);
QComboBox* makeChoice(const QString& name, const QStringList& items);
/// Its tooltip is `tip` and the shortcut.
QAction* makeAction(QObject* parent, const QString& text, const QKeySequence& shortcut = {},
                    const QString& tip = {});

/// A row without margins. A null widget is a stretch.
QHBoxLayout* makeRow(std::initializer_list<QWidget*> widgets);
QVBoxLayout* makeColumn(QWidget* parent, int margin = 0, int spacing = 6);
/// Scrolls `content` up and down, without a frame.
QScrollArea* makeScroller(QWidget* content);

/// Leaves the wheel to the panel around `control`, unless the control has the focus.
void scrollPast(QWidget* control);

/// A tooltip that wraps, and that shows `text` as it is.
QString plainTip(const QString& text);

/// A dialog with the program's title, for plain text.
std::unique_ptr<QMessageBox> makeMessage(QWidget* parent, QMessageBox::Icon icon,
                                         const QString& text, const QString& detail);
void showFailure(QWidget* parent, const QString& text, const QString& cause);
/// Shows a passing remark in the status bar of the window that holds `widget`.
void remark(QWidget* widget, const QString& text);

} // namespace riposte::app
