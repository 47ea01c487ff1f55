#pragma once

#include <QTimer>

namespace riposte::app {

/// The share of the usual time that frame `index` of `count` stays on show. A long run hurries
/// after its first steps, so that its end is never more than a few seconds away.
double dwellOf(int index, int count);

/// Which of a growing row of frames is on show, and the clock that moves it.
class Playback : public QObject {
    Q_OBJECT

public:
    explicit Playback(QObject* parent = nullptr);

    /// Another run takes over, with `count` steps so far. The place is kept as far as it can be:
    /// someone at the end stays at the end, and someone at step k returns to it when it arrives.
    void setSteps(int count, bool complete);

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] int step() const;
    [[nodiscard]] bool playing() const { return clock_.isActive(); }
    [[nodiscard]] bool atEnd() const { return step() + 1 >= count_; }
    /// Whether it will stay on the last step as more arrive.
    [[nodiscard]] bool followsEnd() const;
    /// The milliseconds that a move to the next step should take on screen.
    [[nodiscard]] int transitionTime() const;

    /// Plays on from the step on show, or from the start if that is the last.
    void play();
    void playFromStart();
    void pause();
    /// Pauses on `step`, or on the nearest that there is.
    void seek(int step);
    /// Pauses on the last step, and stays on the last as more arrive.
    void followEnd();
    /// As a multiple of the usual pace, which quickens in the middle of a long run.
    void setSpeed(double speed);

signals:
    /// Another step of the same run is on show.
    void moved(int step, int previous);
    /// The count or the playing has changed.
    void stateChanged();

private:
    void tick();
    void setPace();
    void want(int step);

    QTimer clock_;
    double speed_ = 1;
    int count_ = 0;
    int wanted_ = 0;
    bool complete_ = false;
};

} // namespace riposte::app
