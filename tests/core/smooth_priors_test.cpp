#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include "io/compile/compile_model.h"

#include <numbers>

using namespace riposte;

/// Every expected value is a closed form of the distribution function.
class SmoothPriorsTest : public QObject {
    Q_OBJECT

    using Chance = double (*)(double);

    struct Known {
        const char* types;
        const char* top;
        Chance below;
        /// Null where 1 − below is accurate enough.
        Chance above = nullptr;
    };

    static numerical::Model modelWith(const std::string& types, const std::string& top) {
        return io::compileModel(
            described(parseGame(top + "\n[[player]]\npayoff = 0\ntypes = " + types)));
    }

    static double normalBelow(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

    static const std::vector<Known>& knownPriors() {
        using std::exp, std::expm1, std::log, std::pow, std::sqrt;
        static const std::vector<Known> all{
            {"{ normal = [1, 2] }", "", [](double x) { return normalBelow((x - 1) / 2); },
             [](double x) { return normalBelow((1 - x) / 2); }},
            {"{ normal = [0, 1], range = [20, inf] }", "",
             [](double x) { return 1 - normalBelow(-x) / normalBelow(-20); },
             [](double x) { return normalBelow(-x) / normalBelow(-20); }},
            {"{ lognormal = [13, 2] }", "", [](double x) { return normalBelow((log(x) - 13) / 2); },
             [](double x) { return normalBelow((13 - log(x)) / 2); }},
            {"{ exponential = [2], range = [0, 1000] }", "",
             [](double x) { return -expm1(-2 * x); }, [](double x) { return exp(-2 * x); }},
            {"{ beta = [2, 2] }", "", [](double x) { return x * x * (3 - 2 * x); },
             [](double x) { return (1 - x) * (1 - x) * (1 + 2 * x); }},
            {"{ beta = [0.5, 0.5], range = [0, 4] }", "",
             [](double x) { return std::asin(sqrt(x / 4)) * 2 / std::numbers::pi; },
             [](double x) { return std::asin(sqrt(1 - x / 4)) * 2 / std::numbers::pi; }},
            {"{ gamma = [0.5, 3] }", "", [](double x) { return std::erf(sqrt(x / 3)); },
             [](double x) { return std::erfc(sqrt(x / 3)); }},
            {"{ weibull = [3, 2] }", "", [](double x) { return -expm1(-pow(x / 2, 3)); },
             [](double x) { return exp(-pow(x / 2, 3)); }},
            {"{ pareto = [2, 1.5] }", "", [](double x) { return 1 - pow(2 / x, 1.5); },
             [](double x) { return pow(2 / x, 1.5); }},
            {"{ triangular = [0, 1, 4] }", "",
             [](double x) { return x < 1 ? x * x / 4 : 1 - (4 - x) * (4 - x) / 12; },
             [](double x) { return x < 1 ? 1 - x * x / 4 : (4 - x) * (4 - x) / 12; }},
            {"{ cdf = 't^4', range = [0, 1] }", "", [](double x) { return pow(x, 4); }},
            {"{ cdf = 'max(t/2, 2t - 1)', range = [0, 1] }", "",
             [](double x) { return std::max(x / 2, 2 * x - 1); }},
            {"{ cdf = 'exp(-exp(-t))', range = [-inf, inf] }", "",
             [](double x) { return exp(-exp(-x)); }, [](double x) { return -expm1(-exp(-x)); }},
            {"{ pdf = '7*exp(t)/(1 + exp(t))^2', range = [-inf, inf] }", "",
             [](double x) { return 1 / (1 + exp(-x)); }, [](double x) { return 1 / (1 + exp(x)); }},
            {"{ normal = ['v', 4] }", "state.v = { normal = [0, 3] }",
             [](double x) { return normalBelow(x / 5); },
             [](double x) { return normalBelow(-x / 5); }},
            {"{ uniform = [0, '2v'] }", "state.v = { uniform = [0, 1] }",
             [](double x) { return x / 2 * (1 - log(x / 2)); }},
            {"{ exponential = ['v'] }", "state.v = { gamma = [3, 1] }",
             [](double x) { return -expm1(-3 * std::log1p(x)); },
             [](double x) { return pow(1 + x, -3); }},
            {"{ cdf = 't^v', range = [0, 1] }", "state.v = { values = [1, 3] }",
             [](double x) { return (x + x * x * x) / 2; }},
            {"{ pdf = '1 + v*t', range = [0, 1] }", "state.v = { values = [0, 2] }",
             [](double x) { return (3 * x + x * x) / 4; }},
            {"{ uniform = [0, 1] }", "joint = \"1 + t*t'\"",
             [](double x) { return (4 * x + x * x) / 5; }},
            {"{ uniform = [0, 1] }", "joint = \"1 - abs(t - t')\"",
             [](double x) { return (3 * x + 3 * x * x - 2 * x * x * x) / 4; }}};
        return all;
    }

    /// `accuracy` is relative. The rounding of x is allowed for besides.
    static void compareAt(const numerical::TypeDistribution& found, double x, double chance,
                          double known, double accuracy) {
        const double rounding = 4e-16 * (std::abs(x) * found.density(x, 0));
        RIPOSTE_NEAR(chance, known, accuracy * known + rounding);
    }

private slots:
    void bothTailsKeepTheirDigits_data() {
        QTest::addColumn<int>("index");
        int index = 0;
        for (const Known& known : knownPriors())
            QTest::addRow("%s %s", known.types, known.top) << index++;
    }

    void bothTailsKeepTheirDigits() {
        QFETCH(int, index);
        const Known& known = knownPriors()[static_cast<std::size_t>(index)];
        const numerical::Model model = modelWith(known.types, known.top);
        const numerical::TypeDistribution& found = *model.parts[0].marginal;
        const double accuracy = *known.top == 0 ? 2e-11 : 1e-8;
        for (const double chance : {1e-9, 1e-6, 1e-3, 0.13, 0.5, 0.8}) {
            const double low = found.quantile(chance, 0);
            const double high = found.upperQuantile(chance, 0);
            compareAt(found, low, found.cdf(low, 0), chance, 1e-12);
            compareAt(found, high, found.survival(high, 0), chance, 1e-12);
            compareAt(found, low, chance, known.below(low),
                      accuracy + (low > 1 || *known.top != 0 ? 1e-14 / chance : 0));
            if (known.above != nullptr)
                compareAt(found, high, chance, known.above(high), accuracy);
            else
                RIPOSTE_NEAR(1 - chance, known.below(high), accuracy);
        }
        const double x = found.quantile(0.3, 0);
        const double step = 1e-5 * (found.quantile(0.4, 0) - x);
        RIPOSTE_NEAR(found.density(x, 0) * 2 * step /
                         (known.below(x + step) - known.below(x - step)),
                     1, 1e-6);
        const Prior& histogram = model.roles[0].prior;
        RIPOSTE_NEAR(histogram.cdf(x), 0.3, 1e-3);
        QVERIFY(found.cdf(histogram.types().lo, 0) < 1.001e-9);
        QVERIFY(found.survival(histogram.types().hi, 0) < 1.001e-9);
    }

    /// Where an argument is the state, each family has formulas of its own, and no table.
    void familiesGivenTheStateAgreeWithTheirTables() {
        for (const std::string types :
             {"{ beta = ['v', 3], range = [1, 3] }", "{ normal = [1, 'v'], range = [4, 9] }",
              "{ lognormal = [0, 'v'] }", "{ exponential = ['v'], range = [1, 2] }",
              "{ gamma = ['v', 2] }", "{ weibull = ['v', 2] }", "{ pareto = ['v', 3] }",
              "{ triangular = [0, 'v', 4] }", "{ edges = [0, 'v', 4], weights = ['v', 1] }",
              "{ pdf = 'abs(t - v)', range = [0, 4] }"}) {
            const auto given = modelWith(types, "state.v = { values = [1.5, 2] }").parts[0].types;
            const auto table = modelWith(types, "parameters.v = 1.5").parts[0].types;
            for (const double chance : {1e-4, 0.3, 0.9}) {
                const double x = table->quantile(chance, 0);
                RIPOSTE_NEAR(given->cdf(x, 1.5), chance, 1e-10 * chance);
                RIPOSTE_NEAR(given->survival(x, 1.5), 1 - chance, 1e-10);
                RIPOSTE_NEAR(given->density(x, 1.5) / table->density(x, 0), 1, 1e-9);
                RIPOSTE_NEAR(given->quantile(chance, 1.5), x, 1e-9 * x);
                RIPOSTE_NEAR(given->upperQuantile(1 - chance, 1.5), x, 1e-9 * x);
            }
        }
    }

    void aCdfAboveZeroPutsAnAtomAtTheLowEnd() {
        const auto types = modelWith("{ cdf = '0.3 + 0.7t', range = [0, 1] }", "").parts[0].types;
        QCOMPARE(types->cdf(0, 0), 0.3);
        QCOMPARE(types->quantile(0.2, 0), 0.0);
        QCOMPARE(types->quantile(0.65, 0), 0.5);
        QCOMPARE(types->density(0.5, 0), 0.7);
    }

    void peaksFarApartAreBothFound() {
        const auto types =
            modelWith("{ pdf = 'exp(-(t - 10)^2) + 3exp(-(t - 100)^2)', range = [-inf, inf] }", "")
                .parts[0]
                .types;
        RIPOSTE_NEAR(types->cdf(50, 0), 0.25, 1e-11);
    }

    void aNarrowPeakKeepsItsTails() {
        const auto types = modelWith("{ normal = [184125, 0.001] }", "").parts[0].types;
        RIPOSTE_NEAR(types->cdf(184124.995, 0) / normalBelow(-5), 1, 1e-6);
    }

    void anEndThatTurnsBackIsFollowed() {
        const auto types =
            modelWith("{ uniform = ['abs(v - 0.31)', 2] }", "state.v.uniform = [0, 1]")
                .parts[0]
                .marginal;
        RIPOSTE_NEAR(types->density(0.1, 0), 2 * std::log(2 / 1.9), 1e-8);
    }

    void aGenerousRangeIsNotCovered() {
        const Prior prior =
            modelWith("{ exponential = [1], range = [0, 1000] }", "").roles[0].prior;
        RIPOSTE_NEAR(prior.types().hi, std::log(1e9), 1e-6);
    }

    void theNewFamiliesCanBeBinned() {
        const CompiledGame game = compile(
            parseGame("[[player]]\npayoff = 0\ntypes = { triangular = [0, 1, 1], bins = 2 }"));
        RIPOSTE_NEAR(game.game.players[0].prior.masses()[0], 0.25, 1e-12);
        RIPOSTE_CONTAINS(QString::fromStdString(game.notes.at(0).text), "0.0625");
    }
};

RIPOSTE_SUITE(SmoothPriorsTest)
#include "smooth_priors_test.moc"
