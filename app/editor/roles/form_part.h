#pragma once

#include "editor/fields/field_edit.h"
#include "editor/grid/grid_shape.h"
#include "widgets/steady_column.h"

namespace riposte::app {

/// The editor of a part of the game that comes in several forms, under a heading with a choice of
/// form.
class FormPart : public SteadyColumn {
    Q_OBJECT

protected:
    /// `owner` is that of the part's fields.
    FormPart(Session& session, std::size_t owner, const QString& title, const QString& tip,
             const QStringList& forms);

    /// The index of the part's form, or nothing if the game lacks the part.
    [[nodiscard]] virtual std::optional<int> formIn(const Description& spec) const = 0;
    /// Brings up to date what the fields and tables do not. It is called after each change, while
    /// the game has the part.
    virtual void load(const Description& /*spec*/) {}
    /// Rewrites the part in another form, with the same meaning where that is possible.
    virtual void convert(Description& spec, int form) = 0;

    [[nodiscard]] Session& session() const { return session_; }
    [[nodiscard]] std::size_t owner() const { return owner_; }
    [[nodiscard]] int shownForm() const { return shownForm_; }
    /// The owner in the last valid game, or null.
    [[nodiscard]] const Role* role() const;

    [[nodiscard]] FieldEdit* makeEdit(Key key, const QString& name, const QString& tip,
                                      std::size_t row = 0) const;
    /// Puts the player's word for this part beside the heading.
    void addLabel(PlayerWord word, const QString& name, const QString& placeholder);
    void addToHeading(QWidget* widget);
    /// Each adds what is on show in these forms alone. A null widget is a stretch.
    void addRow(const std::vector<int>& forms, std::initializer_list<QWidget*> widgets);
    /// `tools` follow the table's own buttons.
    void addGrid(const std::vector<int>& forms, GridShape shape,
                 std::initializer_list<QWidget*> tools = {});
    /// Tells the user why convert() does nothing.
    void refuse(const QString& cause);
    void reload();

private:
    Session& session_;
    std::size_t owner_;
    QHBoxLayout* heading_;
    QComboBox* form_;
    std::vector<std::pair<QWidget*, std::vector<int>>> rows_;
    int shownForm_ = -1;
};

} // namespace riposte::app
