#include "plot/views/key_bindings.h"

#include <QKeyEvent>

namespace riposte::app {

void KeyBindings::bind(QKeyCombination key, std::function<void()> act) {
    acts_[key.toCombined()] = std::move(act);
}

bool KeyBindings::handle(QEvent& event) const {
    if (event.type() != QEvent::ShortcutOverride && event.type() != QEvent::KeyPress)
        return false;
    const int key = static_cast<QKeyEvent&>(event).keyCombination().toCombined();
    const auto found = acts_.find(key & ~static_cast<int>(Qt::KeypadModifier));
    if (found == acts_.end())
        return false;
    event.accept();
    if (event.type() == QEvent::KeyPress)
        found->second();
    return true;
}

} // namespace riposte::app
