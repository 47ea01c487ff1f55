#include "export/export_dialog.h"

#include "export/notice.h"
#include "jobs/threads.h"
#include "plot/figures/strategy_figure.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QProgressDialog>
#include <QPushButton>
#include <QSettings>
#include <QSpinBox>

#include <array>
#include <atomic>

namespace riposte::app {
namespace {

struct ExportFormat {
    const char* name;
    const char* suffix;
    bool pixels;
    bool everyStep;
};

constexpr std::array exportFormats{ExportFormat{"PNG image", "png", true, false},
                                   ExportFormat{"JPEG image", "jpg", true, false},
                                   ExportFormat{"SVG drawing", "svg", false, false},
                                   ExportFormat{"PDF drawing", "pdf", false, false},
                                   ExportFormat{"CSV data", "csv", false, false},
                                   ExportFormat{"Animated GIF", "gif", true, true},
                                   ExportFormat{"PNG frames", "png", true, true},
                                   ExportFormat{"PDF frames", "pdf", false, true}};

constexpr QSize slideSize{960, 540};

QSpinBox* exportSpinBox(int least, int most, int step, const QString& suffix) {
    auto* box = new QSpinBox;
    box->setRange(least, most);
    box->setSingleStep(step);
    box->setSuffix(suffix);
    box->setKeyboardTracking(false);
    return box;
}

} // namespace

QString askForExportPath(QWidget* parent, const QString& baseName, const QString& kind,
                         const QString& suffix) {
    const QDir folder(QSettings().value("export/folder", QDir::currentPath()).toString());
    QFileDialog dialog(parent, ExportDialog::tr("Export"), folder.filePath(baseName + '.' + suffix),
                       QString("%1 (*.%2)").arg(kind, suffix));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    if (dialog.exec() != QDialog::Accepted)
        return {};
    QString path = dialog.selectedFiles().value(0);
    QSettings().setValue("export/folder", QFileInfo(path).absolutePath());
    return path;
}

struct ExportDialog::Form {
    QLabel* preview = new QLabel;
    QComboBox* figure = new QComboBox;
    QLineEdit* title = new QLineEdit;
    QCheckBox* subtitle = new QCheckBox(tr("Show the s&ubtitle"));
    QComboBox* format = new QComboBox;
    QComboBox* preset = new QComboBox;
    QSpinBox* width = exportSpinBox(200, 8000, 20, tr(" px"));
    QSpinBox* height = exportSpinBox(150, 8000, 20, tr(" px"));
    QSpinBox* dpi = exportSpinBox(48, 1200, 48, tr(" dpi"));
    QSpinBox* stepTime = exportSpinBox(40, 10'000, 100, tr(" ms"));
    QCheckBox* smooth = new QCheckBox(tr("&Glide between steps"));
    QCheckBox* large = new QCheckBox(tr("&Large lettering"));
    QCheckBox* grey = new QCheckBox(tr("&Preview in grey"));
    QLabel* measures = new QLabel;
    Notice* message = new Notice;
    QFormLayout* rows = new QFormLayout;

    [[nodiscard]] const ExportFormat& chosenFormat() const {
        return exportFormats[static_cast<std::size_t>(std::max(0, format->currentIndex()))];
    }
    [[nodiscard]] bool gif() const { return QLatin1String(chosenFormat().suffix) == "gif"; }
};

ExportDialog::ExportDialog(std::vector<ExportChoice> choices, QString baseName, QWidget* parent)
    : QDialog(parent), form_(std::make_unique<Form>()), choices_(std::move(choices)),
      baseName_(std::move(baseName)) {
    std::erase_if(choices_, [](const ExportChoice& one) { return one.figure.series.empty(); });
    if (choices_.empty())
        choices_.push_back({tr("None"), {.placeholder = tr("Nothing to show yet")}});
    setWindowTitle(tr("Export Figure"));
    Form& form = *form_;
    form.preview->setObjectName("preview");
    form.preview->setAccessibleName(tr("Preview"));
    form.preview->setAlignment(Qt::AlignCenter);
    form.preview->setMinimumSize(360, 260);
    form.preview->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    form.preview->setBackgroundRole(QPalette::Mid);
    form.preview->setAutoFillBackground(true);
    form.preview->installEventFilter(this);
    form.message->setObjectName("message");

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* saveButton = buttons->addButton(tr("&Save…"), QDialogButtonBox::AcceptRole);
    QPushButton* copyButton = buttons->addButton(tr("C&opy"), QDialogButtonBox::ActionRole);
    copyButton->setObjectName("copy");
    copyButton->setToolTip(tr("Put the figure on the clipboard"));
    connect(buttons, &QDialogButtonBox::accepted, this, &ExportDialog::askAndSave);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(copyButton, &QPushButton::clicked, this, &ExportDialog::copy);

    auto* grid = new QGridLayout(this);
    grid->addWidget(form.preview, 0, 0);
    grid->addLayout(makeForm(), 0, 1);
    grid->addWidget(form.message, 1, 0);
    grid->addWidget(buttons, 1, 1);
    grid->setColumnStretch(0, 1);
    grid->setRowStretch(0, 1);
    saveButton->setDefault(true);
    resize(980, 540);
    chooseFigure();
}

ExportDialog::~ExportDialog() = default;

QLayout* ExportDialog::makeForm() {
    Form& form = *form_;
    const auto add = [&form](const char* name, const QString& label, QWidget* field) {
        field->setObjectName(name);
        form.rows->addRow(label, field);
    };
    add("figure", tr("&Figure:"), form.figure);
    add("title", tr("&Title:"), form.title);
    add("subtitle", {}, form.subtitle);
    add("format", tr("For&mat:"), form.format);
    add("preset", tr("Si&ze:"), form.preset);
    add("width", tr("&Width:"), form.width);
    add("height", tr("&Height:"), form.height);
    add("large", {}, form.large);
    add("dpi", tr("&Resolution:"), form.dpi);
    add("stepTime", tr("&Each step:"), form.stepTime);
    add("smooth", {}, form.smooth);
    add("measures", {}, form.measures);
    add("grey", {}, form.grey);

    for (const ExportChoice& one : choices_)
        form.figure->addItem(one.name);
    form.figure->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    form.title->setPlaceholderText(tr("None"));
    form.title->setClearButtonEnabled(true);
    form.preset->addItem(tr("Screen"), ExportOptions().size);
    form.preset->addItem(tr("Journal column (85 mm)"), QSize(321, 280));
    form.preset->addItem(tr("Journal page (170 mm)"), QSize(643, 440));
    form.preset->addItem(tr("Slide (16:9)"), slideSize);
    form.preset->addItem(tr("Custom"));
    const QSettings settings;
    form.width->setValue(settings.value("export/width", ExportOptions().size.width()).toInt());
    form.height->setValue(settings.value("export/height", ExportOptions().size.height()).toInt());
    form.dpi->setValue(settings.value("export/dpi", 192).toInt());
    form.stepTime->setValue(ExportOptions().stepMilliseconds);
    form.large->setChecked(settings.value("export/large").toBool());
    form.large->setToolTip(tr("For a slide, to be read from the back of a room"));
    form.subtitle->setChecked(true);
    form.smooth->setChecked(true);

    connect(form.figure, &QComboBox::currentIndexChanged, this, &ExportDialog::chooseFigure);
    connect(form.format, &QComboBox::currentIndexChanged, this, &ExportDialog::refresh);
    connect(form.title, &QLineEdit::textChanged, this, &ExportDialog::refresh);
    connect(form.preset, &QComboBox::currentIndexChanged, this, [this] {
        if (const QSize size = form_->preset->currentData().toSize(); size.isValid()) {
            form_->width->setValue(size.width());
            form_->height->setValue(size.height());
            form_->large->setChecked(size == slideSize);
        }
    });
    for (QSpinBox* box : {form.width, form.height, form.dpi})
        connect(box, &QSpinBox::valueChanged, this, &ExportDialog::refresh);
    for (QCheckBox* box : {form.subtitle, form.large, form.grey})
        connect(box, &QCheckBox::toggled, this, &ExportDialog::refresh);
    return form.rows;
}

const ExportChoice& ExportDialog::choice() const {
    return choices_[static_cast<std::size_t>(form_->figure->currentIndex())];
}

Figure ExportDialog::figure() const {
    Figure figure = choice().figure;
    // The preview of an animation is its last frame.
    if (const auto& scene = choice().scene; scene && form_->chosenFormat().everyStep) {
        const bool last = scene->shown + 1 == scene->frames();
        figure = strategyFigure(scene->at(scene->frames() - 1), Fit::Run);
        figure.heatMap = last ? choice().figure.heatMap : nullptr;
        figure.key = last ? choice().figure.key : std::nullopt;
    }
    figure.title = form_->title->text();
    if (form_->subtitle->isEnabled() && !form_->subtitle->isChecked()) {
        figure.subtitle.clear();
        figure.context.clear();
    }
    return figure;
}

ExportOptions ExportDialog::options() const {
    // A GIF has no resolution: it is shown pixel for pixel.
    return {.size = {form_->width->value(), form_->height->value()},
            .dpi = form_->gif() ? ExportOptions().dpi : form_->dpi->value(),
            .stepMilliseconds = form_->stepTime->value(),
            .smooth = form_->smooth->isChecked(),
            .large = form_->large->isChecked()};
}

void ExportDialog::chooseFigure() {
    {
        const QSignalBlocker quietFormat(form_->format);
        const QSignalBlocker quietTitle(form_->title);
        QComboBox& formats = *form_->format;
        const int wanted = formats.count() > 0 ? formats.currentIndex()
                                               : QSettings().value("export/format").toInt();
        formats.clear();
        for (const ExportFormat& format : exportFormats)
            if (!format.everyStep || choice().scene)
                formats.addItem(format.name);
        formats.setCurrentIndex(wanted >= 0 && wanted < formats.count() ? wanted : 0);
        form_->title->setText(choice().figure.title);
        form_->title->setCursorPosition(0);
    }
    refresh();
}

void ExportDialog::refresh() {
    Form& form = *form_;
    const ExportFormat& format = form.chosenFormat();
    const ExportOptions chosen = options();
    const QString subtitle = choice().figure.subtitle + choice().figure.context.join(QString());
    form.subtitle->setEnabled(!subtitle.isEmpty() && !format.everyStep);
    form.rows->setRowVisible(form.dpi, format.pixels && !form.gif());
    form.rows->setRowVisible(form.stepTime, form.gif());
    form.rows->setRowVisible(form.smooth, form.gif());
    const QSignalBlocker quiet(form.preset);
    const int preset = form.preset->findData(chosen.size);
    form.preset->setCurrentIndex(preset >= 0 ? preset : form.preset->count() - 1);
    const QSize millimetres = chosen.size * (25.4 / 96);
    const QSize pixels = chosen.size * (chosen.dpi / 96.0);
    QString measures = tr("%1 × %2 mm").arg(millimetres.width()).arg(millimetres.height());
    if (format.pixels)
        measures += tr("\n%1 × %2 pixels").arg(pixels.width()).arg(pixels.height());
    form.measures->setText(measures);
    form.message->clear();
    drawPreview();
}

bool ExportDialog::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::Resize || event->type() == QEvent::Show)
        drawPreview();
    return QDialog::eventFilter(watched, event);
}

