#include "app/window_driver.h"
#include "support/near.h"
#include "support/suite.h"

#include "editor/import/import_dialog.h"
#include "formats/formats_view.h"
#include "plot/views/figure_view.h"

#include <riposte/io/gallery.h>

#include <QApplication>
#include <QClipboard>
#include <QLabel>
#include <QSignalSpy>

using namespace riposte;
using namespace riposte::app;
using namespace riposte::test;

class FormatsViewTest : public QObject {
    Q_OBJECT

    static bool says(const QWidget& widget, const QString& words) {
        return std::ranges::any_of(widget.findChildren<QLabel*>(), [&words](const QLabel* label) {
            return label->isVisible() && label->text().contains(words);
        });
    }

    static bool compare(FormatsView& view) {
        QSignalSpy finished(&view, &FormatsView::finished);
        clickButton(view, "Compare");
        return finished.wait(120'000);
    }

private slots:
    void init() { forgetEarlierWindows(); }

    void aClickOpensTheGameAndKeepsTheCurves() {
        WindowDriver user("first-price");
        user.command("Formats");
        auto& view = *user.window.findChild<FormatsView*>();
        QVERIFY(compare(view));
        auto& plot = user.find<FigureView>("Formats against the reserve");
        const Figure figure = view.figures().at(0).figure;
        const auto curve = std::ranges::find(figure.series, "First price", &Series::name);
        QVERIFY(curve != figure.series.end() && curve->points.size() >= 20);
        for (const QPointF& point : curve->points)
            RIPOSTE_NEAR(point.y(), 1.0 / 3 + point.x() * point.x() * (1 - 4 * point.x() / 3),
                         1e-4);

        // The first two formats coincide, and a second click reaches the second.
        for (const char* title : {"First-price", "Second-price"}) {
            emit plot.clicked({0.5, 5.0 / 12});
            QVERIFY(user.document.spec().title.starts_with(title));
            QCOMPARE(user.document.spec().parameters.back().value, "0.5");
            QVERIFY(!user.says("Out of date") && view.figures().size() == 3);
        }
        user.document.edit("", [](Description& spec) {
            spec.players[0].types = UniformSpec{"0", "2"};
        });
        QVERIFY(user.says("Out of date"));
        user.document.openGallery(*findGalleryGame("common-value"));
        QVERIFY(view.figures().empty() && compare(view));
        QVERIFY(user.says("private values"));
    }

    void theDialogTakesLinesBackAndRecoversValues() {
        ImportDialog dialog(nullptr, openGame("first-price"), 0);
        dialog.show();
        QApplication::clipboard()->setText("firm\tbid\nA\t10\nB\t20\nC\t30\nD\t60");
        clickButton(dialog, "From the clipboard");
        QTRY_VERIFY(says(dialog, "3 values"));
        QAbstractItemModel& rows = *widgetNamed<QTableView>(dialog, "lines of the table").model();
        QVERIFY(rows.index(3, 3).data().toString().contains("sum"));
        rows.setData(rows.index(3, 0), Qt::Checked, Qt::CheckStateRole);
        QTRY_VERIFY(says(dialog, "4 values"));

        QString bids = "id\tbid\n";
        for (int i = 1; i < 500; ++i)
            bids += QString("%1\t%2\n").arg(i).arg(i / 10.0);
        QApplication::clipboard()->setText(bids);
        clickButton(dialog, "From the clipboard");
        QTRY_VERIFY(says(dialog, "499 values of \"bid\""));
        QTest::keyClick(&widgetNamed<QComboBox>(dialog, "what the numbers are"), Qt::Key_Down);
        QTRY_VERIFY(says(dialog, "Assumed: 2 like"));
        QCOMPARE(
            widgetNamed<FigureView>(dialog, "observed and predicted bids").figure().series.size(),
            2U);
        RIPOSTE_NEAR(QString::fromStdString(dialog.bins().edges.back()).toDouble(), 100, 0.5);
    }
};

RIPOSTE_SUITE(FormatsViewTest)
#include "formats_view_test.moc"
