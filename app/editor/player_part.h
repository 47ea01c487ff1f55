#pragma once

#include "editor/field_edit.h"

namespace riposte::app {

/// The editor of a part of one player that comes in several forms, under a heading with a choice
/// of form.
class PlayerPart : public QWidget {
    Q_OBJECT

protected:
    PlayerPart(Session& session, std::size_t player, const QString& title, const QString& tip,
               const QStringList& forms);

    /// Shows the part. It is called after each change, while the game has this player.
    virtual void load(const PlayerSpec& player) = 0;
    /// Rewrites the part in another form, with the same meaning where that is possible.
    virtual void convert(PlayerSpec& player, int form) = 0;

    [[nodiscard]] Session& session() const { return session_; }
    [[nodiscard]] std::size_t player() const { return player_; }
    [[nodiscard]] QVBoxLayout* column() const { return column_; }
    /// The game as last compiled, if it has this player.
    [[nodiscard]] const PreparedGame* compiled() const;
    [[nodiscard]] FieldEdit* makeEdit(Key key, const QString& name, const QString& tip,
                                      std::size_t row = 0) const;
    /// Adds a row that can be hidden as one.
    QWidget* addRow(std::initializer_list<QWidget*> widgets);
    void showForm(int form);
    void reload();

private:
    Session& session_;
    std::size_t player_;
    QVBoxLayout* column_;
    QComboBox* form_;
    int shownForm_ = 0;
};

} // namespace riposte::app
