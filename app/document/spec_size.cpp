#include "document/spec_size.h"

namespace riposte::app {

namespace {

/// Adds up what parts of a spec hold outside themselves. Entries that stand alone and are seldom
/// long, such as the ends of a range, are left out.
struct HeapCounter {
    std::size_t bytes = 0;

    template <class... Parts>
    void add(const Parts&... parts) {
        (count(parts), ...);
    }

    void count(const std::string& text) {
        bytes += text.size() > std::string().capacity() ? text.size() : 0;
    }
    template <class Item>
    void count(const std::vector<Item>& list) {
        bytes += list.size() * sizeof(Item);
        for (const Item& item : list)
            count(item);
    }
    template <class... Forms>
    void count(const std::variant<Forms...>& part) {
        std::visit([this](const auto& form) { this->count(form); }, part);
    }
    template <class Part>
    void count(const std::optional<Part>& part) {
        if (part)
            count(*part);
    }
    void count(const RegionSpec& part) { add(part[0], part[1], part[2], part[3], part[4]); }
    void count(const ParameterSpec& part) { add(part.name, part.value, part.min, part.max); }
    void count(const UniformSpec& part) { add(part.lo, part.hi); }
    void count(const BinsSpec& part) { add(part.edges, part.weights); }
    void count(const DistributionSpec& part) { add(part.arguments); }
    void count(const KnownTypeSpec& part) { add(part.value); }
    void count(const ListedSpec& part) { add(part.values, part.names, part.weights); }
    void count(const CurveSpec& part) { add(part.formula); }
    void count(const TableSpec& part) { add(part.beta, part.regions); }
    void count(const CaseSpec& part) { add(part.when, part.value); }
    void count(const MatrixSpec& part) { add(part.rows); }
    void count(const SeedPieceSpec& part) { add(part.upto, part.action); }
    void count(const SeedPointSpec& part) { add(part.type, part.action); }
    void count(const EachSpec& part) { add(part.types); }
    void count(const MeasureSpec& part) { add(part.name, part.cases); }
    void count(const StateSpec& part) { add(part.prior); }
    void count(const PlayerDescription& part) {
        add(part.types, part.listedActions, part.payoff, part.seed);
    }
};

} // namespace

std::size_t bytesOf(const Description& spec) {
    HeapCounter counter{sizeof(Description)};
    counter.add(spec.title, spec.description, spec.parameters, spec.players, spec.measures,
                spec.state, spec.joint, spec.reference.answer, spec.reference.equilibrium);
    return counter.bytes;
}

} // namespace riposte::app
