#pragma once

#include <riposte/io/templates.h>
#include <riposte/model/interval.h>

#include <QWidget>

#include <array>

class QComboBox;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace riposte::app {

/// Bidders who are alike: how many, and the distribution of their values or costs.
class BidderRow : public QWidget {
    Q_OBJECT

public:
    /// `index` is its place in the form.
    explicit BidderRow(std::size_t index);

    [[nodiscard]] BidderSpec bidder() const;
    /// Bidders who are `alone` in the form must be at least two.
    void describe(bool tender, bool alone);
    void focusCount();

private:
    /// Empty for the uniform distribution.
    [[nodiscard]] std::string family() const;
    void chooseFamily();

    QSpinBox* count_;
    QLabel* words_;
    QComboBox* family_;
    QLineEdit* lo_;
    QLineEdit* hi_;
    std::array<QLabel*, 3> argumentNames_{};
    std::array<QLineEdit*, 3> arguments_{};
    /// The range last typed with two finite ends, over which a new family spreads.
    Interval spread_{0, 1};
};

} // namespace riposte::app
