#include "editor/templates/auction_form_editor.h"

#include "editor/templates/bidder_row.h"
#include "widgets/controls.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <QButtonGroup>
#include <QCheckBox>
#include <QLineEdit>
#include <QRadioButton>
#include <QToolButton>

namespace riposte::app {

namespace {

/// A row of choices, each with its tooltip. Their ids are their places, and the first is chosen.
QHBoxLayout* makeRadioRow(QButtonGroup* group,
                          std::initializer_list<std::pair<QString, QString>> choices) {
    QHBoxLayout* row = makeRow({});
    row->setSpacing(14);
    for (const auto& [text, tip] : choices) {
        auto* button = new QRadioButton(text);
        button->setToolTip(plainTip(tip));
        group->addButton(button, row->count());
        row->addWidget(button);
    }
    row->addStretch();
    group->button(0)->setChecked(true);
    return row;
}

/// The first bidders' median type, rounded. Empty if the form is not valid.
QString suggestedReserve(const AuctionForm& form) {
    try {
        const PreparedGame game = prepare(auctionGame({.bidders = form.bidders}));
        return QString::fromStdString(decimalNumber(game.engine.role(0).prior.quantile(0.5), 2));
    } catch (const InputError&) {
        return {};
    }
}

} // namespace

AuctionFormEditor::AuctionFormEditor()
    : bidderColumn_(makeColumn(nullptr, 0, 10)),
      add_(makeToolButton(Glyph::Add, tr("Add unlike bidders"), true)),
      remove_(makeToolButton(Glyph::Remove, tr("Remove the last"), true)),
      rule_(new QButtonGroup(this)), hasReserve_(new QCheckBox), reserve_(new QLineEdit),
      risk_(new QButtonGroup(this)) {
    reserve_->setAccessibleName(tr("reserve"));
    reserve_->setPlaceholderText(tr("none"));
    reserve_->setFixedWidth(fontMetrics().height() * 6);

    QVBoxLayout* column = makeColumn(this, 0, 6);
    const auto addSection = [column](QWidget* heading, QLayout* content) {
        column->addWidget(heading);
        column->addLayout(content);
        column->addSpacing(8);
    };
    column->addLayout(makeRow({makeHeading(tr("Bidders")), nullptr, add_, remove_}));
    column->addLayout(bidderColumn_);
    column->addSpacing(8);
    addSection(makeHeading(tr("Payment")),
               makeRadioRow(rule_, {{tr("First price"), tr("The price is the winning bid.")},
                                    {tr("Second price"), tr("The price is the next best bid.")},
                                    {tr("All-pay"),
                                     tr("Every bid is paid. In a tender, each loser forfeits the "
                                        "discount that it offered from the ceiling.")}}));
    column->addLayout(makeRow({hasReserve_, reserve_, nullptr}));
    column->addSpacing(8);
    addSection(
        makeHeading(tr("Attitude to risk")),
        makeRadioRow(
            risk_, {{tr("Neutral"), tr("A gain of x is worth x.")},
                    {tr("Averse (CRRA)"), tr("A gain of x is worth x^rho, with rho on a slider. It "
                                             "cannot value a loss, and so is not for all-pay.")},
                    {tr("Averse (CARA)"), tr("A gain of x is worth (1 − exp(−c·x))/c, with c on a "
                                             "slider.")}}));

    connect(add_, &QToolButton::clicked, this, &AuctionFormEditor::addBidders);
    connect(remove_, &QToolButton::clicked, this, &AuctionFormEditor::removeBidders);
    connect(rule_, &QButtonGroup::idToggled, this, &AuctionFormEditor::load);
    connect(hasReserve_, &QCheckBox::clicked, this, &AuctionFormEditor::useReserve);
    connect(reserve_, &QLineEdit::textEdited, this,
            [this](const QString& text) { hasReserve_->setChecked(!text.trimmed().isEmpty()); });
    addBidders();
}

AuctionForm AuctionFormEditor::form() const {
    AuctionForm form{.bidders = {},
                     .rule = static_cast<PaymentRule>(rule_->checkedId()),
                     .tender = tender_,
                     .reserve = reserve_->text().trimmed().toStdString(),
                     .risk = static_cast<RiskAttitude>(risk_->checkedId())};
    std::ranges::transform(bidders_, std::back_inserter(form.bidders), &BidderRow::bidder);
    return form;
}

void AuctionFormEditor::setTender(bool tender) {
    tender_ = tender;
    load();
}

void AuctionFormEditor::focusCount() {
    bidders_.back()->focusCount();
}

void AuctionFormEditor::addBidders() {
    bidders_.push_back(new BidderRow(bidders_.size()));
    bidderColumn_->addWidget(bidders_.back());
    load();
    focusCount();
}

void AuctionFormEditor::removeBidders() {
    delete bidders_.back();
    bidders_.pop_back();
    load();
}

void AuctionFormEditor::useReserve(bool used) {
    reserve_->setText(used ? suggestedReserve(form()) : QString());
    if (!used)
        return;
    reserve_->setFocus();
    reserve_->selectAll();
}

void AuctionFormEditor::load() {
    add_->setEnabled(bidders_.size() < limits::roles);
    remove_->setEnabled(bidders_.size() > 1);
    hasReserve_->setText(tender_ ? tr("Ceiling on the price") : tr("Reserve price"));
    for (BidderRow* row : bidders_)
        row->describe(tender_, bidders_.size() == 1);

    QAbstractButton* power = risk_->button(static_cast<int>(RiskAttitude::Power));
    power->setEnabled(rule_->checkedId() != static_cast<int>(PaymentRule::AllPay));
    if (power->isChecked() && !power->isEnabled())
        risk_->button(static_cast<int>(RiskAttitude::Exponential))->setChecked(true);
}

} // namespace riposte::app
