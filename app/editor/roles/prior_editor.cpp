#include "editor/roles/prior_editor.h"

#include "document/lists.h"
#include "document/prior_forms.h"
#include "editor/grid/grid_paste.h"
#include "editor/import/import_dialog.h"
#include "plot/views/prior_plot.h"

#include <riposte/io/format.h>
#include <riposte/io/spec_edit.h>

#include <QPushButton>
#include <QToolButton>

#include <numeric>

namespace riposte::app {

namespace {

QStringList priorForms(bool ofState) {
    QStringList forms{QObject::tr("Uniform"),     QObject::tr("Bins"),
                      QObject::tr("Listed"),      QObject::tr("Named"),
                      QObject::tr("Cdf formula"), QObject::tr("Pdf formula")};
    for (const std::string& family : familyNames())
        forms << familyTitle(family);
    if (!ofState)
        forms << QObject::tr("Not private");
    return forms;
}

/// A few equal bins give the user something to drag.
BinsSpec quarters(Interval types) {
    BinsSpec bins{{}, {"1", "1", "1", "1"}};
    std::ranges::transform(evenlySpaced(types.lo, types.hi, 5), std::back_inserter(bins.edges),
                           exactNumber);
    return bins;
}

/// The formula of the uniform distribution over `range`.
CurveSpec uniformCurve(bool density, const std::string& variable, const UniformSpec& range) {
    const auto factor = [](const std::string& end) {
        return end.find_first_of("+-") == std::string::npos ? end : "(" + end + ")";
    };
    const std::string lo = factor(range.lo);
    const std::string cdf = lo == "0" && range.hi == "1"
                                ? variable
                                : "(" + variable + " - " + lo + ")/(" + range.hi + " - " + lo + ")";
    return {density, density ? "1" : cdf, range.lo, range.hi};
}

/// Uniform over the plain numbers among a prior's range, edges or values, or else over [0, 1].
Prior evenOverTyped(const Description& spec, std::size_t owner) {
    std::vector<std::string> typed = typeWords(spec, owner);
    for (const Key key : {Key::TypesLo, Key::TypesHi}) {
        if (const std::string* end = textAt(spec, {key, owner}))
            typed.push_back(*end);
    }
    if (const auto* bins = priorAs<BinsSpec>(spec, owner); bins && !bins->edges.empty())
        typed = {bins->edges.front(), bins->edges.back()};
    Interval span{infinity, -infinity};
    for (const std::string& text : typed) {
        if (const auto value = plainNumber(text); value && std::abs(*value) < limits::magnitude)
            span = {std::min(span.lo, *value), std::max(span.hi, *value)};
    }
    return span.width() > 1 / limits::magnitude ? Prior::uniform(span.lo, span.hi) : Prior();
}

/// The range as it was typed, where it was and is finite, and otherwise `types`.
UniformSpec typedRange(const Description& spec, std::size_t owner, Interval types) {
    const auto end = [&](Key key, double value) {
        const std::string* typed = textAt(spec, {key, owner});
        const bool finite = typed && !typed->empty() && !typed->ends_with("inf");
        return finite ? *typed : readableNumber(value);
    };
    return {end(Key::TypesLo, types.lo), end(Key::TypesHi, types.hi)};
}

} // namespace

PriorEditor::PriorEditor(Session& session, std::size_t owner)
    : FormPart(session, owner, owner == stateOwner ? tr("State") : tr("Types"),
               owner == stateOwner
                   ? tr("A variable that nobody sees. Payoffs and priors may use its name, and "
                        "types are independent given it.")
                   : tr("The type t is what only this player knows, such as its value or its "
                        "cost. The others know just this distribution, the prior."),
               priorForms(owner == stateOwner)) {
    std::vector<int> families(familyNames().size());
    std::iota(families.begin(), families.end(), int{FirstFamily});
    std::vector<int> continuous = families;
    continuous.insert(continuous.end(), {Uniform, Bins, Cdf, Pdf});
    if (ofState()) {
        addStateName();
    } else {
        addLabel(TypeLabel, tr("label of the types"), tr("Type"));
        // Above the fields: a drag turns them into a table, and must not move what is dragged.
        addHistogram(continuous);
    }
    addFields(families);
    addGrid({Bins}, binsShape(owner));
    addGrid({Values, Names}, listedTypesShape(owner));
    if (!ofState())
        addImports(continuous);
    reload();
    if (histogram_)
        showHistogram();
}

bool PriorEditor::covers(Field field) const {
    return field.owner == owner() &&
           ((Key::Types <= field.key && field.key <= Key::Bins) || field.key == Key::TypeFormula ||
            field.key == Key::ListedType);
}

void PriorEditor::addStateName() {
    auto* name = new FieldEdit(session(), {Key::StateName}, tr("name of the state"));
    column()->addLayout(makeRow({makeCaption(tr("Name"), name), name}));
    QToolButton* remove = makeToolButton(Glyph::Close, tr("Remove the state"));
    addToHeading(remove);
    connect(remove, &QToolButton::clicked, this, [this] {
        session().document().edit(tr("Remove State"),
                                  [](Description& spec) { spec.state.reset(); });
    });
}

void PriorEditor::addHistogram(const std::vector<int>& forms) {
    histogram_ = new PriorPlot;
    histogram_->setFixedHeight(fontMetrics().height() * 12);
    QSizePolicy policy = histogram_->sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    histogram_->setSizePolicy(policy);
    scrollPast(histogram_);
    histogramHelp_ = new TextLabel(TextLabel::Style::Muted, " ");
    addRow(forms, {histogram_});
    addRow(forms, {histogramHelp_});
    Document& document = session().document();
    connect(histogram_, &PriorPlot::priorEdited, this, &PriorEditor::dragBins);
    connect(histogram_, &PriorPlot::editFinished, &document, &Document::finishGesture);
    connect(&session(), &Session::checked, this, &PriorEditor::showHistogram);
    connect(&document, &Document::switched, histogram_, &PriorPlot::resetView);
}

void PriorEditor::addFields(const std::vector<int>& families) {
    const QString what = ofState() ? tr("state") : tr("type");
    FieldEdit* curve = makeEdit(Key::TypeFormula, tr("formula of the %1s").arg(what),
                                tr("The distribution function, or a density on any scale."));
    formulaName_ = makeCaption({}, curve);
    addRow({Cdf, Pdf}, {formulaName_, curve});

    for (std::size_t i = 0; i < arguments_.size(); ++i) {
        arguments_[i] = makeEdit(Key::Argument, {}, tr("A parameter of the distribution."), i);
        argumentNames_[i] = makeCaption({}, arguments_[i]);
    }
    addRow(families, {argumentNames_[0], arguments_[0], argumentNames_[1], arguments_[1],
                      argumentNames_[2], arguments_[2]});

    const QString tip = tr("An end of the range. That of a smooth prior may be inf or -inf.");
    range_ = {makeEdit(Key::TypesLo, tr("lowest %1").arg(what), tip),
              makeEdit(Key::TypesHi, tr("highest %1").arg(what), tip)};
    const auto [lo, hi] = range_;
    std::vector<int> ranged = families;
    ranged.insert(ranged.end(), {Uniform, Cdf, Pdf});
    addRow(ranged, {makeCaption(tr("from"), lo), lo, makeCaption(tr("to"), hi), hi});

    FieldEdit* bins = makeEdit(Key::Bins, tr("number of bins"),
                               tr("Replaces the distribution by this many equal bins."));
    bins->setPlaceholderText(tr("none: the true distribution"));
    addRow(families, {makeCaption(tr("bins"), bins), bins});

    FieldEdit* known = makeEdit(
        Key::TypeFormula, tr("known type"),
        tr("A number that everybody knows, or the state's name for a player who sees it."));
    known->setPlaceholderText(tr("no type"));
    addRow({families.back() + 1}, {makeCaption("t =", known), known});
}

void PriorEditor::addImports(const std::vector<int>& forms) {
    auto* import = new QPushButton(tr("Import values or bids…"));
    import->setToolTip(
        tr("Makes bins from observed values or bids, in a CSV file or on the clipboard."));
    auto* paste = new QPushButton(tr("Paste bins"));
    paste->setToolTip(tr("Takes columns of edge and weight, or of from, to and weight."));
    addRow(forms, {paste, import, nullptr});
    connect(paste, &QPushButton::clicked, this, [this] {
        pasteFromClipboard(this, session().document(), binsShape(owner()), 0, 0,
                           [this](Description& spec) {
                               setPrior(spec, owner(), BinsSpec{{"0", "1"}, {""}});
                           });
    });
    connect(import, &QPushButton::clicked, this, &PriorEditor::importValues);
}

std::optional<int> PriorEditor::formIn(const Description& spec) const {
    const std::vector<std::string> families = familyNames();
    if (const auto* named = priorAs<DistributionSpec>(spec, owner()))
        return FirstFamily +
               static_cast<int>(std::ranges::find(families, named->family) - families.begin());
    if (const auto* list = priorAs<ListedSpec>(spec, owner()))
        return list->names.empty() ? Values : Names;
    if (const auto* curve = priorAs<CurveSpec>(spec, owner()))
        return curve->density ? Pdf : Cdf;
    if (priorAs<KnownTypeSpec>(spec, owner()))
        return FirstFamily + static_cast<int>(families.size());
    if (priorAs<BinsSpec>(spec, owner()))
        return Bins;
    return priorAs<UniformSpec>(spec, owner()) ? std::optional<int>(Uniform) : std::nullopt;
}

void PriorEditor::load(const Description& spec) {
    const auto* named = priorAs<DistributionSpec>(spec, owner());
    const bool beta = named && named->family == "beta";
    range_[0]->setPlaceholderText(beta ? "0" : named ? tr("no bound") : "");
    range_[1]->setPlaceholderText(beta ? "1" : named ? tr("no bound") : "");
    const std::vector<std::string> names = argumentNames(named ? named->family : "");
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
        const QString name = i < names.size() ? QString::fromStdString(names[i]) : QString();
        argumentNames_[i]->setText(name);
        argumentNames_[i]->setVisible(!name.isEmpty());
        arguments_[i]->setAccessibleName(ofState() ? tr("%1 of the state").arg(name) : name);
        arguments_[i]->setVisible(!name.isEmpty());
    }
    const QString variable = ofState() ? QString::fromStdString(spec.state->name) : "t";
    formulaName_->setText((shownForm() == Pdf ? tr("f(%1) ∝") : tr("F(%1) =")).arg(variable));
}

