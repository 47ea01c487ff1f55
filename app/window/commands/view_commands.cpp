#include "window/commands/view_commands.h"

#include "plot/views/figure_view.h"
#include "session/session.h"
#include "widgets/appearance.h"

#include <QActionGroup>
#include <QApplication>
#include <QMenu>

namespace riposte::app {

void addLayerCommands(QMenu& menu, Session& session) {
    const auto add = [&](const QString& text, const QKeySequence& keys, bool SceneOptions::*layer) {
        QAction* action = menu.addAction(text, keys);
        action->setCheckable(true);
        QObject::connect(action, &QAction::triggered, &session,
                         [&session, layer](bool shown) { session.showLayer(layer, shown); });
        QObject::connect(&session, &Session::sceneChanged, action, [&session, action, layer] {
            action->setChecked(session.scene().options.*layer);
        });
    };
    add(QObject::tr("&Best Response"), Qt::CTRL | Qt::Key_B, &SceneOptions::response);
    add(QObject::tr("&Earlier Steps"), Qt::CTRL | Qt::Key_L, &SceneOptions::earlierSteps);
    add(QObject::tr("&Heat Map of Regret"), Qt::CTRL | Qt::Key_R, &SceneOptions::regretMap);
}

void addZoomCommands(QMenu& menu, FigureView* usual) {
    const auto add = [&](const QString& text, const QKeySequence& keys,
                         void (FigureView::*zoom)()) {
        menu.addAction(text, keys, usual, [usual, zoom] {
            auto* focused = qobject_cast<FigureView*>(QApplication::focusWidget());
            ((focused ? focused : usual)->*zoom)();
        });
    };
    add(QObject::tr("Zoom &In"), QKeySequence::ZoomIn, &FigureView::zoomIn);
    add(QObject::tr("Zoom &Out"), QKeySequence::ZoomOut, &FigureView::zoomOut);
    add(QObject::tr("&Reset Zoom"), Qt::CTRL | Qt::Key_0, &FigureView::resetView);
}

void addAppearanceCommands(QMenu& menu) {
    auto* group = new QActionGroup(&menu);
    for (const auto& [value, text] : {std::pair{Appearance::System, QObject::tr("As the &Desktop")},
                                      std::pair{Appearance::Light, QObject::tr("&Light")},
                                      std::pair{Appearance::Dark, QObject::tr("Dar&k")}}) {
        QAction* action = menu.addAction(text, &menu, [chosen = value] { setAppearance(chosen); });
        action->setCheckable(true);
        action->setChecked(value == appearance());
        group->addAction(action);
    }
}

} // namespace riposte::app
