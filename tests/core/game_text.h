#pragma once

#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>

#include <QTest>

namespace riposte::test {

inline std::string fixturePath(const std::string& name) {
    return RIPOSTE_SOURCE_DIR "/tests/core/fixtures/" + name;
}

/// The message of the InputError that `work` throws.
template <class Work>
QString refusalOf(const Work& work) {
    try {
        work();
    } catch (const InputError& error) {
        return QString::fromUtf8(error.what());
    }
    return "it was accepted";
}

inline std::string repeated(const std::string& text, std::size_t count) {
    std::string all;
    for (std::size_t i = 0; i < count; ++i)
        all += text;
    return all;
}

} // namespace riposte::test

#define RIPOSTE_CONTAINS(text, part)                                                               \
    do {                                                                                           \
        const QString& wholeText = (text);                                                         \
        QVERIFY2(wholeText.contains(part), qPrintable(wholeText.left(2000)));                      \
    } while (false)
