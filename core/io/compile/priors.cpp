#include "io/compile/site.h"
#include "io/text/text.h"

#include <riposte/analysis/distribution.h>
#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte {
namespace io {
namespace {

struct FamilyEntry {
    std::string_view name;
    Family family;
    std::array<std::string_view, 2> arguments;
};

constexpr std::array<FamilyEntry, 4> families{{{"beta", Family::Beta, {"p", "q"}},
                                               {"normal", Family::Normal, {"mean", "sd"}},
                                               {"lognormal", Family::Lognormal, {"mu", "sigma"}},
                                               {"exponential", Family::Exponential, {"rate"}}}};

const FamilyEntry* findFamily(std::string_view name) {
    for (const FamilyEntry& entry : families)
        if (entry.name == name)
            return &entry;
    return nullptr;
}

void checkRising(const Site& site, double lo, double hi, Key key, std::size_t row) {
    if (!(lo < hi))
        site.fail(key, row,
                  "out of order: " + readableNumber(hi) + " is not above " + readableNumber(lo));
    if (hi - lo < 1 / limits::magnitude)
        site.fail(key, row,
                  "the width is below the limit of " + exactNumber(1 / limits::magnitude));
}

Interval typeRange(const Site& site, const std::string& lo, const std::string& hi) {
    const Interval types{site.number(lo, Key::TypesLo), site.number(hi, Key::TypesHi)};
    checkRising(site, types.lo, types.hi, Key::TypesHi, 0);
    return types;
}

Prior priorOf(const Site& site, const UniformSpec& typed) {
    const Interval types = typeRange(site, typed.lo, typed.hi);
    return Prior::uniform(types.lo, types.hi);
}

Prior priorOf(const Site& site, const BinsSpec& typed) {
    if (typed.weights.size() > limits::bins)
        site.fail(Key::Types, 0, "the prior is past the limit of " + counted(limits::bins, "bin"));
    std::vector<double> edges(typed.edges.size());
    std::vector<double> weights(typed.weights.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
        edges[i] = site.number(typed.edges[i], Key::Edge, i);
        if (i > 0)
            checkRising(site, edges[i - 1], edges[i], Key::Edge, i);
    }
    for (std::size_t i = 0; i < weights.size(); ++i) {
        weights[i] = site.number(typed.weights[i], Key::Weight, i);
        if (weights[i] < 0)
            site.fail(Key::Weight, i, "a weight cannot be negative");
    }
    try {
        return {std::move(edges), std::move(weights)};
    } catch (const std::invalid_argument& error) {
        site.fail(Key::Types, 0, error.what());
    }
}

Prior priorOf(const Site& site, const DistributionSpec& typed) {
    const FamilyEntry* entry = findFamily(typed.family);
    if (entry == nullptr || typed.arguments.size() != argumentNames(typed.family).size())
        site.fail(Key::Types, 0, "there is no such distribution with these arguments");
    Distribution distribution{entry->family, site.number(typed.arguments[0], Key::Argument)};
    if (typed.arguments.size() > 1)
        distribution.second = site.number(typed.arguments[1], Key::Argument, 1);
    if (!trimmed(typed.lo).empty() || !trimmed(typed.hi).empty())
        distribution.range = typeRange(site, typed.lo, typed.hi);
    else if (entry->family != Family::Beta)
        site.fail(Key::TypesLo, 0, typed.family + " needs a range = [lo, hi] to be truncated to");
    const double bins =
        trimmed(typed.bins).empty() ? defaultBins : site.number(typed.bins, Key::Bins);
    if (bins > limits::bins)
        site.fail(Key::Bins, 0, "the prior is past the limit of " + counted(limits::bins, "bin"));
    if (bins < 1 || bins != std::floor(bins))
        site.fail(Key::Bins, 0, "this must be a whole number, 1 or more");
    try {
        BinnedPrior result = binned(distribution, static_cast<std::size_t>(bins));
        site.note(Key::Types,
                  typed.family + " prior is held in " + counted(result.prior.bins(), "bin") +
                      ", with a binning error of " + readableEpsilon(result.error) +
                      " in its distribution function. ε is that of the binned game.",
                  true);
        return std::move(result.prior);
    } catch (const std::invalid_argument& error) {
        site.fail(Key::Types, 0, error.what());
    }
}

} // namespace

Prior compilePrior(const Site& site, const PriorSpec& typed) {
    return std::visit([&site](const auto& form) { return priorOf(site, form); }, typed);
}

} // namespace io

std::vector<std::string> familyNames() {
    std::vector<std::string> names;
    names.reserve(io::families.size());
    for (const io::FamilyEntry& entry : io::families)
        names.emplace_back(entry.name);
    return names;
}

std::vector<std::string> argumentNames(const std::string& family) {
    std::vector<std::string> names;
    if (const io::FamilyEntry* entry = io::findFamily(family))
        for (const std::string_view name : entry->arguments)
            if (!name.empty())
                names.emplace_back(name);
    return names;
}

} // namespace riposte
