#pragma once

#include <riposte/model/interval.h>

#include <string>

namespace riposte::bench {

/// A line of the table that is printed after the run, if the benchmarks that it names were run.
struct Ratio {
    std::string title;
    std::string numerator;
    /// If empty, the numerator's figure stands alone.
    std::string denominator;
    /// The whole line for a figure that is only reported.
    Interval target;
    /// The counter to compare. By default it is the time: the least over the repetitions, of the
    /// processor unless the benchmark uses real time.
    std::string counter;
};

bool addRatio(Ratio ratio);

/// These read the gallery, which cannot be done while static objects are being made.
void registerWiderBenchmarks();

} // namespace riposte::bench
