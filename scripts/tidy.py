"""Runs clang-tidy on the C++ sources that are named, with the flags of build/compile_commands.json.

Most of its time goes into ITK's and the standard headers, once for each source. So the sources of a folder, or of a
group of folders, are linted as one text. One with any finding is linted again in parts, and only that result counts.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
CLANG_TIDY = [
    "clang-tidy",
    "--quiet",
    f"--config-file={ROOT / '.clang-tidy'}",
    "--extra-arg=-include",
    f"--extra-arg={ROOT / 'src/cmake/ClangWithDebianItk.h'}",
    "--extra-arg=-DHWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)",  # they run the same lines as AVX2
]

# The lines before a source's first declaration.
PREAMBLE = re.compile(r"(?:(?:#.*|//.*)?\n)*")
NAMED_NAMESPACE = re.compile(r"^namespace [\w:]+$", re.MULTILINE)

# As ITK's style lays them out.
UNNAMED_NAMESPACE = re.compile(r"^namespace\n\{$.*?^\} // namespace$", re.MULTILINE | re.DOTALL)
FUNCTION = re.compile(r"^([A-Z][a-z]\w*)\(", re.MULTILINE)

# Folders of programs, whose names cannot clash.
GROUPS = ["src/(cli|slicer)/", "examples/|wrapping/|test/(?!benchmark/)"]


@cache
def commands() -> list[tuple[list[Path], list[str]]]:
    """The sources and the flags of each call of the compiler. What only GCC understands is left out."""
    calls = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        command = re.sub(
            r" -Winvalid-pch| -Wno-subobject-linkage| -include \S*(cmake_pch|ClangWithDebianItk)\S*",
            "",
            entry["command"],
        )
        words = shlex.split(command.replace("-isystem ", "-isystem"))
        file = Path(entry["file"])
        batched = re.findall(r'#include "(.*)"', file.read_text()) if file.parent.name == "Unity" else [file]
        calls.append(([Path(source) for source in batched], words[1 : words.index("-o")]))
    return calls


def flags_of(sources: list[Path]) -> list[str]:
    """All that any of them has."""
    return list(dict.fromkeys(flag for own, flags in commands() if set(own) & set(sources) for flag in flags))


def parts_of(source: Path) -> tuple[str, str]:
    """The preamble and the rest."""
    text = source.read_text()
    body = PREAMBLE.sub("", text, 1)
    return text.removesuffix(body), body


def stays_alone(source: Path) -> bool:
    """Highway's sources include themselves, a plain enum spills its names, and a condition may outlast the preamble."""
    preamble, body = parts_of(source)
    spills = bool(re.search(r"^enum [A-Z]", body, re.MULTILINE) and NAMED_NAMESPACE.search(body))
    return spills or "foreach_target" in preamble + body or preamble.count("\n#if") != preamble.count("\n#endif")


def group_of(source: Path) -> str | Path:
    return next((group for group in GROUPS if re.match(group, source.relative_to(ROOT).as_posix())), source.parent)


def batches_of(sources: list[Path], key: Callable[[Path], object]) -> list[list[Path]]:
    """The longest come first, so that the cores end together."""
    batches = defaultdict(list)
    for source in sources:
        batches[source if stays_alone(source) else key(source)].append(source)
    return sorted(batches.values(), key=lambda batch: -sum(source.stat().st_size for source in batch))


def joined(sources: list[Path]) -> str:
    """All headers come first, where no source's using-directive can reach into them.

    A test or a program, which opens no named namespace, is given one. The others have no name in common, since they are
    also compiled as one text.
    """
    preambles, bodies = zip(*map(parts_of, sources), strict=True)
    return "".join(preambles) + "".join(
        body if NAMED_NAMESPACE.search(body) else f"namespace source{n}\n{{\n{body}}}\n"
        for n, body in enumerate(bodies)
    )


def findings(text: str | Path, sources: list[Path]) -> str:
    folders = dict.fromkeys(f"-iquote{source.parent}" for source in sources)
    call = [*CLANG_TIDY, str(text), "--", *flags_of(sources), *folders]
    done = subprocess.run(call, capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else ""


def lint(batch: list[Path]) -> str:
    if len(batch) == 1:
        return findings(batch[0], batch)
    with tempfile.NamedTemporaryFile("w", suffix=".cxx", dir=BUILD) as whole:
        whole.write(joined(batch))
        whole.flush()
        found = findings(whole.name, batch)
    if not found:
        return ""
    print(f"Splitting the {len(batch)} sources from {batch[0]} on, for {found.splitlines()[0]}", flush=True)
    folders = batches_of(batch, lambda source: source.parent)
    return "".join(map(lint, folders if len(folders) > 1 else [[source] for source in batch]))


def overloads(sources: list[Path]) -> Iterator[str]:
    """Private functions of one name in one of the build's batches. The compiler would pick among them in silence."""
    for batch, _ in commands():
        owners: dict[str, Path] = {}
        for source in batch if set(batch) & set(sources) else []:
            for name in FUNCTION.findall("".join(UNNAMED_NAMESPACE.findall(source.read_text()))):
                if owners.setdefault(name, source) != source:
                    yield f"{source}: {name} is also a function of {owners[name].name}. Rename one.\n"


def main() -> int:
    sources = [Path(name).resolve() for name in sys.argv[1:]]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = "".join([*overloads(sources), *pool.map(lint, batches_of(sources, group_of))])
    print(found, end="")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
