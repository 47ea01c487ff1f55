#include "widgets/tab_order.h"

#include <QLayout>
#include <QScrollArea>
#include <QSplitter>
#include <QTabBar>
#include <QTabWidget>

namespace riposte::app {

namespace {

void collectStops(QWidget* widget, QWidgetList& stops);

void collectStops(const QLayout* layout, QWidgetList& stops) {
    for (int i = 0; i < layout->count(); ++i) {
        if (QLayoutItem* item = layout->itemAt(i); item->layout())
            collectStops(item->layout(), stops);
        else
            collectStops(item->widget(), stops);
    }
}

void collectStops(QWidget* widget, QWidgetList& stops) {
    if (!widget)
        return;
    if (const auto* tabs = qobject_cast<QTabWidget*>(widget)) {
        stops << tabs->tabBar();
        collectStops(tabs->cornerWidget(), stops);
        for (int i = 0; i < tabs->count(); ++i)
            collectStops(tabs->widget(i), stops);
    } else if (const auto* splitter = qobject_cast<QSplitter*>(widget)) {
        for (int i = 0; i < splitter->count(); ++i)
            collectStops(splitter->widget(i), stops);
    } else if (const auto* scroller = qobject_cast<QScrollArea*>(widget)) {
        collectStops(scroller->widget(), stops);
    } else if (widget->focusPolicy() & Qt::TabFocus) {
        stops << widget;
    } else if (widget->layout()) {
        collectStops(widget->layout(), stops);
    }
}

} // namespace

bool tabThrough(QWidget& root, bool forward) {
    QWidgetList stops;
    collectStops(&root, stops);
    if (!forward)
        std::reverse(stops.begin(), stops.end());
    const QWidget* focused = root.focusWidget();
    const auto here = std::find_if(stops.begin(), stops.end(), [focused](const QWidget* stop) {
        return stop == focused || stop->isAncestorOf(focused);
    });
    if (here != stops.end())
        std::rotate(stops.begin(), here + 1, stops.end());
    const auto next = std::find_if(stops.begin(), stops.end(), [](const QWidget* stop) {
        return stop->isVisible() && stop->isEnabled();
    });
    if (next == stops.end())
        return false;
    (*next)->setFocus(forward ? Qt::TabFocusReason : Qt::BacktabFocusReason);
    return true;
}

} // namespace riposte::app
