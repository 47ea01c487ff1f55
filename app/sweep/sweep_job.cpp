#include "sweep/sweep_job.h"

#include <riposte/io/tidy_sweep.h>

namespace riposte::app {

SweepJob::SweepJob() {
    constexpr int batchMilliseconds = 50;
    batch_.setSingleShot(true);
    batch_.setInterval(batchMilliseconds);
    connect(&batch_, &QTimer::timeout, this, &SweepJob::advanced);
    connect(&runner_, &JobRunner::failed, this, &SweepJob::failed);
    connect(&runner_, &JobRunner::busyChanged, this, [this](bool busy) {
        batch_.stop();
        if (busy)
            return;
        emit advanced();
        emit finished();
    });
}

void SweepJob::start(SweepResults asked) {
    results_ = asked;
    runner_.start([this, asked = std::move(asked)](const Job& job) { work(job, asked); });
    emit advanced();
}

void SweepJob::forget() {
    results_ = {};
    runner_.abandon();
    emit advanced();
}

// On the job's thread: only what it posts touches the members.
void SweepJob::work(const Job& job, SweepResults asked) {
    const std::string& name = asked.parameter.name;
    const PreparedSource source = preparedSource(*asked.spec, name);
    const auto described = [&](double value) {
        PreparedPoint point = source(value);
        job.post([this, value, engine = point.engine] { results_.describe(value, engine); });
        return point;
    };
    const auto onRow = [&](std::size_t index, const SweepRow& row) {
        job.post([this, index, row] {
            results_.rows[index] = row;
            if (!batch_.isActive())
                batch_.start();
        });
    };
    std::vector<double> values;
    values.reserve(asked.rows.size());
    for (const SweepRow& row : asked.rows)
        values.push_back(row.value);
    asked.rows = sweep(PreparedSource(described), values, {}, onRow, job.stop());
    Recognition formulas = sweepFormulas(source, name, asked.rows, job.stop());
    tidySweep(source, name, asked.rows, formulas, job.stop());
    job.post([this, formulas, rows = std::move(asked.rows)] {
        results_.formulas = formulas;
        results_.rows = rows;
    });
}

} // namespace riposte::app