void PriorEditor::convert(Description& spec, int form) {
    const Prior present = presentPrior().value_or(evenOverTyped(spec, owner()));
    const UniformSpec range = typedRange(spec, owner(), present.types());
    ListedSpec list{.values = {range.lo, range.hi}};
    if (auto* typed = priorAs<ListedSpec>(spec, owner())) {
        dropNames(spec, *typed);
        list = *typed;
    }
    const std::vector<std::string> families = familyNames();
    AnyPriorSpec prior = KnownTypeSpec{};
    if (form == Uniform) {
        prior = range;
    } else if (form == Bins) {
        prior = present.bins() == 1 ? quarters(present.types()) : toBins(present);
    } else if (form == Values) {
        prior = list;
    } else if (form == Names) {
        prior = ListedSpec{.names = unusedNames(spec, ofState() ? "state" : "type", list.size()),
                           .weights = list.weights};
    } else if (form == Cdf || form == Pdf) {
        prior = uniformCurve(form == Pdf, ofState() ? spec.state->name : "t", range);
    } else if (std::cmp_less(form - FirstFamily, families.size())) {
        DistributionSpec named = typicalDistribution(families[form - FirstFamily], present.types());
        if (!named.lo.empty())
            std::tie(named.lo, named.hi) = std::tie(range.lo, range.hi);
        prior = named;
    }
    setPrior(spec, owner(), std::move(prior));
}

