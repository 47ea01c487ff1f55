#pragma once

#include "jobs/job_runner.h"
#include "session/scene.h"

namespace riposte::app {

struct Pin {
    QString name;
    AnySeedSpec formula;
    /// Whose types it covers. Without a seat, everyone's.
    std::optional<std::size_t> seat;
    /// Why it cannot be drawn, if it cannot.
    QString problem;
};

/// Where a kept curve came from.
struct Provenance {
    /// The game's.
    QString title;
    /// Such as the parameters' values.
    QStringList details;
    /// The user's own name for it, if any.
    QString name;

    /// What to call it beside the game of this title.
    [[nodiscard]] QString nameBeside(const QString& present) const;
};

struct KeptCurve {
    Provenance from;
    ReferenceCurve drawn;
};

/// The user's reference curves. Formulas follow the game's parameters and types. Kept curves stay
/// as they were, through edits and from game to game.
class Pins : public QObject {
    Q_OBJECT

public:
    void setGame(const SharedGame& game);
    void add(Pin pin);
    /// Keeps the strategy of every seat on show.
    void keep(const Scene& scene);
    /// These two count through the formulas, and then the kept curves.
    void remove(std::size_t index);
    void rename(std::size_t index, const QString& name);
    void clearFormulas();

    [[nodiscard]] const std::vector<Pin>& formulas() const { return pins_; }
    [[nodiscard]] const std::vector<KeptCurve>& kept() const { return kept_; }
    /// All that can be drawn, named for a figure of this title.
    [[nodiscard]] std::vector<ReferenceCurve> curves(const QString& title) const;

signals:
    void changed();

private:
    void restart();

    SharedGame game_;
    std::vector<Pin> pins_;
    std::vector<ReferenceCurve> curves_;
    std::vector<KeptCurve> kept_;
    JobRunner runner_;
};

/// Throws InputError.
ReferenceCurve curveOf(const Pin& pin, const PreparedGame& game);

} // namespace riposte::app
