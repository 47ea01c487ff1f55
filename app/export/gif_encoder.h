#pragma once

#include <QImage>

struct GifFileType;

namespace riposte::app {

/// Builds a looping GIF in memory. Everything throws ExportError.
class GifEncoder {
public:
    GifEncoder();
    ~GifEncoder();
    GifEncoder(const GifEncoder&) = delete;
    GifEncoder& operator=(const GifEncoder&) = delete;

    /// All frames must be Format_RGB32, and of one size.
    void add(const QImage& frame, int milliseconds);
    QByteArray finish();

private:
    void check(int status) const;
    void begin(QSize size);

    QByteArray bytes_;
    GifFileType* file_ = nullptr;
    QImage previous_;
};

} // namespace riposte::app
