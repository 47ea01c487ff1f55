#include "text/text.h"

#include <riposte/io/game_file.h>
#include <riposte/model/limits.h>

#include <cerrno>
#include <cstdio>
#include <random>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace riposte {
namespace {

namespace fs = std::filesystem;

struct FileCloser {
    void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, FileCloser>;

std::error_code lastError() {
    return {errno, std::generic_category()};
}

[[noreturn]] void failOnFile(const fs::path& path, const std::string& verb, std::error_code error) {
    throw InputError("cannot " + verb + " the file: " + lowerCase(error.message()), path.string());
}

/// A full disk may show only on flushing, syncing or closing.
std::error_code writeAndClose(FileHandle file, std::string_view bytes, [[maybe_unused]] bool sync) {
    if (!file || (!bytes.empty() && std::fwrite(bytes.data(), bytes.size(), 1, file.get()) != 1) ||
        std::fflush(file.get()) != 0)
        return lastError();
#if __has_include(<unistd.h>)
    if (sync && fsync(fileno(file.get())) != 0)
        return lastError();
#endif
    return std::fclose(file.release()) == 0 ? std::error_code() : lastError();
}

FileHandle openFile(const fs::path& path, const char* mode) {
    return FileHandle(std::fopen(path.string().c_str(), mode));
}

/// Writes beside `target`, and renames over it once the bytes are on the disk.
std::error_code replaceFile(const fs::path& target, fs::file_status old, std::string_view bytes) {
    if (fs::exists(old) && !openFile(target, "ab"))
        return lastError();
    const fs::path temporary =
        target.parent_path() / (".riposte-" + std::to_string(std::random_device()()) + ".tmp");
    FileHandle file = openFile(temporary, "wbx");
    if (!file)
        return lastError();
    std::error_code ignored;
    if (fs::exists(old))
        fs::permissions(temporary, old.permissions(), ignored);
    std::error_code error = writeAndClose(std::move(file), bytes, true);
    if (!error)
        fs::rename(temporary, target, error);
    if (error)
        fs::remove(temporary, ignored);
    return error;
}

} // namespace

std::string readFile(const fs::path& path) {
    const FileHandle file = openFile(path, "rb");
    if (!file)
        failOnFile(path, "read", lastError());
    // A pipe has no size, so the limit is also checked while reading.
    std::error_code sizeless;
    const std::uintmax_t size = fs::file_size(path, sizeless);
    const auto check = [&path](std::uintmax_t count) {
        if (count > limits::fileBytes)
            throw InputError("the file is past the limit of " +
                                 std::to_string(limits::fileBytes >> 20U) + " MiB",
                             path.string(), 1);
    };
    check(sizeless ? 0 : size);
    std::string bytes;
    bytes.reserve(sizeless ? 0 : size);
    std::vector<char> block(std::size_t{1} << 16U);
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        check(bytes.size() + count);
        bytes.append(block.data(), count);
    }
    if (std::ferror(file.get()) != 0)
        failOnFile(path, "read", lastError());
    return bytes;
}

void writeFile(const fs::path& path, std::string_view bytes) {
    std::error_code error;
    const fs::file_status old = fs::status(path, error);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        // A device or a pipe cannot be replaced.
        error = writeAndClose(openFile(path, "wb"), bytes, false);
    } else {
        const fs::path target = fs::weakly_canonical(path, error);
        if (!error)
            error = replaceFile(target, old, bytes);
    }
    if (error)
        failOnFile(path, "write", error);
}

} // namespace riposte