bool PriorEditor::typedAsBins() const {
    const Description& spec = session().document().spec();
    const std::string* bins = textAt(spec, {Key::Bins, owner()});
    return priorAs<BinsSpec>(spec, owner()) || (bins && !bins->empty());
}

std::optional<Prior> PriorEditor::presentPrior() const {
    if (!role() || !role()->listedTypes.empty())
        return std::nullopt;
    if (typedAsBins() || role()->prior.bins() == 1)
        return role()->prior;
    return coarsened(role()->prior, role()->typicalTypes());
}

void PriorEditor::showHistogram() {
    const std::optional<Prior> prior = presentPrior();
    const Description& spec = session().document().spec();
    // What is drawn is then not what was typed, and bins made of it would be another game.
    const bool correlated = spec.state || spec.joint;
    const bool smooth = shownForm() != Uniform && !typedAsBins();
    histogramHelp_->setText(correlated ? tr("The marginal distribution of the type.")
                            : smooth   ? tr("It is smooth. A drag turns it into these bins.")
                                       : tr("Drag the bins to reshape them."));
    histogram_->setVisible(prior.has_value());
    histogram_->setEnabled(!session().check().problem && !correlated);
    if (role())
        histogram_->setTypeLabel(QString::fromStdString(role()->typeLabel));
    if (!prior || drawn_ == prior)
        return;
    drawn_ = prior;
    histogram_->setPrior(*prior, owner());
}

void PriorEditor::dragBins(const std::vector<double>& edges, const std::vector<double>& weights) {
    // The plot now shows its own prior, so the next check must reach it even if nothing changed.
    drawn_.reset();
    session().document().adjust(histogram_, tr("Drag Bins"), [&](Description& spec) {
        BinsSpec bins;
        std::ranges::transform(edges, std::back_inserter(bins.edges), exactNumber);
        std::ranges::transform(weights, std::back_inserter(bins.weights), exactNumber);
        setPrior(spec, owner(), std::move(bins));
    });
}

void PriorEditor::importValues() {
    ImportDialog dialog(this, specOf(session().document().spec()), owner());
    if (dialog.exec() != QDialog::Accepted)
        return;
    session().document().edit(tr("Import Values"),
                              [&](Description& spec) { setPrior(spec, owner(), dialog.bins()); });
}

} // namespace riposte::app
