#include "export/export.h"
#include "widgets/appearance.h"
#include "window/main_window.h"

#include <riposte/io/gallery.h>

#include <QApplication>
#include <QCommandLineParser>
#include <QFileInfo>
#include <QRegularExpression>

#include <iostream>

using namespace riposte;
using namespace riposte::app;

namespace {

constexpr int badInputStatus = 2;

struct Request {
    /// A path or a gallery name. Empty if none was given.
    QString game;
    std::optional<QString> output;
    std::optional<QSize> size;
};

QSize parseSize(const QString& text) {
    constexpr int least = 200;
    constexpr int most = 10'000;
    const auto match = QRegularExpression(R"(^(\d{1,5})[xX×](\d{1,5})$)").match(text);
    const QSize size(match.captured(1).toInt(), match.captured(2).toInt());
    if (std::min(size.width(), size.height()) < least ||
        std::max(size.width(), size.height()) > most) {
        throw InputError(QStringLiteral("--size takes a width and a height from %1 to %2, as in "
                                        "800x560, and not \"%3\"")
                             .arg(least)
                             .arg(most)
                             .arg(text)
                             .toStdString(),
                         "riposte");
    }
    return size;
}

/// Empty if the arguments only asked for the help or the version. It needs no display.
std::optional<Request> parseArguments(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    QCommandLineParser parser;
    parser.setApplicationDescription(
        "Best responses and equilibria in games with private information.");
    parser.addPositionalArgument("FILE", "A game file, or the name of a gallery game.", "[FILE]");
    parser.addOptions(
        {{"export",
          "Solve, write the figure (.png, .jpg, .svg, .pdf), its data (.csv) or the animation "
          "(.gif), and exit. Needs no display.",
          "OUT"},
         {"size", "The size in pixels of the exported figure, or else of the window.", "WxH"},
         {{"h", "help"}, "Show this help."},
         {"version", "Show the version."}});
    if (!parser.parse(QCoreApplication::arguments()))
        throw InputError(parser.errorText().toStdString() + " Try --help.", "riposte");
    if (parser.isSet("help") || parser.isSet("version")) {
        std::cout << (parser.isSet("help") ? parser.helpText().toStdString()
                                           : "riposte " RIPOSTE_VERSION "\n");
        return std::nullopt;
    }
    if (parser.positionalArguments().size() > 1)
        throw InputError("one game at a time, please. Try --help.", "riposte");
    Request request{parser.positionalArguments().value(0)};
    if (parser.isSet("export"))
        request.output = parser.value("export");
    if (parser.isSet("size"))
        request.size = parseSize(parser.value("size"));
    return request;
}

int exportGame(const Request& request, int argc, char** argv) {
    std::vector<Verdict> verdicts;
    const Scene scene = playedScene(
        openGame(request.game.isEmpty() ? firstExample : request.game.toStdString()), &verdicts);
    for (const Verdict& verdict : verdicts)
        std::cout << verdict.headline << '\n';
    qputenv("QT_QPA_PLATFORM", "offscreen");
    // A desktop's theme plugin may insist on a display.
    qputenv("QT_QPA_PLATFORMTHEME", "none");
    const QApplication application(argc, argv);
    exportScene(scene, *request.output, {.size = request.size.value_or(ExportOptions{}.size)});
    return 0;
}

void requireDisplay() {
#ifdef Q_OS_LINUX
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
        if (!qEnvironmentVariableIsEmpty(name))
            return;
    }
    throw InputError("there is no display for the window. --export and riposte-cli need none.",
                     "riposte");
#endif
}

int openWindow(const Request& request, int argc, char** argv) {
    // A file manager shows no error output, so there the window reports a bad file.
    const bool fromDesktop = !qEnvironmentVariableIsEmpty("DESKTOP_STARTUP_ID") ||
                             !qEnvironmentVariableIsEmpty("XDG_ACTIVATION_TOKEN") ||
                             qEnvironmentVariableIntValue("GIO_LAUNCHED_DESKTOP_FILE_PID") ==
                                 QCoreApplication::applicationPid();
    if (!request.game.isEmpty() && !fromDesktop)
        prepare(openGame(request.game.toStdString()));
    requireDisplay();

    const QApplication application(argc, argv);
    QApplication::setDesktopFileName("riposte");
    setUpAppearance();
    MainWindow window;
    if (request.size)
        window.resize(*request.size);
    const GalleryGame* listed = findGalleryGame(request.game.toStdString());
    if (request.game.isEmpty())
        window.files().openLast();
    else if (listed && !QFileInfo(request.game).isFile())
        window.files().openGallery(*listed);
    else
        window.files().openFile(request.game);
    window.show();
    QTimer::singleShot(0, &window.files(), &FileCommands::offerRecovery);
    return QApplication::exec();
}

} // namespace

int main(int argc, char** argv) {
    QCoreApplication::setOrganizationName("riposte");
    QCoreApplication::setApplicationName("riposte");
    QCoreApplication::setApplicationVersion(RIPOSTE_VERSION);
    try {
        const std::optional<Request> request = parseArguments(argc, argv);
        if (!request)
            return 0;
        return request->output ? exportGame(*request, argc, argv)
                               : openWindow(*request, argc, argv);
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return badInputStatus;
    }
}
