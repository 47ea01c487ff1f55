#include "editor/roles/count_row.h"

#include "document/lists.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <QToolButton>

namespace riposte::app {

namespace {

/// A new slider reaches at least this far.
constexpr double usualMostPlayers = 10;

/// It is the default too.
double leastCount(const Description& spec) {
    return spec.players.size() == 1 ? 2 : 1;
}

} // namespace

CountRow::CountRow(Session& session, std::size_t player)
    : document_(session.document()), player_(player),
      count_(new FieldEdit(session, {Key::Count, player}, tr("number of players"),
                           tr("How many play this role, all with one strategy."))),
      fewer_(makeToolButton(Glyph::Remove, tr("One player fewer"))),
      more_(makeToolButton(Glyph::Add, tr("One player more"))),
      slider_(makeToolButton(Glyph::Slider, tr("Put the number on a slider"))) {
    count_->setFixedWidth(count_->sizeHint().width() * 2 / 3);
    count_->setAlignment(Qt::AlignCenter);
    QHBoxLayout* row = makeRow({makeCaption(tr("Number"), count_), fewer_, count_, more_, slider_});
    row->setSpacing(1);
    setLayout(row);
    connect(fewer_, &QToolButton::clicked, this, [this] { step(-1); });
    connect(more_, &QToolButton::clicked, this, [this] { step(1); });
    connect(slider_, &QToolButton::clicked, this, &CountRow::putOnSlider);
    connect(&document_, &Document::changed, this, &CountRow::load);
    load();
}

Field CountRow::numberField() const {
    const Description& spec = document_.spec();
    const auto named =
        std::ranges::find(spec.parameters, spec.players[player_].count, &ParameterSpec::name);
    if (named == spec.parameters.end() || named->name.empty())
        return {Key::Count, player_};
    return {Key::ParameterValue, static_cast<std::size_t>(named - spec.parameters.begin())};
}

std::optional<double> CountRow::number() const {
    const std::string& typed = *textAt(document_.spec(), numberField());
    return typed.empty() ? leastCount(document_.spec()) : plainNumber(typed);
}

void CountRow::load() {
    if (player_ >= document_.spec().players.size())
        return;
    const double least = leastCount(document_.spec());
    const std::optional<double> count = number();
    count_->setPlaceholderText(QString::number(least));
    fewer_->setEnabled(count && *count > least);
    more_->setEnabled(count && *count < limits::players);
    slider_->setEnabled(count && numberField().key == Key::Count);
}

void CountRow::step(int change) {
    const std::string stepped = exactNumber(std::round(number().value_or(0)) + change);
    document_.edit(tr("Change the Number of Players"),
                   [&](Description& spec) { *textAt(spec, numberField()) = stepped; });
}

void CountRow::putOnSlider() {
    const double count = number().value_or(0);
    document_.edit(tr("Add Parameter"), [&](Description& spec) {
        spec.players[player_].count = unusedName(spec, "n");
        spec.parameters.push_back({spec.players[player_].count, exactNumber(count),
                                   exactNumber(leastCount(spec)),
                                   exactNumber(std::max(usualMostPlayers, count))});
    });
}

} // namespace riposte::app
