#include "window/layout_memory.h"

#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QTabWidget>

namespace riposte::app {

namespace {

QString layoutKey(const QObject* part) {
    return "layout/" + part->objectName();
}

template <class Part>
QList<Part*> namedParts(const QWidget& window) {
    QList<Part*> parts = window.findChildren<Part*>();
    parts.removeIf([](const Part* part) { return part->objectName().isEmpty(); });
    return parts;
}

} // namespace

void rememberLayout(const QWidget& window) {
    QSettings settings;
    settings.setValue("layout/geometry", window.saveGeometry());
    for (const QSplitter* splitter : namedParts<QSplitter>(window))
        settings.setValue(layoutKey(splitter), splitter->saveState());
    for (const QTabWidget* tabs : namedParts<QTabWidget>(window))
        settings.setValue(layoutKey(tabs), tabs->currentIndex());
}

void restoreLayout(QWidget& window) {
    const QSettings settings;
    if (!window.restoreGeometry(settings.value("layout/geometry").toByteArray())) {
        // The margin leaves room for the window's frame.
        window.resize(QSize(1440, 860).boundedTo(window.screen()->availableSize() - QSize(8, 40)));
    }
    for (QSplitter* splitter : namedParts<QSplitter>(window))
        splitter->restoreState(settings.value(layoutKey(splitter)).toByteArray());
    for (QTabWidget* tabs : namedParts<QTabWidget>(window))
        tabs->setCurrentIndex(settings.value(layoutKey(tabs)).toInt());
}

} // namespace riposte::app
