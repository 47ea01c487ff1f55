#pragma once

#include "plot/drawing/figure.h"

#include <riposte/design/formats.h>

namespace riposte::app {

enum class FormatQuantity { Revenue, Surplus, Efficiency };

/// Its words for an axis.
QString quantityName(FormatQuantity quantity, bool tender);
/// "First price", "Second price" or "All-pay".
QString formatName(PaymentRule rule);

/// A point of a comparison.
struct FormatChoice {
    PaymentRule rule = PaymentRule::FirstPrice;
    double reserve = 0;
};

/// Each format's curve against the reserve, with a star at its best. Revenue also has the optimum's
/// line, and the band of sampling noise if there is one.
Figure formatsFigure(const FormatComparison& comparison, FormatQuantity quantity,
                     std::optional<FormatChoice> chosen = {});

/// The solved point nearest to a place in the figure. Where formats coincide, it is the one after
/// `chosen`, so that further clicks reach them all.
std::optional<FormatChoice> choiceNear(const FormatComparison& comparison, FormatQuantity quantity,
                                       const Figure& figure, QPointF place,
                                       std::optional<FormatChoice> chosen);

} // namespace riposte::app
