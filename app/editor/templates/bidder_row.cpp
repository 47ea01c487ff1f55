#include "editor/templates/bidder_row.h"

#include "document/lists.h"
#include "document/prior_forms.h"
#include "widgets/controls.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <QComboBox>
#include <QLineEdit>
#include <QSpinBox>

namespace riposte::app {

namespace {

QLineEdit* makeNumberBox(const QString& name, const QString& text = {}) {
    auto* box = new QLineEdit(text);
    box->setAccessibleName(name);
    box->setFixedWidth(box->fontMetrics().height() * 4);
    return box;
}

std::string typedIn(const QLineEdit* box) {
    return box->text().trimmed().toStdString();
}

} // namespace

BidderRow::BidderRow(std::size_t index)
    : count_(new QSpinBox), words_(new QLabel),
      family_(makeChoice(tr("distribution of bidders %1").arg(index + 1), {tr("Uniform")})),
      lo_(makeNumberBox(tr("lowest type of bidders %1").arg(index + 1), "0")),
      hi_(makeNumberBox(tr("highest type of bidders %1").arg(index + 1), "1")) {
    count_->setAccessibleName(tr("number of bidders %1").arg(index + 1));
    count_->setRange(1, static_cast<int>(limits::players));
    for (const std::string& name : familyNames())
        family_->addItem(familyTitle(name), QString::fromStdString(name));

    QVBoxLayout* column = makeColumn(this, 0, 4);
    column->addLayout(makeRow({count_, words_, family_, makeCaption(tr("from"), lo_), lo_,
                               makeCaption(tr("to"), hi_), hi_, nullptr}));
    QHBoxLayout* second = makeRow({nullptr});
    column->addLayout(second);
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
        arguments_[i] = makeNumberBox({});
        argumentNames_[i] = makeCaption({}, arguments_[i]);
        second->insertWidget(second->count() - 1, argumentNames_[i]);
        second->insertWidget(second->count() - 1, arguments_[i]);
    }
    second->insertSpacing(0, count_->sizeHint().width() + second->spacing());
    connect(family_, &QComboBox::activated, this, &BidderRow::chooseFamily);
    chooseFamily();
}

std::string BidderRow::family() const {
    return family_->currentData().toString().toStdString();
}

BidderSpec BidderRow::bidder() const {
    BidderSpec bidder{.count = std::to_string(count_->value()),
                      .types = UniformSpec{typedIn(lo_), typedIn(hi_)}};
    if (family().empty())
        return bidder;
    DistributionSpec named{family(), {}, typedIn(lo_), typedIn(hi_)};
    std::transform(arguments_.begin(), arguments_.begin() + std::ssize(argumentNames(family())),
                   std::back_inserter(named.arguments), typedIn);
    bidder.types = std::move(named);
    return bidder;
}

void BidderRow::describe(bool tender, bool alone) {
    words_->setText(tender ? tr("with costs") : tr("with values"));
    count_->setMinimum(alone ? 2 : 1);
}

void BidderRow::focusCount() {
    count_->setFocus();
    count_->selectAll();
}

void BidderRow::chooseFamily() {
    const auto lo = plainNumber(typedIn(lo_));
    const auto hi = plainNumber(typedIn(hi_));
    if (lo && hi && *lo < *hi)
        spread_ = {*lo, *hi};
    const DistributionSpec typical = typicalDistribution(family(), spread_);
    const bool ranged = family().empty() || !typical.lo.empty();
    for (const auto& [box, end] : {std::pair(lo_, spread_.lo), std::pair(hi_, spread_.hi)}) {
        box->setText(ranged ? QString::fromStdString(readableNumber(end)) : QString());
        box->setPlaceholderText(ranged ? QString() : tr("any"));
    }
    const std::vector<std::string> names = argumentNames(family());
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
        const bool used = i < names.size();
        argumentNames_[i]->setVisible(used);
        arguments_[i]->setVisible(used);
        if (!used)
            continue;
        argumentNames_[i]->setText(QString::fromStdString(names[i]));
        arguments_[i]->setAccessibleName(argumentNames_[i]->text());
        arguments_[i]->setText(QString::fromStdString(typical.arguments[i]));
    }
}

} // namespace riposte::app
