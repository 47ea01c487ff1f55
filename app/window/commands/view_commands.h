#pragma once

class QMenu;

namespace riposte::app {

class FigureView;
class Session;

/// What the strategy plot shows beside the strategies.
void addLayerCommands(QMenu& menu, Session& session);
/// They act on the plot that has the focus, or else on `usual`.
void addZoomCommands(QMenu& menu, FigureView* usual);
void addAppearanceCommands(QMenu& menu);

} // namespace riposte::app
