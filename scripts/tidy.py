"""Runs clang-tidy on the C++ sources that are named, with the flags of build/compile_commands.json.

Most of its time goes into ITK's and the standard headers, once for each source. So the sources of a folder are linted as
one text. A batch with any finding is linted again file by file, and only that result counts.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
CLANG_TIDY = [
    "clang-tidy",
    "--quiet",
    f"--config-file={ROOT / '.clang-tidy'}",
    "--extra-arg=-include",
    f"--extra-arg={ROOT / 'src/cmake/ClangWithDebianItk.h'}",
]

# What a source defines outside its classes, as ITK's style lays that out: a function, a type, or a constant.
DEFINITION = re.compile(
    r"^(?:(\w+)\(|(?:struct|class|enum class|using) (\w+)(?![\w:]| \w+;)|(?:constexpr|const) [^=;{(]*?(\w+)(?:\[\])? ?[={])",
    re.MULTILINE,
)

# Highway's sources include themselves, a condition may hold an include, and a plain enum spills its names.
STAYS_ALONE = re.compile(r"foreach_target|^#if|^enum (?!class)", re.MULTILINE)


@dataclass
class Batch:
    """Sources of one folder with the same flags, no two of which define the same name."""

    flags: list[str]
    closed: bool
    sources: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def compiler_flags() -> dict[Path, list[str]]:
    """A source that is compiled in a batch has that batch's flags. Clang cannot read GCC's precompiled headers."""
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(re.sub(r" -Winvalid-pch| -include \S*cmake_pch\S*", "", entry["command"]))
        file = Path(entry["file"])
        batched = re.findall(r'#include "(.*)"', file.read_text()) if file.parent.name == "Unity" else [file]
        flags |= {Path(source): words[1 : words.index("-o")] for source in batched}
    return flags


def batches_of(sources: list[Path]) -> list[Batch]:
    known = compiler_flags()
    batches: list[Batch] = []
    for source in sources:
        text = source.read_text()
        flags, alone = known[source], bool(STAYS_ALONE.search(text))
        names = {"".join(groups) for groups in DEFINITION.findall(text)} - {"TEST", "TEST_P", "TEST_F"}
        for batch in batches:
            alike = batch.flags == flags and batch.sources[0].parent == source.parent
            if alike and not alone and not batch.closed and not batch.names & names:
                break
        else:
            batch = Batch(flags, alone)
            batches.append(batch)
        batch.sources.append(source)
        batch.names |= names
    return sorted(batches, key=lambda batch: -len(batch.sources))


def findings(*arguments: str | Path) -> str:
    done = subprocess.run([*CLANG_TIDY, *arguments], capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else ""


def joined(sources: list[Path]) -> str:
    """All headers come first, where no source's using-directive can reach into them."""
    text = "".join(source.read_text() for source in sources)
    return "".join(dict.fromkeys(re.findall(r"^#include .*\n", text, re.MULTILINE))) + text


def lint(batch: Batch) -> str:
    if len(batch.sources) > 1:
        with tempfile.NamedTemporaryFile("w", suffix=".cxx", dir=BUILD) as whole:
            whole.write(joined(batch.sources))
            whole.flush()
            if not findings(whole.name, "--", *batch.flags, f"-I{batch.sources[0].parent}"):
                return ""
        print(f"Linting {len(batch.sources)} sources of {batch.sources[0].parent} one by one.", flush=True)
    return "".join(findings(source, "--", *batch.flags) for source in batch.sources)


def main() -> int:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = "".join(pool.map(lint, batches_of([Path(name).resolve() for name in sys.argv[1:]])))
    print(found, end="")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
