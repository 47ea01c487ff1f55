#pragma once

#include "session/session.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QMenu;

namespace riposte::app {

class StrategyTable;
class TextLabel;

/// One strategy of the frame on show, or the best response to it, in words: the headline's formula
/// if it has one, and a short table or its pieces.
class StrategyPanel : public QWidget {
    Q_OBJECT

public:
    explicit StrategyPanel(Session& session);
    void addCommandsTo(QMenu& menu) const;

private:
    enum class Format { Text, Latex, Csv };

    void offerChoices();
    void load();
    void copy(Format format);
    [[nodiscard]] std::string textAs(Format format) const;
    [[nodiscard]] std::size_t chosenSeat() const;
    [[nodiscard]] bool responseChosen() const;
    [[nodiscard]] bool equilibriumChosen() const;
    /// Null if the frame has none.
    [[nodiscard]] const Strategy* chosenStrategy() const;
    /// The strategies of the frame, or else the responses, as the choice says.
    [[nodiscard]] Strategies chosenProfile() const;

    Session& session_;
    QComboBox* whose_;
    QStringList choices_;
    TextLabel* formula_;
    TextLabel* note_;
    StrategyTable* table_;
    QCheckBox* pieces_;
    QList<QAction*> copies_;
    SharedFrame frame_;
};

} // namespace riposte::app