void ExportDialog::drawPreview() {
    if (!form_->preview->isVisible())
        return;
    ExportOptions small = options();
    const QSize room = form_->preview->size() - QSize(16, 16);
    const double fit = std::min(
        {1.0 * room.width() / small.size.width(), 1.0 * room.height() / small.size.height(), 1.5});
    small.dpi = std::max(1, qFloor(96 * fit * devicePixelRatioF()));
    QImage image = renderImage(figure(), small);
    if (form_->grey->isChecked())
        image.convertTo(QImage::Format_Grayscale8);
    image.setDevicePixelRatio(devicePixelRatioF());
    form_->preview->setPixmap(QPixmap::fromImage(image));
}

void ExportDialog::askAndSave() {
    const ExportFormat& format = form_->chosenFormat();
    const QString path = askForExportPath(this, baseName_, format.name, format.suffix);
    if (path.isEmpty())
        return;
    if (const auto& scene = choice().scene;
        scene && format.everyStep && QFile::exists(framePath(path, 0, scene->frames())) &&
        QMessageBox::question(
            this, windowTitle(),
            tr("There are numbered frames of this name already. Replace them?")) !=
            QMessageBox::Yes)
        return;
    if (saveTo(path))
        accept();
}

bool ExportDialog::saveAnimation(const Scene& scene, const QString& path) {
    QProgressDialog progress(tr("Drawing the frames…"), tr("Cancel"), 0, 1, this);
    progress.setWindowModality(Qt::WindowModal);
    progress.show();
    std::atomic<bool> cancelled = false;
    connect(&progress, &QProgressDialog::canceled, this, [&cancelled] { cancelled = true; });
    const auto report = [&](int done, int total) {
        runOnGuiThread([&] {
            progress.setMaximum(total + 1);
            progress.setValue(done);
        });
        return !cancelled;
    };
    bool written = false;
    runInBackground(
        [&, chosen = options()] { written = exportAnimation(scene, path, chosen, report); },
        QEventLoop::AllEvents);
    return written;
}

bool ExportDialog::saveTo(const QString& path) {
    std::optional<Scene> scene = choice().scene;
    try {
        if (scene && (form_->chosenFormat().everyStep || path.endsWith(".gif"))) {
            scene->title = form_->title->text();
            if (!saveAnimation(*scene, path)) {
                form_->message->say(tr("The export was cancelled."), false);
                return false;
            }
        } else {
            runInBackground([&path, still = figure(), chosen = options()] {
                exportFigure(still, path, chosen);
            });
        }
    } catch (const ExportError& error) {
        form_->message->say(QString::fromUtf8(error.what()), true);
        return false;
    }
    QSettings settings;
    settings.setValue("export/format", form_->format->currentIndex());
    settings.setValue("export/width", form_->width->value());
    settings.setValue("export/height", form_->height->value());
    settings.setValue("export/large", form_->large->isChecked());
    settings.setValue("export/dpi", form_->dpi->value());
    emit exported(path);
    return true;
}

void ExportDialog::copy() {
    try {
        copyFigure(figure(), options());
        form_->message->say(tr("The figure is on the clipboard."), false);
    } catch (const ExportError& error) {
        form_->message->say(QString::fromUtf8(error.what()), true);
    }
}

} // namespace riposte::app
