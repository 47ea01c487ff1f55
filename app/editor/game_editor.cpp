#include "editor/game_editor.h"

#include "editor/fields/message_strip.h"
#include "editor/fields/prose_edit.h"
#include "editor/grid/grid_view.h"
#include "editor/measure_row.h"
#include "editor/parameter_row.h"
#include "editor/roles/joint_editor.h"
#include "editor/roles/players_editor.h"
#include "editor/roles/prior_editor.h"
#include "editor/row_list.h"

#include <QEvent>
#include <QScrollArea>
#include <QScrollBar>
#include <QToolButton>

namespace riposte::app {

namespace {

/// Blank lines after the form, so that a message never covers its last row.
constexpr int linesAfterForm = 4;

std::string unusedMeasureName(const Description& spec) {
    std::string name = "measure";
    for (int number = 2; std::ranges::count(spec.measures, name, &MeasureSpec::name) > 0; ++number)
        name = "measure" + std::to_string(number);
    return name;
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
    auto* title = new ProseEdit(document, &Description::title, QObject::tr("title"));
    auto* story = new ProseEdit(document, &Description::description, QObject::tr("description"));
    title->setPlaceholderText(QObject::tr("Title"));
    story->setPlaceholderText(QObject::tr("What is this game about?"));
    title->setFont(boldFont());
    auto* section = new QWidget;
    QVBoxLayout* column = makeColumn(section, 0, 4);
    column->addWidget(title);
    column->addWidget(story);
    return section;
}

/// The state and the joint weight, each of which is a mere button until the game has it.
QWidget* makeCorrelationSection(Session& session) {
    QLabel* heading = makeHeading(QObject::tr("Correlation"));
    heading->setToolTip(QObject::tr("Without either of these, types are independent."));
    QToolButton* addState = makeToolButton(Glyph::Add, QObject::tr("State"), true);
    addState->setToolTip(plainTip(QObject::tr("Adds a variable that nobody sees, such as a common "
                                              "value. Payoffs and priors may use it.")));
    QToolButton* addJoint = makeToolButton(Glyph::Add, QObject::tr("Joint weight"), true);
    addJoint->setToolTip(QObject::tr("Adds a weight on the pairs of two players' types."));
    auto* state = new PriorEditor(session, stateOwner);
    auto* joint = new JointEditor(session);
    auto* section = new QWidget;
    QVBoxLayout* column = makeColumn(section, 0, 8);
    column->addLayout(makeRow({heading, nullptr, addState, addJoint}));
    column->addWidget(state);
    column->addWidget(joint);

    Document& document = session.document();
    QObject::connect(addState, &QToolButton::clicked, section, [&document] {
        document.edit(QObject::tr("Add State"),
                      [](Description& spec) { spec.state = StateSpec{unusedName(spec, "v")}; });
    });
    QObject::connect(addJoint, &QToolButton::clicked, section, [&document] {
        document.edit(QObject::tr("Add Joint Weight"),
                      [](Description& spec) { spec.joint = "1 + t*t'"; });
    });
    const auto load = [=, &document] {
        const Description& spec = document.spec();
        addState->setEnabled(!spec.state);
        state->setVisible(spec.state.has_value());
        addJoint->setEnabled(!spec.joint);
        joint->setVisible(spec.joint.has_value());
    };
    QObject::connect(&document, &Document::changed, section, load);
    load();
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
      measures_(new RowList([&session](std::size_t i) { return new MeasureRow(session, i); })),
      form_(new SteadyColumn(10, 8)), scroller_(makeScroller(form_)) {
    QToolButton* newParameter = makeToolButton(Glyph::Add, tr("Add parameter"), true);
    QToolButton* newMeasure = makeToolButton(Glyph::Add, tr("Add measure"), true);
    QVBoxLayout* column = form_->column();
    column->addWidget(makeAboutSection(document_));
    column->addWidget(makeListSection(
        tr("Parameters"), tr("Named numbers with sliders, for use in any formula of the game."),
        newParameter, parameters_));
    column->addWidget(makeDivider());
    column->addWidget(players_);
    column->addWidget(makeDivider());
    column->addWidget(makeCorrelationSection(session));
    column->addWidget(makeDivider());
    column->addWidget(makeListSection(
        tr("Measures"), tr("Quantities to average over play, such as revenue = max(a, a′)."),
        newMeasure, measures_));
    column->addSpacing(linesAfterForm * fontMetrics().height());
    scroller_->setObjectName("gameForm");
    scroller_->viewport()->installEventFilter(this);
    scroller_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    QVBoxLayout* whole = makeColumn(this, 0, 2);
    whole->addWidget(scroller_, 1);
    whole->addWidget(new MessageStrip(session));

    connect(scroller_->verticalScrollBar(), &QScrollBar::valueChanged, this,
            &GameEditor::holdScrollPosition);
    connect(newParameter, &QToolButton::clicked, this, &GameEditor::addParameter);
    connect(newMeasure, &QToolButton::clicked, this, &GameEditor::addMeasure);

    connect(&document_, &Document::changed, this, &GameEditor::load);
    connect(&document_, &Document::switched, this,
            [this] { scroller_->verticalScrollBar()->setValue(0); });
    load();
}

// A form that grew shorter, or a message that went away, would otherwise scroll the rows down.
void GameEditor::holdScrollPosition() {
    const int above = scroller_->verticalScrollBar()->value();
    form_->holdHeight(above > 0 ? above + scroller_->viewport()->height() : 0);
}

bool GameEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize)
        holdScrollPosition();
    return false;
}

void GameEditor::load() {
    parameters_->setCount(document_.spec().parameters.size());
    measures_->setCount(document_.spec().measures.size());
}

void GameEditor::addParameter() {
    document_.edit(tr("Add Parameter"), [](Description& spec) {
        spec.parameters.push_back({unusedName(spec, "k"), "0.5", "0", "1"});
    });
    reveal({Key::ParameterName, document_.spec().parameters.size() - 1});
}

void GameEditor::addMeasure() {
    document_.edit(tr("Add Measure"), [](Description& spec) {
        spec.measures.push_back({unusedMeasureName(spec), {{"", "max(a, a')"}}});
    });
    reveal({Key::MeasureName, document_.spec().measures.size() - 1});
}

void GameEditor::reveal(Field field) {
    if (field.key == Key::None)
        return;
    const Section section = sectionOf(field);
    if (section == Section::Players)
        players_->showPlayer(field.owner);
    else if (section != Section::Correlation)
        (section == Section::Parameters ? parameters_ : measures_)->reach(field.owner);

    QWidget* target = section == Section::Players ? players_ : nullptr;
    for (PriorEditor* prior : findChildren<PriorEditor*>()) {
        if (prior->isVisibleTo(this) && prior->covers(field))
            target = prior;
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
