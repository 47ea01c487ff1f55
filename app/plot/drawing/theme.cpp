#include "plot/drawing/theme.h"

#include <QWidget>

#include <array>
#include <cmath>

namespace riposte::app {
namespace {

QColor mixColours(const QColor& from, const QColor& to, double share) {
    const auto part = static_cast<float>(share);
    return QColor::fromRgbF(std::lerp(from.redF(), to.redF(), part),
                            std::lerp(from.greenF(), to.greenF(), part),
                            std::lerp(from.blueF(), to.blueF(), part));
}

} // namespace

Theme Theme::of(const QWidget& widget) {
    QFont font = widget.font();
    font.setPixelSize(widget.fontInfo().pixelSize());
    const QPalette& palette = widget.palette();
    return {palette.color(QPalette::Active, QPalette::Base),
            palette.color(QPalette::Active, QPalette::Text), font};
}

Theme Theme::paper() {
    // Every system has a stand-in of the same widths for Helvetica, so an SVG keeps its layout.
    QFont font("Helvetica");
    font.setStyleHint(QFont::SansSerif, QFont::NoSubpixelAntialias);
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setPixelSize(14);
    return {Qt::white, Qt::black, font, true};
}

QColor Theme::colour(Ink ink, double opacity) const {
    const auto either = [this](QRgb onLight, QRgb onDark) {
        return QColor(dark() ? onDark : onLight);
    };
    QColor result = text;
    switch (ink) {
    case Ink::First:
        result = either(0x0072b2, 0x4aa8e8);
        break;
    case Ink::Second:
        result = either(0xd55e00, 0xf08a3c);
        break;
    case Ink::Third:
        result = either(0x009e73, 0x35d0a0);
        break;
    case Ink::Fourth:
        result = either(0xb8579a, 0xe79ac8);
        break;
    case Ink::Fifth:
        result = either(0xc99700, 0xf0d442);
        break;
    case Ink::Sixth:
        result = either(0x56b4e9, 0xa5dcff);
        break;
    case Ink::Seventh:
        result = either(0x5b3a9b, 0xa78bfa);
        break;
    case Ink::Eighth:
        result = either(0x7a4a1e, 0xc49a6c);
        break;
    case Ink::FirstAccent:
        result = either(0x002238, 0xd5ecff);
        break;
    case Ink::SecondAccent:
        result = either(0x4d2000, 0xffe2c4);
        break;
    case Ink::Highlight:
        result = either(0x009e73, 0x35d0a0);
        break;
    case Ink::Warning:
        result = either(0xb0185c, 0xff7eb6);
        break;
    case Ink::Muted:
        result = shade(0.6);
        break;
    case Ink::Text:
    case Ink::Ramp:
        break;
    }
    result.setAlphaF(static_cast<float>(opacity));
    return result;
}

QColor Theme::colour(const Series& series) const {
    QColor result = series.ink == Ink::Ramp ? ramp(series.ramp) : colour(series.ink);
    result.setAlphaF(static_cast<float>(series.opacity));
    return result;
}

QColor Theme::shade(double share) const {
    return mixColours(ground, text, share);
}

QColor Theme::ramp(double place) const {
    // Purple through teal to yellow, less the end that would vanish into the ground.
    constexpr std::array<QRgb, 6> stops{0x440154, 0x414487, 0x2a788e, 0x22a884, 0x8fd040, 0xfde725};
    const double share = std::clamp(place, 0.0, 1.0);
    const double at = dark() ? std::lerp(1.4, 5.0, share) : 4 * share;
    const auto low = std::min(static_cast<std::size_t>(at), stops.size() - 2);
    return mixColours(stops[low], stops[low + 1], at - static_cast<double>(low));
}

QColor Theme::heat(double place) const {
    // Regret grows as the square of the distance from the best action: the root shows the valley.
    return mixColours(ground, dark() ? QColor(0x6f4f9c) : QColor(0xa58bcb),
                      std::sqrt(std::clamp(place, 0.0, 1.0)));
}

double largeMagnification(QSize size, const Theme& theme) {
    // The lettering is a 24th of the height, which is 22 points on a slide of 7.5 inches, unless
    // that would crowd a narrow picture.
    const double lettering = std::min(size.height() / 24.0, size.width() / 30.0);
    return std::max(1.0, lettering / theme.font.pixelSize());
}

QString printable(QString text) {
    for (QChar& character : text)
        if (character.category() == QChar::Other_Control || character.isNonCharacter() ||
            character == QChar::LineSeparator || character == QChar::ParagraphSeparator)
            character = ' ';
    return text;
}

} // namespace riposte::app
