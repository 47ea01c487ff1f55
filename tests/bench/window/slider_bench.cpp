#include "widgets/appearance.h"
#include "window/main_window.h"

#include <riposte/io/gallery.h>

#include <benchmark/benchmark.h>

#include <QApplication>
#include <QSlider>

#include <QTabWidget>
#include <QTemporaryDir>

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
    static const QTemporaryDir home;
    for (const char* folder : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        qputenv(folder, home.path().toLocal8Bit());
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
}

const bool slidersRegistered = [] {
    for (const GalleryGame& game : gallery()) {
        if (!game.spec.parameters.empty()) {
            benchmark::RegisterBenchmark(("sliderToPlot/" + game.name).c_str(), sliderToPlot, &game)
                ->Unit(benchmark::kMillisecond)
                ->MeasureProcessCPUTime()
                ->UseRealTime()
                ->Iterations(60);
        }
    }
    return true;
}();

} // namespace
