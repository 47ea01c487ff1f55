#pragma once

#include "plot/views/figure_view.h"

#include <riposte/model/prior.h>

namespace riposte::app {

/// A prior as a histogram of density, whose bins can be dragged up and down and whose inner edges
/// sideways. From the keyboard, left and right choose a bin, up and down change it, Ctrl with left
/// and right moves its upper edge, S splits it and Delete merges it with the next.
class PriorPlot : public FigureView {
    Q_OBJECT

public:
    explicit PriorPlot(QWidget* parent = nullptr);

    /// The seat only chooses the colour.
    void setPrior(const Prior& prior, std::size_t seat = 0);
    /// The game's word for a type, such as "Value".
    void setTypeLabel(const QString& label);
    [[nodiscard]] Figure figure() const override;

signals:
    /// Always a valid prior. A drag sends many.
    void priorEdited(const std::vector<double>& edges, const std::vector<double>& weights);
    /// Follows the last priorEdited of a drag or a key press: one undo step.
    void editFinished();

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    enum class Drag { None, Heights, Edge };

    [[nodiscard]] std::size_t binAt(double x) const;
    [[nodiscard]] std::optional<std::size_t> edgeAt(double x) const;
    [[nodiscard]] double width(std::size_t bin) const { return edges_[bin + 1] - edges_[bin]; }
    void adopt();
    void compose();
    void dragHeights(QPointF from, QPointF to);
    void moveEdge(std::size_t edge, double x);
    void endDrag();
    void bindKeys();
    void changeWeight(int steps);
    void split();
    void merge();
    /// Sends the bins, unless they are all empty.
    void report();

    Prior prior_;
    std::size_t seat_ = 0;
    QString label_;
    /// The bins being edited. During a drag the weights need not sum to one.
    std::vector<double> edges_;
    std::vector<double> weights_;
    /// A bin, or during Drag::Edge the one that starts at that edge.
    std::size_t selected_ = 0;
    Drag drag_ = Drag::None;
    QPointF pointer_;
    bool moved_ = false;
};

} // namespace riposte::app
