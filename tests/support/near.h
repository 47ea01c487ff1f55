#pragma once

#include <QTest>

#include <cmath>

/// Like QCOMPARE, with an absolute tolerance.
#define RIPOSTE_NEAR(actual, expected, tolerance)                                                  \
    do {                                                                                           \
        const double nearActual = (actual);                                                        \
        const double nearExpected = (expected);                                                    \
        QVERIFY2(std::abs(nearActual - nearExpected) <= (tolerance),                               \
                 qPrintable(QString::asprintf("%s is %.17g, not %.17g", #actual, nearActual,       \
                                              nearExpected)));                                     \
    } while (false)
