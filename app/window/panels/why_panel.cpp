#include "window/panels/why_panel.h"

#include "plot/views/why_plot.h"
#include "widgets/controls.h"

#include <QCheckBox>

namespace riposte::app {

namespace {

QString whyText(const Scene& scene) {
    const SharedFrame step = scene.onShow();
    QStringList sentences;
    if (step && scene.pick && scene.pick->seat < step->indifference.size())
        for (const Indifference& range : step->indifference[scene.pick->seat])
            if (range.types.contains(scene.pick->type))
                sentences << QObject::tr("This type is indifferent: %1 is as good.")
                                 .arg(QString::fromStdString(
                                     indifferenceText(scene.role(scene.pick->seat), range)));
    for (std::size_t seat = 0; step && !step->equilibrium && seat < step->responses.size();
         ++seat) {
        if (scene.pick && scene.pick->seat != seat)
            continue;
        // Only the picked type is explained, or else the ranges that are wide enough to see.
        const double visible = scene.role(seat).prior.types().width() / 200;
        Response shown{.unbounded = step->responses[seat].unbounded};
        for (const Unattained& range : step->responses[seat].unattained)
            if (scene.pick ? range.types.contains(scene.pick->type) : range.types.width() > visible)
                shown.unattained.push_back(range);
        const std::string words = explainResponse(scene.game->engine, seat, shown);
        if (!words.empty())
            sentences << QString::fromStdString(words);
    }
    if (!scene.pick)
        sentences << QObject::tr("Click on the strategies to pick a type.");
    return sentences.join(' ');
}

} // namespace

WhyPanel::WhyPanel(Session& session) {
    QVBoxLayout* column = makeColumn(this, 4, 4);
    // Beside wrapped text, a plot whose size hint is ignored would count as having no height at
    // all. A layout of their own asks for their minimum.
    auto* plots = new QVBoxLayout;
    column->addLayout(plots, 1);
    for (const Why why : {Why::PayoffByAction, Why::RegretByType}) {
        auto* plot = new WhyPlot(why);
        scrollPast(plot);
        plot->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
        plot->setMinimumHeight(fontMetrics().height() * (why == Why::PayoffByAction ? 14 : 10));
        plots->addWidget(plot, why == Why::PayoffByAction ? 5 : 4);
        connect(&session, &Session::sceneChanged, plot,
                [plot, &session] { plot->setScene(session.scene()); });
        connect(&session.document(), &Document::switched, plot, &WhyPlot::resetView);
        connect(plot, &WhyPlot::typePicked, &session, &Session::pick);
    }
    auto* words = new TextLabel(TextLabel::Style::Muted);
    words->setObjectName("whyInWords");
    auto* heatMap = new QCheckBox(tr("Heat map of regret"));
    heatMap->setToolTip(tr("Shades the plot by what each type would lose with each action"));
    column->insertWidget(0, heatMap);
    column->addWidget(words);
    connect(heatMap, &QCheckBox::clicked, this,
            [&session](bool shown) { session.showLayer(&SceneOptions::regretMap, shown); });
    connect(&session, &Session::sceneChanged, this, [words, heatMap, &session] {
        words->present(whyText(session.scene()));
        heatMap->setChecked(session.scene().options.regretMap);
    });
}

} // namespace riposte::app
