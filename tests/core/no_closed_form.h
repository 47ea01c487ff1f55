#pragma once

#include "core/curved_equilibria.h"
#include "core/known_revenue.h"

#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>

namespace riposte::test {

/// Draws games whose equilibria no short formula gives, though all their numbers are round. Bids
/// have error functions or incomplete gamma functions in them, or solve integral equations, or are
/// known only by their inverses. Every sixth game is an auction whose numbers are not round.
class NoClosedFormFamily {
public:
    struct Member {
        PreparedGame game;
        std::string summary;
    };

    explicit NoClosedFormFamily(std::uint32_t seed) : random_(seed), auctions_(seed) {}

    Member next() {
        const std::string firstPrice =
            "cases = [{ when = 'rank = 1', payoff = 't - a' }, { payoff = '0' }]";
        const std::string allPay =
            "cases = [{ when = 'rank = 1', payoff = 't - a' }, { payoff = '-a' }]";
        const std::string first = tenths(1, 9), second = tenths(2, 9);
        switch (drawn_++ % 6) {
        case 0:
            return oneRole("normal = [" + first + ", " + second + "], range = [0, 1]", firstPrice);
        case 1:
            return oneRole("lognormal = [" + first + ", " + second + "], range = [0, 3]", allPay);
        case 2:
            return oneRole("weibull = [" + tenths(11, 29) + ", " + second + "], range = [0, 1]",
                           firstPrice);
        case 3:
            return oneRole("uniform = [1, " + tenths(12, 30) + "]",
                           "payoff = \"t*a/(a + sum(a')) - a\"");
        case 4: {
            // The bids are lines if the highest values differ by a third as much as the lowest.
            const int low = between(1, 9), high = low + between(5, 15);
            const int other = 3 * (high - 10) == low ? high + 1 : high;
            return of(unequalFirstPrice({0, 1}, {low / 10.0, other / 10.0}));
        }
        default:
            for (;;)
                if (KnownRevenue known = nextAuction(auctions_);
                    auctions_.rules().second < 1 && known.game.players[0].prior.bins() > 1)
                    return of(known);
        }
    }

private:
    int between(unsigned lo, unsigned hi) {
        return static_cast<int>(lo + random_() % (hi - lo + 1));
    }
    std::string tenths(unsigned lo, unsigned hi) {
        return "'" + std::to_string(between(lo, hi)) + "/10'";
    }

    static Member of(const KnownRevenue& known) {
        return {{known.engine(), truthful(known.game)}, known.summary};
    }

    Member oneRole(const std::string& prior, const std::string& payoff) {
        const std::string text =
            "[[player]]\nname = 'Player'\nactions = [0, inf]\nseed = 't/4'\ncount = " +
            std::to_string(between(2, 5)) + "\ntypes = { " + prior + " }\n" + payoff + "\n";
        return {prepare(parseGame(text)), text};
    }

    std::mt19937 random_;
    AuctionFamily auctions_;
    int drawn_ = 0;
};

} // namespace riposte::test
