#include "editor/prior_editor.h"

#include "editor/grid_paste.h"
#include "editor/grid_view.h"
#include "editor/import_dialog.h"
#include "plot/views/prior_plot.h"

#include <riposte/analysis/distribution.h>
#include <riposte/io/format.h>
#include <riposte/io/spec_edit.h>

#include <QPushButton>

namespace riposte::app {

namespace {

// The forms after uniform and bins.
constexpr std::array<const char*, 4> priorFamilies{"beta", "normal", "lognormal", "exponential"};
constexpr int firstFamilyForm = 2;

/// A distribution of this family that spreads over `types`.
DistributionSpec typicalDistribution(const std::string& family, Interval types) {
    const auto text = [](double value) { return QString::number(value, 'g', 6).toStdString(); };
    DistributionSpec spec{.family = family};
    if (family == "normal")
        spec.arguments = {text(types.middle()), text(types.width() / 5)};
    else if (family == "lognormal")
        spec.arguments = {text(std::log(std::max(types.middle(), types.width() / 2))), "0.5"};
    else if (family == "exponential")
        spec.arguments = {text(2 / types.width())};
    return spec;
}

} // namespace

PriorEditor::PriorEditor(Session& session, std::size_t player)
    : PlayerPart(session, player, tr("Types"),
                 tr("The type t is what only this player knows, such as its value or its cost. "
                    "The other knows just this distribution, the prior."),
                 {tr("Uniform"), tr("Bins"), tr("Beta"), tr("Normal"), tr("Lognormal"),
                  tr("Exponential")}),
      histogram_(new PriorPlot) {
    // Above the fields: a drag turns them into a table, and must not move what is being dragged.
    histogram_->setFixedHeight(fontMetrics().height() * 12);
    scrollPast(histogram_);
    column()->addWidget(histogram_);
    column()->addWidget(
        new TextLabel(TextLabel::Style::Muted, tr("Drag the bins to reshape them.")));
    range_[0] = makeEdit(Key::TypesLo, tr("lowest type"), tr("The lowest type."));
    range_[1] = makeEdit(Key::TypesHi, tr("highest type"), tr("The highest type."));
    const auto [lo, hi] = range_;
    rangeRow_ = addRow({makeCaption(tr("from"), lo), lo, makeCaption(tr("to"), hi), hi});
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
        arguments_[i] = makeEdit(Key::Argument, {}, tr("A parameter of the distribution."), i);
        argumentNames_[i] = makeCaption({}, arguments_[i]);
    }
    FieldEdit* bins = makeEdit(Key::Bins, tr("number of bins"),
                               tr("The game is solved exactly on this many equal bins."));
    bins->setPlaceholderText(QString::number(defaultBins));
    argumentsRow_ = addRow({argumentNames_[0], arguments_[0], argumentNames_[1], arguments_[1],
                            makeCaption(tr("bins"), bins), bins});
    auto* grid = new GridView(session, binsShape(player));
    column()->addWidget(grid);
    binsParts_ = {grid, addRow({grid->makeRowButtons(), nullptr})};
    column()->addWidget(new FieldMessage(session, Key::Types, Key::Bins, player));
    auto* import = new QPushButton(tr("Import values…"));
    import->setToolTip(tr("Makes bins from observed values, in a CSV file or on the clipboard."));
    auto* paste = new QPushButton(tr("Paste bins"));
    paste->setToolTip(tr("Takes columns of edge and weight, or of from, to and weight."));
    addRow({paste, import, nullptr});

    connect(paste, &QPushButton::clicked, this, [this, &session, player] {
        pasteFromClipboard(this, session.document(), binsShape(player), 0, 0,
                           [player](GameSpec& spec) {
                               spec.players[player].types = BinsSpec{{"0", "1"}, {""}};
                           });
    });
    connect(import, &QPushButton::clicked, this, &PriorEditor::importValues);
    connect(histogram_, &PriorPlot::priorEdited, this, &PriorEditor::dragBins);
    connect(histogram_, &PriorPlot::editFinished, &session.document(), &Document::finishGesture);
    connect(&session, &Session::checked, this, &PriorEditor::showHistogram);
    connect(&session.document(), &Document::switched, histogram_, &PriorPlot::resetView);
    reload();
}

