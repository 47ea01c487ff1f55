#include "session/playback.h"

#include <algorithm>
#include <limits>

namespace riposte::app {

namespace {

constexpr int usualStepTime = 700;
constexpr int lastStep = std::numeric_limits<int>::max();

} // namespace

double dwellOf(int index, int count) {
    constexpr int leisurely = 3;
    constexpr double restInAll = 6;
    constexpr double least = 0.04;
    return index < leisurely ? 1
                             : std::clamp(restInAll / std::max(1, count - leisurely), least, 1.0);
}

Playback::Playback(QObject* parent) : QObject(parent) {
    clock_.setInterval(usualStepTime);
    connect(&clock_, &QTimer::timeout, this, &Playback::tick);
}

void Playback::setSteps(int count, bool complete) {
    count_ = count;
    complete_ = complete;
    emit stateChanged();
}

int Playback::step() const {
    return std::max(0, std::min(wanted_, count_ - 1));
}

bool Playback::followsEnd() const {
    return wanted_ == lastStep;
}

int Playback::transitionTime() const {
    return playing() ? clock_.interval() * 3 / 5
                     : std::min(250, static_cast<int>(usualStepTime / speed_));
}

void Playback::play() {
    if (atEnd() && complete_)
        want(0);
    else
        wanted_ = step();
    clock_.start();
    emit stateChanged();
}

void Playback::playFromStart() {
    want(0);
    clock_.start();
    emit stateChanged();
}

void Playback::pause() {
    clock_.stop();
    emit stateChanged();
}

void Playback::seek(int step) {
    pause();
    want(step > 0 && step + 1 >= count_ && complete_ ? lastStep : std::max(0, step));
}

void Playback::followEnd() {
    pause();
    want(lastStep);
}

void Playback::setSpeed(double speed) {
    speed_ = speed;
    setPace();
}

void Playback::setPace() {
    clock_.setInterval(static_cast<int>(usualStepTime * dwellOf(step(), count_) / speed_));
}

void Playback::tick() {
    if (!atEnd())
        want(step() + 1);
    if (atEnd() && complete_)
        followEnd();
}

void Playback::want(int step) {
    const int previous = this->step();
    wanted_ = step;
    setPace();
    if (this->step() != previous)
        emit moved(this->step(), previous);
}

} // namespace riposte::app
