#include "editor/parameter_row.h"

#include <riposte/io/format.h>

#include <QSlider>
#include <QToolButton>

#include <cmath>

namespace riposte::app {

namespace {

/// A round range that holds the value with room on both sides.
Interval rangeAround(double value) {
    if (value == 0)
        return {0, 1};
    const double unit = std::pow(10.0, std::floor(std::log10(std::abs(value))));
    const double far = std::min(std::ceil(2 * (std::abs(value) / unit)) * unit, 1e308);
    return value > 0 ? Interval{0, far} : Interval{-far, 0};
}

QString sliderText(double value) {
    return QString::number(value, 'g', 15);
}

} // namespace

ParameterRow::ParameterRow(Session& session, std::size_t index)
    : session_(session), index_(index), equals_(new QLabel("=")), worth_(new QLabel),
      slider_(new QSlider(Qt::Horizontal)) {
    const auto edit = [&](Key key, const QString& name, const QString& tip) {
        return new FieldEdit(session, {key, index}, name.arg(index + 1), tip);
    };
    FieldEdit* name = edit(Key::ParameterName, tr("name of parameter %1"),
                           tr("Any number in the game may be a formula that uses this name."));
    FieldEdit* value = edit(Key::ParameterValue, tr("value of parameter %1"),
                            tr("A number, or a formula in the other parameters."));
    min_ = edit(Key::ParameterMin, tr("minimum of parameter %1"), tr("The slider's left end."));
    max_ = edit(Key::ParameterMax, tr("maximum of parameter %1"), tr("The slider's right end."));
    for (FieldEdit* narrow : {name, min_, max_})
        narrow->setFixedWidth(narrow->sizeHint().width());
    QToolButton* remove = makeToolButton(Glyph::Close, tr("Remove parameter %1").arg(index + 1));
    worth_->setForegroundRole(QPalette::PlaceholderText);
    slider_->setMinimumHeight(24);
    scrollPast(slider_);

    QVBoxLayout* column = makeColumn(this, 0, 3);
    column->addLayout(makeRow({name, equals_, value, worth_, remove}));
    column->addLayout(makeRow({min_, slider_, max_}));

    Document& document = session.document();
    connect(remove, &QToolButton::clicked, this, [this, &document] {
        document.edit(tr("Remove Parameter"), [this](Description& spec) {
            spec.parameters.erase(spec.parameters.begin() + static_cast<std::ptrdiff_t>(index_));
        });
    });
    connect(slider_, &QSlider::valueChanged, this, &ParameterRow::slide);
    connect(slider_, &QSlider::sliderReleased, &document, &Document::finishGesture);
    connect(slider_, &QSlider::sliderReleased, this, &ParameterRow::load, Qt::QueuedConnection);
    connect(&document, &Document::switched, this, [this] { guess_.reset(); });
    connect(&session, &Session::checked, this, &ParameterRow::load);
    load();
}

void ParameterRow::load() {
    if (!session_.checkIsCurrent())
        return;
    const std::vector<Parameter>& parameters = session_.check().parameters;
    const bool known = index_ < parameters.size();
    slider_->setEnabled(known);
    if (!known) {
        equals_->setText("=");
        worth_->hide();
        return;
    }
    const Parameter& parameter = parameters[index_];
    const double value = parameter.value;
    const std::string letter = greekLetters(parameter.name);
    equals_->setText(letter == parameter.name ? "=" : QString::fromStdString(letter + " ="));
    const Interval given = parameter.range;
    const std::string& typed = session_.document().spec().parameters[index_].value;
    const bool isFormula = typed.find_first_not_of("0123456789.-e ") != std::string::npos;
    worth_->setText("= " + QString::number(value, 'g', 6));
    worth_->setVisible(isFormula);
    slider_->setAccessibleName(tr("slider of %1").arg(QString::fromStdString(parameter.name)));
    if (slider_->isSliderDown())
        return;

    if (!guess_ || !guess_->contains(value))
        guess_ = rangeAround(value);
    range_ = {std::isfinite(given.lo) ? given.lo : std::min(guess_->lo, given.hi - guess_->width()),
              std::isfinite(given.hi) ? given.hi : guess_->hi};
    if (!std::isfinite(given.hi) && range_.hi <= range_.lo)
        range_.hi = range_.lo + guess_->width();
    if (parameter.whole)
        range_ = {std::ceil(std::isfinite(given.lo) ? given.lo : std::min(value, 2.0)),
                  std::floor(std::isfinite(given.hi) ? given.hi : std::max(range_.hi, 10.0))};
    min_->setPlaceholderText(sliderText(range_.lo));
    max_->setPlaceholderText(sliderText(range_.hi));
    if (range_.width() < 1e-300 || !std::isfinite(range_.width())) {
        slider_->setEnabled(false);
        return;
    }
    // A power of ten, so that the slider stops at short decimals: 100 to 1,000 of them.
    step_ = std::pow(10.0, std::floor(std::log10(range_.width()) + 1e-9) - 2);
    if (parameter.whole)
        step_ = std::max(1.0, step_ / 10);
    const QSignalBlocker quiet(slider_);
    slider_->setRange(0, qRound(range_.width() / step_));
    slider_->setPageStep(parameter.whole ? 1 : 10);
    slider_->setValue(qRound((range_.clamp(value) - range_.lo) / step_));
}

void ParameterRow::slide(int position) {
    const double stop = (std::round(range_.lo / step_) + position) * step_;
    const std::string text = position == 0                    ? exactNumber(range_.lo)
                             : position == slider_->maximum() ? exactNumber(range_.hi)
                                                              : sliderText(stop).toStdString();
    session_.document().adjust(slider_, tr("Move Slider"), [&](Description& spec) {
        if (std::string* value = textAt(spec, {Key::ParameterValue, index_}))
            *value = text;
    });
}

} // namespace riposte::app
