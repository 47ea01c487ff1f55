#include "window/transport_bar.h"

#include "widgets/controls.h"

#include <QAction>
#include <QComboBox>
#include <QMenu>
#include <QShortcut>
#include <QSlider>
#include <QToolButton>

namespace riposte::app {

TransportBar::TransportBar(Session& session)
    : session_(session),
      play_(makeAction(this, tr("&Play"), Qt::Key_F5, tr("Play or pause the iteration"))),
      first_(makeAction(this, tr("Fi&rst Step"), Qt::ALT | Qt::Key_Home)),
      back_(makeAction(this, tr("Step &Back"), Qt::ALT | Qt::Key_Left)),
      forward_(makeAction(this, tr("Step For&ward"), Qt::ALT | Qt::Key_Right)),
      last_(makeAction(this, tr("&Last Step"), Qt::ALT | Qt::Key_End)),
      scrubber_(new QSlider(Qt::Horizontal)), place_(new QLabel) {
    first_->setIcon(glyphIcon(Glyph::First));
    back_->setIcon(glyphIcon(Glyph::Back));
    forward_->setIcon(glyphIcon(Glyph::Forward));
    last_->setIcon(glyphIcon(Glyph::Last));
    QToolButton* playButton = makeToolButton(play_);
    playButton->setAutoRaise(false);
    playButton->setMinimumSize(44, 30);
    scrubber_->setAccessibleName(tr("step"));
    scrubber_->setPageStep(5);
    scrubber_->setMinimumSize(60, 24);
    place_->setObjectName("stepOnShow");
    place_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Step %1 of %2").arg(100).arg(100)));
    QComboBox* speed = makeChoice(tr("speed"), {"¼×", "½×", "1×", "2×", "4×", "8×"});
    speed->setToolTip(tr("Speed"));
    constexpr int usualSpeed = 2;
    speed->setCurrentIndex(usualSpeed);

    QHBoxLayout* row =
        makeRow({makeToolButton(first_), makeToolButton(back_), playButton,
                 makeToolButton(forward_), makeToolButton(last_), scrubber_, place_, speed});
    row->setSpacing(2);
    row->insertSpacing(row->indexOf(scrubber_), 6);
    row->insertSpacing(row->indexOf(place_), 8);
    setLayout(row);
    acceptSpaceIn(scrubber_);

    Playback& playback = session.playback();
    connect(play_, &QAction::triggered, this, &TransportBar::toggle);
    connect(first_, &QAction::triggered, this, [&playback] { playback.seek(0); });
    connect(back_, &QAction::triggered, this, [&playback] { playback.seek(playback.step() - 1); });
    connect(forward_, &QAction::triggered, this,
            [&playback] { playback.seek(playback.step() + 1); });
    connect(last_, &QAction::triggered, &playback, &Playback::followEnd);
    connect(scrubber_, &QSlider::valueChanged, &playback, &Playback::seek);
    connect(speed, &QComboBox::currentIndexChanged, this,
            [&playback](int index) { playback.setSpeed(std::ldexp(1.0, index - usualSpeed)); });
    connect(&playback, &Playback::stateChanged, this, &TransportBar::load);
    connect(&session, &Session::sceneChanged, this, &TransportBar::load);
    load();
}

void TransportBar::addCommandsTo(QMenu& menu) const {
    menu.addActions({play_, first_, back_, forward_, last_});
}

void TransportBar::acceptSpaceIn(QWidget* widget) {
    auto* space = new QShortcut(Qt::Key_Space, widget);
    space->setContext(Qt::WidgetShortcut);
    connect(space, &QShortcut::activated, play_, &QAction::trigger);
}

void TransportBar::toggle() {
    Playback& playback = session_.playback();
    if (playback.playing())
        playback.pause();
    else
        playback.play();
}

void TransportBar::load() {
    const Playback& playback = session_.playback();
    const Scene& scene = session_.scene();
    const int last = std::max(0, playback.count() - 1);
    if (std::exchange(showsPause_, playback.playing()) != playback.playing()) {
        play_->setIcon(glyphIcon(playback.playing() ? Glyph::Pause : Glyph::Play));
        play_->setText(playback.playing() ? tr("&Pause") : tr("&Play"));
    }
    for (QAction* action : {first_, back_})
        action->setEnabled(playback.step() > 0);
    for (QAction* action : {forward_, last_})
        action->setEnabled(!playback.atEnd());
    const QSignalBlocker quiet(scrubber_);
    scrubber_->setMaximum(last);
    scrubber_->setValue(playback.step());
    place_->setText(scene.showsAnswer()
                        ? scene.frameName(scene.shown)
                        : tr("Step %1 of %2")
                              .arg(scene.shown)
                              .arg(std::max<std::size_t>(scene.steps.size(), 1) - 1));
}

} // namespace riposte::app
