#include "widgets/appearance.h"
#include "window/main_window.h"

#include <riposte/io/gallery.h>

#include <benchmark/benchmark.h>

#include <QApplication>
#include <QSlider>
#include <QStandardPaths>
#include <QTabWidget>

using namespace riposte;
using namespace riposte::app;

namespace {

template <class Condition>
void runEventsUntil(Condition done) {
    while (!done())
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
}

/// From a move of a game's first slider until the whole window is painted with the new game.
void sliderToPlot(benchmark::State& state, const GalleryGame* game) {
    QStandardPaths::setTestModeEnabled(true);
    setUpAppearance();
    MainWindow window;
    Session& session = window.session();
    window.files().openGallery(*game);
    window.findChild<QTabWidget*>("gameTabs")->setCurrentIndex(1);
    window.resize(1280, 720);
    window.show();
    session.playback().followEnd();
    runEventsUntil([&] { return !session.busy(); });
    auto* slider = window.findChild<QTabWidget*>("gameTabs")->findChild<QSlider*>();
    const int start = std::clamp(slider->value(), 10, slider->maximum() - 10);
    slider->setSliderDown(true);
    int move = 0;
    for ([[maybe_unused]] const auto round : state) {
        slider->setValue(start + ++move % 20 - 10);
        runEventsUntil([&] { return session.sceneIsCurrent() || session.check().problem; });
        QApplication::processEvents();
    }
    window.document().history().setIndex(0);
    window.close();
}

const bool slidersRegistered = [] {
    for (const GalleryGame& game : gallery()) {
        if (!game.spec.parameters.empty()) {
            benchmark::RegisterBenchmark(("sliderToPlot/" + game.name).c_str(), sliderToPlot, &game)
                ->Unit(benchmark::kMillisecond)
                ->UseRealTime()
                ->Iterations(60);
        }
    }
    return true;
}();

} // namespace
