#pragma once

#include "document/document.h"

#include <riposte/io/gallery.h>

#include <QWidget>

class QTextBrowser;
class QTreeWidget;
class QTreeWidgetItem;

namespace riposte::app {

/// The built-in games by group, with the story, source and known answer of the one that is open.
/// A click or an arrow key opens another.
class GalleryPanel : public QWidget {
    Q_OBJECT

public:
    explicit GalleryPanel(Document& document);
    /// Selects the game that the document came from, or none.
    void followDocument();

signals:
    void chosen(const riposte::GalleryGame& game);
    void editAsked();
    void newGameAsked();

protected:
    void showEvent(QShowEvent* event) override;

private:
    void choose(const QTreeWidgetItem* item);
    /// Shows only the games that have all these words.
    void filter(const QString& words);
    void chooseFirstShown();
    void describe();

    Document& document_;
    QTreeWidget* tree_;
    QTextBrowser* story_;
    bool shownBefore_ = false;
};

} // namespace riposte::app
