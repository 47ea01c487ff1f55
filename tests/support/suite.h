#pragma once

#include <QObject>

#include <memory>

namespace riposte::test {

using SuiteFactory = std::unique_ptr<QObject> (*)();

/// Registers a suite under its file's name: `iteration_test.cpp` runs as `PROGRAM iteration`.
/// Further arguments go to Qt Test.
bool registerSuite(const char* file, SuiteFactory factory);

} // namespace riposte::test

#define RIPOSTE_SUITE(Class)                                                                       \
    static const bool registered##Class = riposte::test::registerSuite(                            \
        __FILE__, []() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); });
