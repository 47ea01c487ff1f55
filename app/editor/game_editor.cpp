#include "editor/game_editor.h"

#include "editor/grid_view.h"
#include "editor/measure_row.h"
#include "editor/parameter_row.h"
#include "editor/players_editor.h"
#include "editor/prose_edit.h"
#include "editor/row_list.h"

#include <QScrollArea>
#include <QScrollBar>
#include <QToolButton>

namespace riposte::app {

namespace {

/// The first of stem, stem2, stem3, ... that no item has as its name.
template <class Items>
std::string freshName(const Items& items, const std::string& stem) {
    for (int number = 1;; ++number) {
        std::string name = number == 1 ? stem : stem + std::to_string(number);
        if (std::none_of(items.begin(), items.end(), [&](auto& item) { return item.name == name; }))
            return name;
    }
}

QWidget* makeListSection(const QString& title, const QString& tip, QWidget* add, QWidget* list) {
    QLabel* heading = makeHeading(title);
    heading->setToolTip(plainTip(tip));
    auto* section = new QWidget;
    QVBoxLayout* column = makeColumn(section, 0, 2);
    column->addLayout(makeRow({heading, nullptr, add}));
    column->addWidget(list);
    return section;
}

QWidget* makeAboutSection(Document& document) {
    auto* title = new ProseEdit(document, &GameSpec::title, QObject::tr("title"));
    auto* story = new ProseEdit(document, &GameSpec::description, QObject::tr("description"));
    title->setPlaceholderText(QObject::tr("Title"));
    story->setPlaceholderText(QObject::tr("What is this game about?"));
    title->setFont(boldFont());
    auto* section = new QWidget;
    QVBoxLayout* column = makeColumn(section, 0, 4);
    column->addWidget(title);
    column->addWidget(story);
    return section;
}

QWidget* makeDivider() {
    auto* line = new QFrame;
    line->setFrameStyle(QFrame::HLine | QFrame::Plain);
    line->setForegroundRole(QPalette::Mid);
    return line;
}

} // namespace

GameEditor::GameEditor(Session& session)
    : document_(session.document()),
      parameters_(new RowList([&session](std::size_t i) { return new ParameterRow(session, i); })),
      players_(new PlayersEditor(session)),
      measures_(new RowList([&session](std::size_t i) { return new MeasureRow(session, i); })) {
    QToolButton* newParameter = makeToolButton(Glyph::Add, tr("Add parameter"), true);
    QToolButton* newMeasure = makeToolButton(Glyph::Add, tr("Add measure"), true);
    auto* form = new QWidget;
    QVBoxLayout* column = makeColumn(form, 10, 8);
    column->addWidget(makeAboutSection(document_));
    column->addWidget(makeListSection(
        tr("Parameters"), tr("Named numbers with sliders, for use in any formula of the game."),
        newParameter, parameters_));
    column->addWidget(makeDivider());
    column->addWidget(players_);
    column->addWidget(makeDivider());
    column->addWidget(makeListSection(
        tr("Measures"), tr("Quantities to average over play, such as revenue = max(a, a′)."),
        newMeasure, measures_));
    column->addStretch();
    scroller_ = makeScroller(form);
    scroller_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    makeColumn(this)->addWidget(scroller_);

    connect(newParameter, &QToolButton::clicked, this, &GameEditor::addParameter);
    connect(newMeasure, &QToolButton::clicked, this, &GameEditor::addMeasure);

    connect(&document_, &Document::changed, this, &GameEditor::load);
    connect(&document_, &Document::switched, this,
            [this] { scroller_->verticalScrollBar()->setValue(0); });
    load();
}

void GameEditor::load() {
    parameters_->setCount(document_.spec().parameters.size());
    measures_->setCount(document_.spec().measures.size());
}

void GameEditor::addParameter() {
    document_.edit(tr("Add Parameter"), [](GameSpec& spec) {
        spec.parameters.push_back({freshName(spec.parameters, "k"), "0.5", "0", "1"});
    });
    reveal({Key::ParameterName, document_.spec().parameters.size() - 1});
}

void GameEditor::addMeasure() {
    document_.edit(tr("Add Measure"), [](GameSpec& spec) {
        spec.measures.push_back({freshName(spec.measures, "measure"), {{"", "max(a, a')"}}});
    });
    reveal({Key::MeasureName, document_.spec().measures.size() - 1});
}

void GameEditor::reveal(Field field) {
    if (field.key == Key::None)
        return;
    if (ownedByPlayer(field))
        players_->showPlayer(field.owner);
    else
        (field.key < Key::Player ? parameters_ : measures_)->reach(field.owner);

    QWidget* target = nullptr;
    for (FieldMessage* message : findChildren<FieldMessage*>()) {
        if (message->covers(field) && message->isVisibleTo(this))
            target = message;
    }
    for (GridView* grid : findChildren<GridView*>()) {
        if (grid->isVisibleTo(this) && grid->reveal(field))
            target = grid;
    }
    for (FieldEdit* edit : findChildren<FieldEdit*>()) {
        if (edit->field() == field && edit->isVisibleTo(this)) {
            edit->setFocus();
            edit->selectAll();
            target = edit;
        }
    }
    // New rows have their places only after the layouts have run.
    if (target)
        QTimer::singleShot(20, target,
                           [this, target] { scroller_->ensureWidgetVisible(target, 0, 90); });
}

} // namespace riposte::app
