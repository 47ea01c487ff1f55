#include "window/panels/gallery_panel.h"

#include "widgets/controls.h"

#include <QKeyEvent>
#include <QLineEdit>
#include <QPushButton>
#include <QTextBrowser>
#include <QTimer>
#include <QTreeWidget>

namespace riposte::app {

namespace {

const GalleryGame* gameOfItem(const QTreeWidgetItem* item) {
    return item ? findGalleryGame(item->data(0, Qt::UserRole).toString().toStdString()) : nullptr;
}

QString storyParagraph(const QString& lead, const std::string& text) {
    if (text.empty())
        return {};
    return QStringLiteral("<p style='margin:0 0 6px 0'><b>%1</b> %2</p>")
        .arg(lead.toHtmlEscaped(), QString::fromStdString(text).toHtmlEscaped());
}

/// Hyphens count as spaces, so that "first price" finds "First-price".
QString searchable(QString text) {
    return text.replace('-', ' ').simplified();
}

bool hasAllWords(const GalleryGame& game, const QStringList& words) {
    const QString text = searchable(
        QString::fromStdString(game.name + ' ' + game.spec.title + ' ' + game.spec.description +
                               ' ' + game.reference.group + ' ' + game.reference.source));
    return std::ranges::all_of(
        words, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
}

/// Tells of a move by the keyboard, for which Qt has no signal apart from a press of the mouse.
class GameTree : public QTreeWidget {
public:
    explicit GameTree(std::function<void()> onMove) : onMove_(std::move(onMove)) {}

protected:
    void keyPressEvent(QKeyEvent* event) override {
        const QTreeWidgetItem* before = currentItem();
        QTreeWidget::keyPressEvent(event);
        if (currentItem() != before)
            onMove_();
    }

private:
    std::function<void()> onMove_;
};

} // namespace

GalleryPanel::GalleryPanel(Document& document)
    : document_(document), tree_(new GameTree([this] { choose(tree_->currentItem()); })),
      story_(new QTextBrowser) {
    tree_->setAccessibleName(tr("gallery"));
    tree_->setHeaderHidden(true);
    tree_->setRootIsDecorated(false);
    tree_->setItemsExpandable(false);
    tree_->setIndentation(12);
    story_->setAccessibleName(tr("story, known answer and source"));
    story_->document()->setDocumentMargin(8);

    QTreeWidgetItem* group = nullptr;
    for (const GalleryGame& game : gallery()) {
        const QString groupName = QString::fromStdString(game.reference.group);
        if (!group || group->text(0) != groupName) {
            group = new QTreeWidgetItem(tree_, {groupName});
            group->setFlags(Qt::ItemIsEnabled);
            group->setFont(0, boldFont());
            group->setSizeHint(0, {0, fontMetrics().height() + 12});
        }
        auto* item = new QTreeWidgetItem(group, {QString::fromStdString(game.spec.title)});
        item->setData(0, Qt::UserRole, QString::fromStdString(game.name));
        item->setToolTip(0, item->text(0));
        item->setSizeHint(0, {0, fontMetrics().height() + 8});
    }
    tree_->expandAll();
    auto* edit = new QPushButton(glyphIcon(Glyph::Draw), tr("Change this game"));
    edit->setToolTip(tr("Opens its sliders, payoff, types and seed"));
    auto* create = new QPushButton(glyphIcon(Glyph::Add), tr("New game…"));
    create->setToolTip(tr("Starts an auction, or another game, from a template"));
    auto* search = new QLineEdit;
    search->setAccessibleName(tr("search the gallery"));
    search->setPlaceholderText(tr("Search"));
    search->setAcceptDrops(false);

    QVBoxLayout* column = makeColumn(this, 8);
    column->addLayout(makeRow({search, create}));
    column->addWidget(tree_, 8);
    column->addWidget(story_, 6);
    column->addWidget(edit);
    for (QWidget* part : std::initializer_list<QWidget*>{tree_, story_})
        part->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);

    connect(create, &QPushButton::clicked, this, &GalleryPanel::newGameAsked);
    connect(search, &QLineEdit::textChanged, this, &GalleryPanel::filter);
    connect(search, &QLineEdit::returnPressed, this, &GalleryPanel::chooseFirstShown);
    connect(tree_, &QTreeWidget::itemClicked, this, &GalleryPanel::choose);
    connect(tree_, &QTreeWidget::itemActivated, this, &GalleryPanel::choose);
    connect(edit, &QPushButton::clicked, this, &GalleryPanel::editAsked);
    connect(&document, &Document::switched, this, &GalleryPanel::followDocument);
    describe();
}

void GalleryPanel::followDocument() {
    QTreeWidgetItem* found = nullptr;
    for (QTreeWidgetItemIterator item(tree_); *item && document_.galleryGame(); ++item) {
        if (gameOfItem(*item) == document_.galleryGame())
            found = *item;
    }
    tree_->setCurrentItem(found);
    describe();
}

// A game that was selected before the list had its size has scrolled the top out of view.
void GalleryPanel::showEvent(QShowEvent* /*event*/) {
    if (std::exchange(shownBefore_, true))
        return;
    QTimer::singleShot(0, this, [this] {
        tree_->scrollToTop();
        tree_->scrollToItem(tree_->currentItem());
    });
}

void GalleryPanel::choose(const QTreeWidgetItem* item) {
    const GalleryGame* game = gameOfItem(item);
    if (game && game != document_.galleryGame())
        emit chosen(*game);
}

void GalleryPanel::filter(const QString& words) {
    const QStringList sought = searchable(words).split(' ');
    bool any = false;
    for (int i = 0; i < tree_->topLevelItemCount(); ++i) {
        QTreeWidgetItem* group = tree_->topLevelItem(i);
        bool anyInGroup = false;
        for (int j = 0; j < group->childCount(); ++j) {
            const bool matches = hasAllWords(*gameOfItem(group->child(j)), sought);
            group->child(j)->setHidden(!matches);
            anyInGroup |= matches;
        }
        group->setHidden(!anyInGroup);
        any |= anyInGroup;
    }
    if (any)
        describe();
    else
        story_->setPlainText(tr("No game has all these words."));
}

void GalleryPanel::chooseFirstShown() {
    choose(*QTreeWidgetItemIterator(tree_, QTreeWidgetItemIterator::NotHidden |
                                               QTreeWidgetItemIterator::NoChildren));
}

void GalleryPanel::describe() {
    const GalleryGame* game = document_.galleryGame();
    if (!game) {
        story_->setPlainText(tr("Choose a game to see it played."));
        return;
    }
    story_->setHtml(storyParagraph({}, game->spec.description) +
                    storyParagraph(tr("Known answer."), game->reference.answer) +
                    storyParagraph(tr("Source."), game->reference.source));
}

} // namespace riposte::app
