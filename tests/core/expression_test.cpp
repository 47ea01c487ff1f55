#include "support/near.h"
#include "support/suite.h"

#include "io/formula/to_expression.h"

#include <random>

using namespace riposte;

/// Expected values come from the formula reader's own arithmetic, and from finite differences.
class ExpressionTest : public QObject {
    Q_OBJECT

    static numerical::Expression compiled(const std::string& text) {
        const io::Scope scope;
        return io::expressionOf(io::parseFormula(text),
                                {scope, {{"t", numerical::Type}, {"a", numerical::Action}}});
    }

    static std::string randomFormula(std::mt19937& random, int depth) {
        static const std::vector<std::string> leaves{"t", "a", "t", "a", "0", "1", "2", "0.3"};
        static const std::vector<std::string> shapes{
            "(X + Y)",      "(X - Y)",     "X*Y",        "(X/(1.1 + Y))", "(-X)",
            "abs(X)",       "sqrt(X)",     "log(1 + X)", "log(1 - X)",    "(exp(X) - 1)",
            "(1 - exp(X))", "(X)^3",       "(X)^-2",     "(X)^1.5",       "(X)^-0.5",
            "(X)^0.3",      "(1 + t)^(Y)", "max(X, Y)",  "min(X, Y)"};
        if (depth == 0)
            return leaves[random() % leaves.size()];
        std::string text;
        for (const char c : shapes[random() % shapes.size()])
            text += c == 'X' || c == 'Y' ? randomFormula(random, depth - 1) : std::string(1, c);
        return text;
    }

private slots:
    void randomFormulasAgreeWithPlainArithmetic() {
        std::mt19937 random(3);
        int compared = 0;
        for (int round = 0; round < 600; ++round) {
            const std::string text = randomFormula(random, 1 + round % 3);
            const auto plain = [&text](double action) {
                return io::evaluateNumber(text, {{"t", 0.4137}, {"a", action}});
            };
            constexpr double action = 0.7213;
            constexpr double step = 1e-6;
            try {
                const double slope = (plain(action + step) - plain(action - step)) / (2 * step);
                const double size = 1 + std::abs(plain(action));
                const numerical::Expression formula = compiled(text);
                const numerical::Values values{0.4137, action};
                QVERIFY2(std::abs(formula.at(values) - plain(action)) < 1e-12 * size, text.c_str());
                QVERIFY2(std::abs(formula.derivative(numerical::Action).at(values) - slope) <
                             1e-5 * (size + std::abs(slope)),
                         text.c_str());
                ++compared;
            } catch (const InputError&) {
                continue;
            }
        }
        QVERIFY(compared > 350);
    }

    void columnsGiveTheSameAsSingleValues() {
        std::mt19937 random(4);
        std::vector<double> actions(150);
        std::ranges::generate(actions, [&] { return double(random() % 1000) / 500 - 0.5; });
        std::string sum = "a";
        for (int i = 1; i < 200; ++i)
            sum += " + abs(a - t/" + std::to_string(i) + ")";
        for (const std::string& text :
             {std::string("a"), std::string("exp(t)"), std::string("t*a^1.5 - max(a, t)/t"), sum}) {
            const numerical::Expression formula = compiled(text);
            std::vector<double> out(actions.size());
            formula.evaluate({0.3}, {nullptr, actions.data()}, out);
            for (std::size_t i = 0; i < out.size(); ++i) {
                const double single = formula.at({0.3, actions[i]});
                QVERIFY(out[i] == single || (std::isnan(out[i]) && std::isnan(single)));
            }
        }
    }

    void smallArgumentsKeepTheirDigits() {
        QCOMPARE(compiled("1 - exp(-t)").at({1e-20}), 1e-20);
        QCOMPARE(compiled("log(1 + t)").at({1e-20}), 1e-20);
    }

    void whatIsNotRealIsNaNUntilContinued() {
        const numerical::Values over{1, 1.25};
        QVERIFY(std::isnan(compiled("max(0, sqrt(t - a))").at(over)));
        QCOMPARE(compiled("sqrt(t - a)").continued().at(over), -0.5);
        QCOMPARE(compiled("(t - a)^1.5").continued().at({1.25, 1}), 0.125);
        QCOMPARE(compiled("sqrt(t - a)").continued(0.25).derivative(numerical::Type).at({1, 1}),
                 2.0);
        for (const char* text : {"log(t - a)", "-(t - a)^-0.5"})
            QVERIFY(compiled(text).continued().at(over) < -1e8);
    }

    void kinksAndDegrees() {
        const std::vector<numerical::Expression> kinks =
            compiled("abs(a - 1) + (t - a)^0.3 + a^3 + max(a, 2)").kinks();
        std::vector<double> values;
        values.reserve(kinks.size());
        for (const numerical::Expression& kink : kinks)
            values.push_back(kink.at({7, 0}));
        std::ranges::sort(values);
        QCOMPARE(values, (std::vector<double>{-2, -1, 7}));
        QVERIFY(compiled("exp(t)*a/t - 1").affineIn({numerical::Action}));
        QVERIFY(!compiled("t*a").affineIn({numerical::Type, numerical::Action}));
        QVERIFY(!compiled("abs(a)").affineIn({numerical::Action}));
        QVERIFY(!compiled("exp(t) - 2a").derivative(numerical::Action).uses(numerical::Type));
    }
};

RIPOSTE_SUITE(ExpressionTest)
#include "expression_test.moc"
