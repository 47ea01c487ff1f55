#include "app/window_driver.h"

#include "app/plot_support.h"
#include "plot/views/strategy_plot.h"

#include <QClipboard>
#include <QDir>
#include <QFileDialog>
#include <QLabel>
#include <QMessageBox>
#include <QSettings>
#include <QSlider>
#include <QTreeWidget>

namespace riposte::test {

namespace {

constexpr int driverPatience = 120'000;

QString withoutMnemonic(QString text) {
    return text.remove('&');
}

void activateItem(QComboBox& box, const QString& item) {
    const int index = box.findText(item, Qt::MatchStartsWith);
    if (index < 0)
        throw std::runtime_error("no item " + item.toStdString());
    box.setCurrentIndex(index);
    emit box.activated(index);
}

} // namespace

void clickButton(const QWidget& root, const QString& text) {
    for (QAbstractButton* button : root.findChildren<QAbstractButton*>()) {
        if (button->isVisible() && withoutMnemonic(button->text()) == text) {
            QTest::mouseClick(button, Qt::LeftButton, {}, QPoint(8, button->height() / 2));
            return;
        }
    }
    throw std::runtime_error("no button " + text.toStdString());
}

DialogScript::DialogScript(std::initializer_list<Answer> answers) : answers_(answers) {
    QTimer::singleShot(0, this, &DialogScript::poll);
}

void DialogScript::poll() {
    // An answer may bring up the next dialog before it returns.
    QTimer::singleShot(5, this, &DialogScript::poll);
    QWidget* dialog = QApplication::activeModalWidget();
    if (!dialog || dialog == answered_ || answers_.empty())
        return;
    answered_ = dialog;
    const Answer answer = std::move(answers_.front());
    answers_.pop_front();
    answer(*dialog);
}

DialogScript::Answer DialogScript::press(const QString& button, QString* text) {
    return [button, text](QWidget& dialog) {
        if (text)
            *text = dynamic_cast<QMessageBox&>(dialog).text();
        clickButton(dialog, button);
    };
}

DialogScript::Answer DialogScript::chooseFile(const QString& path) {
    return [path](QWidget& dialog) {
        widgetNamed<QLineEdit>(dialog, "fileNameEdit").setText(path);
        dynamic_cast<QDialog&>(dialog).accept();
    };
}

WindowDriver::WindowDriver(const std::string& game) {
    if (game.empty())
        window.files().openLast();
    else
        window.files().openGallery(*findGalleryGame(game));
    window.resize(1272, 680);
    window.show();
    window.activateWindow();
    if (!QTest::qWaitForWindowActive(&window))
        throw std::runtime_error("the window did not open");
    if (!game.empty()) {
        command("Game");
        session.playback().followEnd();
    }
    settle();
}

void WindowDriver::settle() {
    QElapsedTimer clock;
    clock.start();
    do {
        QApplication::processEvents();
        if (session.busy())
            QTest::qSleep(1);
        if (clock.hasExpired(driverPatience))
            throw std::runtime_error("the computation did not end");
    } while (session.busy());
}

void WindowDriver::awaitCheck() {
    if (!QTest::qWaitFor([this] { return session.checkIsCurrent(); }, driverPatience))
        throw std::runtime_error("the game was not checked");
}

QString WindowDriver::verdict() {
    settle();
    return find<QLabel>("verdictHeadline").text();
}

Strategy WindowDriver::shown() {
    settle();
    return find<app::StrategyPlot>("Strategies").scene().onShow()->profile.strategies.front();
}

bool WindowDriver::says(const QString& words) const {
    const auto labels = window.findChildren<QLabel*>();
    return std::any_of(labels.begin(), labels.end(), [&](const QLabel* label) {
        return label->isVisible() && label->text().contains(words);
    });
}

void WindowDriver::command(const QString& text) {
    for (QAction* action : window.findChildren<QAction*>()) {
        if (withoutMnemonic(action->text()) == text && action->isEnabled()) {
            action->trigger();
            return;
        }
    }
    throw std::runtime_error("no command " + text.toStdString());
}

void WindowDriver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    window.activateWindow();
    if (!QTest::qWaitForWindowActive(&window))
        throw std::runtime_error("the window has no focus");
    QTest::keyClick(window.focusWidget() ? window.focusWidget() : &window, key, modifiers);
}

void WindowDriver::type(const QString& field, const QString& text) {
    auto& edit = find<QWidget>(field);
    edit.setFocus();
    QTest::keyClick(&edit, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&edit, text);
    QTest::keyClick(&edit, Qt::Key_Return);
}

void WindowDriver::choose(const QString& choice, const QString& item) {
    activateItem(find<QComboBox>(choice), item);
    settle();
}

void WindowDriver::chooseForm(const QString& part, const QString& form) {
    activateItem(find<QComboBox>("form of the " + part), form);
    awaitCheck();
}

void WindowDriver::chooseGame(const std::string& name) {
    command("Gallery");
    auto& tree = find<QTreeWidget>("gallery");
    const QString title = QString::fromStdString(findGalleryGame(name)->spec.title);
    const QTreeWidgetItem* item = tree.findItems(title, Qt::MatchRecursive).value(0);
    tree.scrollToItem(item);
    QTest::mouseClick(tree.viewport(), Qt::LeftButton, {}, tree.visualItemRect(item).center());
}

QTableView& WindowDriver::selectCell(const QString& table, int row, int column) {
    auto& view = find<QTableView>(table);
    view.setFocus();
    view.setCurrentIndex(view.model()->index(row, column));
    return view;
}

void WindowDriver::typeInCell(const QString& table, int row, int column, const QString& text) {
    selectCell(table, row, column);
    press(Qt::Key_F2);
    QTest::keyClicks(window.focusWidget(), text);
    press(Qt::Key_Return);
    QApplication::processEvents();
}

void WindowDriver::paste(const QString& table, int row, int column, const QString& text) {
    selectCell(table, row, column);
    QApplication::clipboard()->setText(text);
    press(Qt::Key_V, Qt::ControlModifier);
}

void WindowDriver::dragSlider(const QString& slider, double share) {
    auto& control = find<QSlider>(slider);
    constexpr int halfHandle = 7;
    const auto pointAt = [&](double place) {
        return QPoint(halfHandle + qRound(place * (control.width() - 2 * halfHandle)),
                      control.height() / 2);
    };
    dragPointer(control, pointAt(static_cast<double>(control.value()) / control.maximum()),
                pointAt(share));
}

void forgetEarlierWindows() {
    QSettings().clear();
    QDir(app::Recovery::usualFolder()).removeRecursively();
}

QByteArray bytesOfFile(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

void fillFile(const QString& path, const QByteArray& bytes) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size())
        throw std::runtime_error("cannot write " + path.toStdString());
}

} // namespace riposte::test
