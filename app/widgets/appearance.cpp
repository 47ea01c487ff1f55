#include "widgets/appearance.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOption>
#include <QToolTip>

#include <array>

namespace riposte::app {

namespace {

constexpr auto appearanceKey = "window/appearance";

/// Fusion, which follows any palette, with sliders that go where they are clicked.
class WindowStyle : public QProxyStyle {
public:
    WindowStyle() : QProxyStyle(QStringLiteral("Fusion")) {}

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* data) const override {
        switch (hint) {
        case SH_Slider_AbsoluteSetButtons:
            return Qt::LeftButton;
        case SH_Table_GridLineColor:
            return static_cast<int>(QApplication::palette().color(QPalette::Mid).rgba());
        case SH_DialogButtonBox_ButtonsHaveIcons:
        case SH_EtchDisabledText:
            return 0;
        default:
            return QProxyStyle::styleHint(hint, option, widget, data);
        }
    }

    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
        QProxyStyle::drawControl(element, option, painter, widget);
        if (element == CE_TabBarTabShape && option->state.testFlag(State_Selected)) {
            const QRect& tab = option->rect;
            painter->fillRect(tab.left() + 1, tab.top(), tab.width() - 2, 2,
                              option->palette.link());
        }
    }

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element != PE_IndicatorCheckBox || option->state.testFlag(State_HasFocus))
            return;
        // Fusion's own outline is lost on a dark ground.
        painter->save();
        painter->setPen(option->palette.color(QPalette::PlaceholderText));
        painter->setBrush(Qt::NoBrush);
        painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
        painter->restore();
    }
};

bool isDark(const QPalette& palette) {
    return palette.color(QPalette::Window).lightness() < 128;
}

bool desktopIsDark() {
    // The first call comes before any palette of ours is set.
    static const bool dark = isDark(QApplication::palette());
    return dark;
}

QPalette makePalette(bool dark) {
    const auto either = [dark](QRgb onLight, QRgb onDark) {
        return QColor(dark ? onDark : onLight);
    };
    QPalette palette(either(0xf4f5f7, 0x383c43), either(0xf0f2f5, 0x2a2d32));
    const QColor text = either(0x1c2127, 0xe6e8eb);
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, either(0x9399a1, 0x7d838c));
    }
    palette.setColor(QPalette::Base, either(0xffffff, 0x1d1f23));
    palette.setColor(QPalette::AlternateBase, either(0xf6f7f9, 0x24272c));
    palette.setColor(QPalette::ToolTipBase, either(0xffffff, 0x383c43));
    palette.setColor(QPalette::PlaceholderText, either(0x626a74, 0xa0a6af));
    palette.setColor(QPalette::Highlight, either(0x1769aa, 0x2f78b8));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, either(0x1769aa, 0x7db9ee));
    palette.setColor(QPalette::Mid, either(0xc9ced6, 0x4a4f58));
    palette.setColor(QPalette::BrightText, toneColour(Tone::Bad, palette));
    return palette;
}

void applyAppearance(Appearance chosen) {
    const bool dark = chosen == Appearance::System ? desktopIsDark() : chosen == Appearance::Dark;
    const QPalette palette = makePalette(dark);
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
}

} // namespace

void setUpAppearance() {
    desktopIsDark();
    QApplication::setStyle(new WindowStyle);
    applyAppearance(appearance());
}

Appearance appearance() {
    return static_cast<Appearance>(std::clamp(QSettings().value(appearanceKey).toInt(), 0, 2));
}

void setAppearance(Appearance appearance) {
    QSettings().setValue(appearanceKey, static_cast<int>(appearance));
    applyAppearance(appearance);
}

QColor toneColour(Tone tone, const QPalette& palette) {
    static constexpr std::array<QRgb, 4> onLight{0x1769aa, 0x1a7a43, 0x9a5b00, 0xb3261e};
    static constexpr std::array<QRgb, 4> onDark{0x7db9ee, 0x62cf91, 0xf0b35a, 0xff8f86};
    return (isDark(palette) ? onDark : onLight).at(static_cast<std::size_t>(tone));
}

QColor toneGround(Tone tone, const QPalette& palette) {
    const QColor hue = toneColour(tone, palette);
    const QColor base = palette.color(QPalette::Active, QPalette::Base);
    const auto mix = [](int strong, int ground) { return ground + (strong - ground) / 8; };
    return {mix(hue.red(), base.red()), mix(hue.green(), base.green()),
            mix(hue.blue(), base.blue())};
}

} // namespace riposte::app
