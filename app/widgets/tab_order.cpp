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

void orderTabs(QWidget* root) {
    QWidgetList stops;
    collectStops(root, stops);
    for (qsizetype i = 1; i < stops.size(); ++i)
        QWidget::setTabOrder(stops[i - 1], stops[i]);
}

} // namespace riposte::app
