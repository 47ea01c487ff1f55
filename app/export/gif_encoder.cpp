#include "export/gif_encoder.h"

#include "export/export.h"

#include <gif_lib.h>

#include <array>

namespace riposte::app {
namespace {

constexpr int gifColours = 256;

struct IndexedFrame {
    std::array<GifColorType, gifColours> colours{};
    std::vector<GifByteType> pixels;
};

int appendGifBytes(GifFileType* file, const GifByteType* bytes, int count) {
    static_cast<QByteArray*>(file->UserData)->append(reinterpret_cast<const char*>(bytes), count);
    return count;
}

const QRgb* rowOfImage(const QImage& image, int row) {
    return reinterpret_cast<const QRgb*>(image.constScanLine(row));
}

/// The part of `frame` that differs from the frame before: at least one pixel.
QRect changedPart(const QImage& frame, const QImage& previous) {
    if (previous.isNull())
        return frame.rect();
    QRect part;
    for (int row = 0; row < frame.height(); ++row) {
        const QRgb* now = rowOfImage(frame, row);
        const QRgb* before = rowOfImage(previous, row);
        const auto left =
            static_cast<int>(std::mismatch(now, now + frame.width(), before).first - now);
        int right = frame.width();
        while (right > left && now[right - 1] == before[right - 1])
            --right;
        part |= right > left ? QRect(left, row, right - left, 1) : QRect();
    }
    return part.isEmpty() ? QRect(0, 0, 1, 1) : part;
}

/// giflib's median cut sees five bits of each channel, which would turn white to grey. So it gets
/// the ink alone, white has an entry of its own, and every other is the mean of its pixels.
IndexedFrame quantized(const QImage& frame, const QRect& part) {
    constexpr QRgb white = 0xffffffff;
    constexpr GifByteType whiteIndex = gifColours - 1;
    IndexedFrame result;
    result.pixels.assign(static_cast<std::size_t>(part.width()) * part.height(), whiteIndex);
    std::array<std::vector<GifByteType>, 3> ink;
    std::vector<std::size_t> places;
    for (int row = 0; row < part.height(); ++row) {
        const QRgb* pixels = rowOfImage(frame, part.top() + row) + part.left();
        for (int column = 0; column < part.width(); ++column)
            if (const QRgb pixel = pixels[column]; pixel != white) {
                ink[0].push_back(static_cast<GifByteType>(qRed(pixel)));
                ink[1].push_back(static_cast<GifByteType>(qGreen(pixel)));
                ink[2].push_back(static_cast<GifByteType>(qBlue(pixel)));
                places.push_back(static_cast<std::size_t>(row) * part.width() + column);
            }
    }
    std::vector<GifByteType> indices(places.size());
    int count = whiteIndex;
    if (!places.empty() && GifQuantizeBuffer(static_cast<unsigned>(places.size()), 1, &count,
                                             ink[0].data(), ink[1].data(), ink[2].data(),
                                             indices.data(), result.colours.data()) != GIF_OK)
        throw ExportError(GifErrorString(E_GIF_ERR_NOT_ENOUGH_MEM));
    std::array<std::array<std::uint64_t, 4>, gifColours> sums{};
    for (std::size_t i = 0; i < places.size(); ++i) {
        result.pixels[places[i]] = indices[i];
        for (std::size_t channel = 0; channel < 3; ++channel)
            sums[indices[i]][channel] += ink[channel][i];
        ++sums[indices[i]][3];
    }
    for (std::size_t index = 0; index < sums.size(); ++index) {
        const auto mean = [&sum = sums[index]](std::size_t channel) {
            return static_cast<GifByteType>(sum[3] == 0 ? 255 : sum[channel] / sum[3]);
        };
        result.colours[index] = {mean(0), mean(1), mean(2)};
    }
    return result;
}

} // namespace

GifEncoder::GifEncoder() {
    int error = 0;
    file_ = EGifOpen(&bytes_, appendGifBytes, &error);
    if (!file_)
        throw ExportError(GifErrorString(E_GIF_ERR_NOT_ENOUGH_MEM));
    EGifSetGifVersion(file_, true);
}

GifEncoder::~GifEncoder() {
    if (file_)
        EGifCloseFile(file_, nullptr);
}

void GifEncoder::check(int status) const {
    if (status == GIF_OK)
        return;
    const char* cause = GifErrorString(file_->Error);
    throw ExportError(cause ? cause : "the GIF could not be encoded");
}

void GifEncoder::begin(QSize size) {
    check(EGifPutScreenDesc(file_, size.width(), size.height(), 8, 0, nullptr));
    const std::array<GifByteType, 3> forEver{1, 0, 0};
    check(EGifPutExtensionLeader(file_, APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(file_, 11, "NETSCAPE2.0"));
    check(EGifPutExtensionBlock(file_, forEver.size(), forEver.data()));
    check(EGifPutExtensionTrailer(file_));
}

void GifEncoder::add(const QImage& frame, int milliseconds) {
    if (previous_.isNull())
        begin(frame.size());
    const QRect part = changedPart(frame, previous_);
    IndexedFrame indexed = quantized(frame, part);
    previous_ = frame;

    // Viewers slow any delay under two hundredths of a second down to ten.
    const GraphicsControlBlock control{
        DISPOSE_DO_NOT, false, std::clamp(milliseconds / 10, 2, 65'535), NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(file_, GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    const ColorMapObject colours{gifColours, 8, false, indexed.colours.data()};
    check(EGifPutImageDesc(file_, part.left(), part.top(), part.width(), part.height(), false,
                           &colours));
    check(EGifPutLine(file_, indexed.pixels.data(), static_cast<int>(indexed.pixels.size())));
}

QByteArray GifEncoder::finish() {
    EGifCloseFile(std::exchange(file_, nullptr), nullptr);
    return bytes_;
}

} // namespace riposte::app
