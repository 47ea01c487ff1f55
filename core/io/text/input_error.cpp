#include <riposte/io/input_error.h>

namespace riposte {
namespace {

std::string placeOf(const std::string& file, std::size_t line) {
    if (file.empty())
        return {};
    return file + (line == 0 ? "" : ":" + std::to_string(line)) + ": ";
}

} // namespace

InputError::InputError(const std::string& cause, const std::string& file, std::size_t line,
                       Field field)
    : std::runtime_error(placeOf(file, line) + cause), causeStart_(placeOf(file, line).size()),
      line_(line), field_(field) {}

} // namespace riposte
