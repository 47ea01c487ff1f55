#pragma once

#include "io/description.h"

#include <algorithm>

// Listed types and actions, and the parts of a spec that have an entry for each of them: payoff
// matrices, the joint table and seeds by type.
namespace riposte::app {

template <class List>
void insertAt(List& list, std::size_t index, typename List::value_type item) {
    list.insert(list.begin() + static_cast<std::ptrdiff_t>(std::min(index, list.size())),
                std::move(item));
}

/// Erases the item at `index`, or the last if there are not so many.
template <class List>
void eraseNear(List& list, std::size_t index) {
    if (!list.empty())
        list.erase(list.begin() + static_cast<std::ptrdiff_t>(std::min(index, list.size() - 1)));
}

/// The value of a formula that has no names in it.
std::optional<double> plainNumber(const std::string& text);
/// The formula of the mean of two formulas.
std::string halfway(const std::string& first, const std::string& second);

/// The role that `role` plays against, where there are two players.
std::size_t opponentOf(const Description& spec, std::size_t role);

/// A role's actions one by one, as typed or as a step gives them. Empty for a continuum.
std::vector<std::string> actionWords(const Description& spec, std::size_t role);
/// The same for its types. A role with no private information has one.
std::vector<std::string> typeWords(const Description& spec, std::size_t role);

/// Each adds an entry after `row`, or removes it, in the list and in all that follows the list.
void addAction(Description& spec, std::size_t role, std::size_t row);
void removeAction(Description& spec, std::size_t role, std::size_t row);
/// The owner may be the state.
void addType(Description& spec, std::size_t owner, std::size_t row);
void removeType(Description& spec, std::size_t owner, std::size_t row);

/// Replaces a list's names by the numbers that they stand for, in the formulas too.
void dropNames(Description& spec, ListedSpec& list);

/// Cuts or pads a matrix to this size.
void resizeMatrix(MatrixSpec& matrix, std::size_t rows, std::size_t columns,
                  const std::string& padding);

} // namespace riposte::app
