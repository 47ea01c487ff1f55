#include "sweep/sweep_controls.h"

#include <riposte/io/answer_text.h>
#include <riposte/io/format.h>

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>

namespace riposte::app {

SweepControls::SweepControls(QWidget* parent)
    : QWidget(parent), names_(new QComboBox), from_(new QLineEdit), to_(new QLineEdit),
      points_(new QSpinBox), run_(new QPushButton) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    const auto add = [row](const char* name, const QString& text, const QString& tip,
                           QWidget* field) {
        auto* label = new QLabel(text);
        label->setBuddy(field);
        field->setObjectName(name);
        field->setAccessibleName(tip);
        field->setToolTip(tip);
        row->addWidget(label);
        row->addWidget(field);
    };
    add("sweepParameter", tr("Sweep"), tr("The parameter to sweep"), names_);
    add("sweepFrom", tr("from"), tr("First value"), from_);
    add("sweepTo", tr("to"), tr("Last value"), to_);
    add("sweepPoints", tr("in"), tr("How many values to solve"), points_);
    row->addWidget(run_);
    row->addStretch();
    run_->setObjectName("sweepRun");
    names_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    names_->setMinimumContentsLength(4);
    points_->setRange(2, static_cast<int>(SweepOptions::maxValues));
    points_->setValue(21);
    points_->setSuffix(tr(" points"));
    for (QLineEdit* field : {from_, to_}) {
        field->setMaximumWidth(8 * fontMetrics().horizontalAdvance('0') + 16);
        connect(field, &QLineEdit::returnPressed, this, &SweepControls::runAsked);
    }
    connect(names_, &QComboBox::currentIndexChanged, this, &SweepControls::suggestRange);
    connect(run_, &QPushButton::clicked, this,
            [this] { emit running_ ? cancelAsked() : runAsked(); });
    setRunning(false);
}

void SweepControls::setParameters(std::vector<Parameter> parameters) {
    const Parameter before = parameter() ? *parameter() : Parameter();
    const auto sameName = [](const Parameter& a, const Parameter& b) { return a.name == b.name; };
    const bool sameNames = std::equal(parameters.begin(), parameters.end(), parameters_.begin(),
                                      parameters_.end(), sameName);
    parameters_ = std::move(parameters);
    if (!sameNames) {
        const QSignalBlocker quiet(names_);
        names_->clear();
        for (const Parameter& one : parameters_)
            names_->addItem(QString::fromStdString(greekLetters(one.name)),
                            QString::fromStdString(one.name));
        names_->setCurrentIndex(std::max(0, names_->findData(QString::fromStdString(before.name))));
    }
    if (!parameter() || parameter()->name != before.name || parameter()->range != before.range)
        suggestRange();
    setRunning(running_);
}

void SweepControls::setRunning(bool running) {
    running_ = running;
    run_->setText(running ? tr("Cancel") : tr("Run"));
    run_->setEnabled(running || parameter());
    for (QWidget* field : std::initializer_list<QWidget*>{names_, from_, to_, points_})
        field->setEnabled(parameter() != nullptr);
}

const Parameter* SweepControls::parameter() const {
    const auto index = static_cast<std::size_t>(names_->currentIndex());
    return index < parameters_.size() ? &parameters_[index] : nullptr;
}

void SweepControls::suggestRange() {
    const Parameter* chosen = parameter();
    if (!chosen) {
        from_->clear();
        to_->clear();
        return;
    }
    const double reach = chosen->value == 0 ? 1 : std::abs(chosen->value) / 2;
    const auto suggest = [](QLineEdit& field, double end, double otherwise) {
        field.setText(std::isfinite(end) ? QString::fromStdString(exactNumber(end))
                                         : QString::number(otherwise, 'g', 3));
        field.setCursorPosition(0);
    };
    suggest(*from_, chosen->range.lo, chosen->value == 0 ? 0 : chosen->value - reach);
    suggest(*to_, chosen->range.hi, chosen->value + reach);
}

double SweepControls::numberIn(QLineEdit& field) const {
    try {
        return compileNumber(field.text().toStdString(), parameters_);
    } catch (const InputError& error) {
        field.setFocus();
        throw InputError(field.accessibleName().toStdString() + ": " + error.cause());
    }
}

std::vector<double> SweepControls::values() const {
    const auto [lo, hi] = std::minmax({numberIn(*from_), numberIn(*to_)});
    if (lo == hi)
        throw InputError(tr("The first and last values must differ.").toStdString());
    if (hi - lo > 1e200)
        throw InputError(tr("The first and last values are too far apart.").toStdString());
    points_->interpretText();
    std::vector<double> values = evenlySpaced(lo, hi, static_cast<std::size_t>(points_->value()));
    // A range as narrow as rounding has fewer values than were asked for.
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return parameter()->whole ? wholeValues(std::move(values)) : values;
}

} // namespace riposte::app
