#include "bench/ratios.h"

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdio>
#include <map>

namespace riposte::bench {
namespace {

std::vector<Ratio>& ratios() {
    static std::vector<Ratio> all;
    return all;
}

class RatioReporter : public benchmark::ConsoleReporter {
public:
    RatioReporter() : ConsoleReporter(OO_None) {}

    void ReportRuns(const std::vector<Run>& runs) override {
        ConsoleReporter::ReportRuns(runs);
        for (const Run& run : runs) {
            failed_ = failed_ || run.error_occurred;
            if (run.run_type != Run::RT_Iteration || run.error_occurred)
                continue;
            const std::string& arguments = run.run_name.args;
            const std::string name =
                run.run_name.function_name + (arguments.empty() ? "" : "/" + arguments);
            const bool real = run.run_name.time_type.find("real_time") != std::string::npos;
            keepLeast(name, "",
                      (real ? run.real_accumulated_time : run.cpu_accumulated_time) /
                          static_cast<double>(run.iterations));
            for (const auto& [counter, value] : run.counters)
                keepLeast(name, counter, value);
        }
    }

    /// Returns whether every benchmark ran and every target was met.
    [[nodiscard]] bool printRatios() const {
        bool met = !failed_;
        std::printf("\n%-66s %10s  %s\n", "Ratio", "Measured", "Target");
        for (const Ratio& ratio : ratios()) {
            const auto top = figures_.find({ratio.numerator, ratio.counter});
            const auto bottom = figures_.find({ratio.denominator, ratio.counter});
            if (top == figures_.end() || (bottom == figures_.end() && !ratio.denominator.empty()))
                continue;
            const double value = top->second / (ratio.denominator.empty() ? 1 : bottom->second);
            std::printf("%-66s %10.4g", ratio.title.c_str(), value);
            if (std::isfinite(ratio.target.lo))
                std::printf("  >= %g", ratio.target.lo);
            if (std::isfinite(ratio.target.hi))
                std::printf("  <= %g", ratio.target.hi);
            std::puts(ratio.target.contains(value) ? "" : "  MISSED");
            met = met && ratio.target.contains(value);
        }
        return met;
    }

private:
    void keepLeast(const std::string& name, const std::string& counter, double value) {
        double& least = figures_.try_emplace({name, counter}, value).first->second;
        least = std::min(least, value);
    }

    std::map<std::pair<std::string, std::string>, double> figures_;
    bool failed_ = false;
};

} // namespace

bool addRatio(Ratio ratio) {
    ratios().push_back(std::move(ratio));
    return true;
}

} // namespace riposte::bench

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv))
        return 2;
    riposte::bench::registerWiderBenchmarks();
    riposte::bench::RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    benchmark::Shutdown();
    return reporter.printRatios() ? 0 : 1;
}
