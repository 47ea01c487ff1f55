#pragma once

#include "dynamics/search/levels.h"
#include "numerical/model/model.h"

// The runs of the numerical engine's table of methods, and the steps that several of them share.
// Each run offers what it finds to the search, and states its equations where it is defined.
namespace riposte::numerical {

class TieGame;
struct Footing;
using SharedModel = std::shared_ptr<const Model>;

/// Whether a start is a seed, or is near the equilibrium that is wanted.
enum class Origin { Far, Near };

/// For a game that is in the paper's class but for its priors: the exact engine on ever finer bins.
/// That reaches what only its methods can, such as bargaining and games with several kinds of tie.
void searchOnBins(detail::Search& search, const SharedModel& model, const Strategies& seeds,
                  std::vector<Strategies> starts);
/// For expected payoffs that are smooth near the best actions, as in an oligopoly or a lottery.
void searchSmooth(detail::Search& search, const SharedModel& model, Strategies from, Origin origin);

/// For payoffs that jump where players meet: the first for one seat, the second for several that
/// all climb from one place, and the third for any.
void searchByMarching(detail::Search& search, TieGame& game);
void searchAlongCurve(detail::Search& search, TieGame& game, const Footing& footing);
void searchOnAxis(detail::Search& search, TieGame& game);

/// For listed actions: the first among monotone strategies, and the second among all.
void searchMonotone(detail::Search& search, const SharedModel& model, std::size_t seats);
void searchTypeByType(detail::Search& search, const SharedModel& model, std::size_t seats);
/// Strategies of flat pieces near an equilibrium, moved onto it to rounding, and certified.
Profile withCutoffsSettled(const detail::Search& search, const SharedModel& model,
                           Strategies strategies);

/// Each seat's best response. A seat keeps its strategy if that is unbounded, or with
/// `keepMixtures` if its types are listed.
Strategies responsesTo(const detail::Search& search, Strategies strategies,
                       bool keepMixtures = false);

/// For Refinable::certify. Where the strategies miss the target, it tries giving their best actions
/// to the types in tails too thin for a mesh to place. They are too rare to matter to anyone else,
/// but they count in ε. Keeps a reference to the search.
std::function<Profile(Strategies, detail::Level)> mendingTails(const detail::Search& search,
                                                               SharedModel model);

} // namespace riposte::numerical
