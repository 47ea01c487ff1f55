"""Holds riposte-cli to the commands, flags and JSON fields of a release.

    release_commands.py check PROGRAM FIXTURE     fails if anything in the fixture is gone
    release_commands.py record PROGRAM FIXTURE    writes the fixture, from that release's program

Numbers are not recorded, since a corrected result is no break.
"""

import json
import pathlib
import re
import subprocess
import sys
import tempfile

PLAYER = "[[player]]\ntypes = { uniform = [0, 1] }\n"
FILES = {
    "atom.toml": PLAYER + "seed = 0.5\n"
    "cases = [{ when = \"a > a'\", payoff = 't - a' }, { payoff = 0 }]\n",
    "runaway.toml": PLAYER + "cases = [{ payoff = 'a' }]\n",
    "width.toml": "[parameters]\nw = 1\n[[player]]\ntypes = { uniform = [0, 'w'] }\n"
    "seed = 't^2'\ncases = [{ payoff = '-(a - t)^2' }]\n",
    "bids.csv": "lot;value\n1;0,2\n2;0,5\n3;0,6\n4;0,9\n",
}
COMMANDS = "respond verify iterate simulate solve sweep discretize prior show list".split()
RUNS = [
    "respond bargaining --set k=1/3 --by-type 2 --json",
    "respond atom.toml --json",
    "respond runaway.toml --json",
    "verify vickrey --tolerance 1e-6 --by-type 2 --json",
    "verify first-price --json",
    "verify width.toml --json",
    "iterate first-price --tolerance 1e-8 --by-type 2 --json",
    "iterate supply-chain --json",
    "iterate first-price --dynamics damped --damping 0.3 --max-iterations 2 --json",
    "iterate first-price --dynamics alternating --json",
    "iterate first-price --dynamics fictitious --max-iterations 2 --json",
    "iterate runaway.toml --dynamics simultaneous --json",
    "simulate first-price --samples 500 --types 3 --actions 16 --random-seed 2 --confidence 0.9 --json",
    "solve first-price --epsilon 1e-5 --time-limit 60 --by-type 2 --json",
    "solve cournot --all --json",
    "sweep bargaining --over k=0.25:0.75:2 --epsilon 1e-5 --time-limit 60 --json",
    "sweep width.toml --over w=-1:1:2 --json",
    "sweep bargaining --over k=0.25:0.75:2 --csv",
    "discretize first-price --types 2 --actions 2 --json",
    "discretize first-price --types 2 --actions 2 -o game.efg --json",
    "prior first-price --data bids.csv --column value --bins 2 --decimal comma --json",
    "prior bargaining --data bids.csv --column 2 --player 1 --output mine.toml --json",
    "show first-price --json",
    "show first-price --output copy.toml --json",
    "list --json",
    "verify missing.toml",
    "--version",
]
# Programs branch on these, so their values are recorded too.
WORDS = {"outcome", "side", "direction", "name", "equilibrium", "attained"}


def fields_of(value, path=""):
    """Yields the path and the kind of everything in a JSON value."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from fields_of(member, f"{path}.{key}" if path else key)
    elif isinstance(value, list):
        yield f"{path}: list"
        for member in value:
            yield from fields_of(member, f"{path}[]")
    elif path.split(".")[-1] in WORDS or value is None:
        yield f"{path} = {json.dumps(value)}"
    else:
        yield f"{path}: {'text' if isinstance(value, str) else 'number'}"


def facts_of(program, arguments, folder):
    result = subprocess.run(
        [program, *arguments.split()], cwd=folder, capture_output=True, encoding="utf-8"
    )
    facts = {f"status {result.returncode}"}
    if "--help" in arguments:
        facts.update(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", result.stdout))
    elif "--csv" in arguments and result.stdout:
        headings = result.stdout.splitlines()[0].split(",")
        facts.update(f"column {i + 1}: {heading}" for i, heading in enumerate(headings))
    elif "--json" in arguments and result.stdout:
        facts.update(fields_of(json.loads(result.stdout)))
    return facts


def main():
    if len(sys.argv) != 4 or sys.argv[1] not in ("check", "record"):
        sys.exit(__doc__)
    program = pathlib.Path(sys.argv[2]).resolve()
    fixture = pathlib.Path(sys.argv[3])
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            pathlib.Path(folder, name).write_text(text, encoding="utf-8")
        if sys.argv[1] == "record":
            runs = [f"{command} --help" for command in COMMANDS] + RUNS
            facts = {run: sorted(facts_of(program, run, folder)) for run in runs}
            fixture.write_text(json.dumps(facts, indent=1) + "\n", encoding="utf-8")
            return
        gone = [
            f"riposte-cli {run} no longer gives {fact}"
            for run, facts in json.loads(fixture.read_text(encoding="utf-8")).items()
            for fact in sorted(set(facts) - facts_of(program, run, folder))
        ]
    if gone:
        sys.exit("\n".join(gone))


if __name__ == "__main__":
    main()
