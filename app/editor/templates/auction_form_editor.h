#pragma once

#include <riposte/io/templates.h>

#include <QWidget>

class QButtonGroup;
class QCheckBox;
class QLineEdit;
class QToolButton;
class QVBoxLayout;

namespace riposte::app {

class BidderRow;

/// The short form of an auction: bidders and their values, the payment rule, a reserve, and the
/// attitude to risk.
class AuctionFormEditor : public QWidget {
    Q_OBJECT

public:
    AuctionFormEditor();

    [[nodiscard]] AuctionForm form() const;
    void setTender(bool tender);
    /// So that typing replaces the number of bidders.
    void focusCount();

private:
    void addBidders();
    void removeBidders();
    void useReserve(bool used);
    void load();

    bool tender_ = false;
    std::vector<BidderRow*> bidders_;
    QVBoxLayout* bidderColumn_;
    QToolButton* add_;
    QToolButton* remove_;
    QButtonGroup* rule_;
    QCheckBox* hasReserve_;
    QLineEdit* reserve_;
    QButtonGroup* risk_;
};

} // namespace riposte::app