void PriorEditor::load(const PlayerSpec& player) {
    const auto* distribution = std::get_if<DistributionSpec>(&player.types);
    const bool binned = std::holds_alternative<BinsSpec>(player.types);
    const bool rangeIsOptional = distribution && distribution->family == "beta";
    range_[0]->setPlaceholderText(rangeIsOptional ? "0" : "");
    range_[1]->setPlaceholderText(rangeIsOptional ? "1" : "");
    rangeRow_->setVisible(!binned);
    argumentsRow_->setVisible(distribution != nullptr);
    for (QWidget* part : binsParts_)
        part->setVisible(binned);
    if (!distribution) {
        showForm(binned ? 1 : 0);
        return;
    }
    const auto* family =
        std::find(priorFamilies.begin(), priorFamilies.end(), distribution->family);
    showForm(firstFamilyForm + static_cast<int>(family - priorFamilies.begin()));
    const std::vector<std::string> names = argumentNames(distribution->family);
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
        const QString name = i < names.size() ? QString::fromStdString(names[i]) : QString();
        argumentNames_[i]->setText(name);
        argumentNames_[i]->setVisible(!name.isEmpty());
        arguments_[i]->setAccessibleName(name);
        arguments_[i]->setVisible(!name.isEmpty());
    }
}

void PriorEditor::convert(PlayerSpec& player, int form) {
    const Prior present = compiled() ? compiled()->engine.roles()[this->player()].prior : Prior();
    const auto end = [&](Key key, double value) {
        const std::string* typed = textAt(session().document().spec(), {key, this->player()});
        return typed && !typed->empty() ? *typed : exactNumber(value);
    };
    const UniformSpec range{end(Key::TypesLo, present.types().lo),
                            end(Key::TypesHi, present.types().hi)};
    if (form == 0) {
        player.types = range;
    } else if (form == 1 && present.bins() == 1) {
        // A few equal bins give the user something to drag.
        const std::vector<double> edges = evenlySpaced(present.types().lo, present.types().hi, 5);
        BinsSpec quarters{{}, {"1", "1", "1", "1"}};
        std::transform(edges.begin(), edges.end(), std::back_inserter(quarters.edges), exactNumber);
        player.types = quarters;
    } else if (form == 1) {
        player.types = toBins(present);
    } else {
        DistributionSpec distribution =
            typicalDistribution(priorFamilies.at(form - firstFamilyForm), present.types());
        distribution.lo = range.lo;
        distribution.hi = range.hi;
        player.types = distribution;
    }
}

void PriorEditor::showHistogram() {
    const bool known = compiled() != nullptr;
    histogram_->setVisible(known);
    histogram_->setEnabled(!session().check().problem);
    if (!known || drawn_ == compiled()->engine.roles()[player()].prior)
        return;
    drawn_ = compiled()->engine.roles()[player()].prior;
    histogram_->setPrior(*drawn_, player());
}

void PriorEditor::dragBins(const std::vector<double>& edges, const std::vector<double>& weights) {
    // The plot now shows its own prior, so the next check must reach it even if nothing changed.
    drawn_.reset();
    session().document().adjust(histogram_, tr("Drag Bins"), [&](GameSpec& spec) {
        BinsSpec bins;
        std::transform(edges.begin(), edges.end(), std::back_inserter(bins.edges), exactNumber);
        std::transform(weights.begin(), weights.end(), std::back_inserter(bins.weights),
                       exactNumber);
        if (player() < spec.players.size())
            spec.players[player()].types = std::move(bins);
    });
}

void PriorEditor::importValues() {
    ImportDialog dialog(this, session().document().spec(), player());
    if (dialog.exec() != QDialog::Accepted)
        return;
    session().document().edit(
        tr("Import Values"), [&](GameSpec& spec) { spec.players[player()].types = dialog.bins(); });
}

} // namespace riposte::app
