#pragma once

#include "window/main_window.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QLineEdit>
#include <QPointer>
#include <QTableView>
#include <QTest>

#include <deque>

namespace riposte::test {

/// The visible widget with this accessible name or object name. Throws if there is none, which
/// fails the test.
template <class Widget>
Widget& widgetNamed(const QWidget& root, const QString& name) {
    for (Widget* widget : root.findChildren<Widget*>()) {
        if (widget->isVisible() &&
            (widget->accessibleName() == name || widget->objectName() == name))
            return *widget;
    }
    throw std::runtime_error("no widget named " + name.toStdString());
}

/// Clicks the visible button with this text.
void clickButton(const QWidget& root, const QString& text);

/// Answers the modal dialogs that come up, in order.
class DialogScript : public QObject {
public:
    using Answer = std::function<void(QWidget& dialog)>;
    explicit DialogScript(std::initializer_list<Answer> answers);
    [[nodiscard]] bool finished() const { return answers_.empty(); }

    /// Keeps a message box's text in `text`, if that is given, and clicks one of its buttons.
    static Answer press(const QString& button, QString* text = nullptr);
    static Answer chooseFile(const QString& path);

private:
    void poll();

    std::deque<Answer> answers_;
    QPointer<QWidget> answered_;
};

/// The real window, worked with the mouse and the keyboard.
class WindowDriver {
public:
    /// Opens a gallery game with the editor on show, or else starts as a plain launch does.
    explicit WindowDriver(const std::string& game = {});

    app::MainWindow window;
    app::Document& document = window.document();
    app::Session& session = window.session();

    template <class Widget>
    Widget& find(const QString& name) {
        return widgetNamed<Widget>(window, name);
    }
    [[nodiscard]] const PlayerDescription& player() const {
        return document.spec().players.front();
    }
    /// Waits until nothing is being computed.
    void settle();
    /// Waits only until the game as it stands has been found valid or not.
    void awaitCheck();
    /// The verdict's headline, once nothing is being computed.
    QString verdict();
    /// The first strategy on the plot, once nothing is being computed.
    Strategy shown();
    /// Whether a visible label has this in its text.
    [[nodiscard]] bool says(const QString& words) const;

    void click(const QString& button) { clickButton(window, button); }
    /// Chooses the command of the menus that has this text.
    void command(const QString& text);
    /// Sends a key to the widget that has the focus.
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    /// Replaces a field's text, key by key.
    void type(const QString& field, const QString& text);
    void choose(const QString& choice, const QString& item);
    /// Gives a part of the game another form, and waits only for the check.
    void chooseForm(const QString& part, const QString& form);
    void chooseGame(const std::string& name);
    QTableView& selectCell(const QString& table, int row, int column);
    void typeInCell(const QString& table, int row, int column, const QString& text);
    void paste(const QString& table, int row, int column, const QString& text);
    /// Drags a slider's handle to a share of its length.
    void dragSlider(const QString& slider, double share);
};

/// Forgets the settings and the unsaved work of earlier tests.
void forgetEarlierWindows();

QByteArray bytesOfFile(const QString& path);
void fillFile(const QString& path, const QByteArray& bytes);

} // namespace riposte::test
