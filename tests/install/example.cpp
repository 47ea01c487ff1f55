#include <iostream>
#include <riposte/io/compile.h>
#include <riposte/io/gallery.h>
#include <riposte/io/verdict.h>

int main() {
    const riposte::CompiledGame auction = riposte::compile(riposte::openGame("first-price"));
    const riposte::Iteration run = riposte::iterate(auction.game, auction.seeds);
    std::cout << riposte::verdictOf(auction.game, run).headline << '\n';
}
