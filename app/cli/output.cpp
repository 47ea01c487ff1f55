#include "output.h"

#include "terminal.h"

#include <riposte/io/game_file.h>

#include <iostream>

namespace riposte::cli {

ExitStatus deliver(const Request& request, std::string_view text, const std::string& summary,
                   const std::function<void(Json&)>& members) {
    const bool toFile = !request.output.empty();
    if (toFile)
        writeFile(request.output, text);
    if (request.json)
        Json::print([&](Json& json) {
            json[toFile ? "output" : "text"].text(toFile ? request.output : text);
            json["summary"].text(summary);
            if (members)
                members(json);
        });
    else if (toFile)
        print("Wrote " + request.output + ": " + summary);
    else
        std::cout << text;
    return Finished;
}

void refuseToOverwrite(const Request& request, const std::string& input, const std::string& what) {
    std::error_code absent;
    if (std::filesystem::is_regular_file(input, absent) &&
        std::filesystem::equivalent(input, request.output, absent))
        throw InputError("it would replace " + what + "; choose another name",
                         "--output " + request.output);
}

} // namespace riposte::cli
