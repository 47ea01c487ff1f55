#pragma once

#include <QEvent>
#include <QPoint>

#include <array>
#include <functional>
#include <map>

namespace riposte::app {

/// The arrow keys, with the way that each points on the screen.
inline constexpr std::array<std::pair<Qt::Key, QPoint>, 4> arrowKeys{{{Qt::Key_Left, {-1, 0}},
                                                                      {Qt::Key_Right, {1, 0}},
                                                                      {Qt::Key_Up, {0, -1}},
                                                                      {Qt::Key_Down, {0, 1}}}};

/// What each key does.
class KeyBindings {
public:
    void bind(QKeyCombination key, std::function<void()> act);
    /// Accepts a ShortcutOverride or acts on a KeyPress, if its key is bound.
    bool handle(QEvent& event) const;

private:
    std::map<int, std::function<void()>> acts_;
};

} // namespace riposte::app
