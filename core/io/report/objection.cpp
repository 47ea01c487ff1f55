#include <riposte/io/format.h>
#include <riposte/io/verdict.h>

#include "text/text.h"

namespace riposte {

std::string objectionText(const Engine& engine, const Objection& objection, std::size_t seats) {
    constexpr int digits = 4;
    const std::string start = "Played out on random draws, ";
    const std::string numbers = " comes to about " + decimalNumber(objection.found, digits) +
                                ", where integration gave " +
                                decimalNumber(objection.claimed, digits) + ".";
    if (objection.kind == Objection::Kind::Measure)
        return start + "the measure " + inQuotes(engine.measureNames().at(objection.index)) +
               numbers;
    const std::string name = seatName(engine, objection.index, seats);
    if (objection.kind == Objection::Kind::Payoff)
        return start + "the payoff of " + name + numbers;
    const Role& role = engine.role(objection.index);
    const std::string who =
        name +
        (role.listedTypes.size() == 1 ? "" : " at t = " + typeText(role, objection.type, digits));
    const std::string action = actionText(role, objection.action, digits);
    if (objection.kind == Objection::Kind::Closed)
        return start + who + " takes the action " + action + ", whose payoff is not a real number.";
    return start + who + " gains about " + decimalNumber(objection.found, digits) +
           " by taking the action " + action + ".";
}

} // namespace riposte
