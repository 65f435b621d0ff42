"""since.py RELEASE... TODAY: holds each public declaration to the release that brought it.

Each folder has a version installed in prefix/, oldest first. A declaration that is newer than the
first must say so with \\since, unless it came with the class, struct or enum that it is in. A C
function's symbol must have that release's version, in a library whose soname has never changed.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator, NamedTuple
from xml.etree import ElementTree

DOXYGEN = """
INPUT = "{include}"
RECURSIVE = YES
OUTPUT_DIRECTORY = "{out}"
EXTRACT_ALL = YES
EXCLUDE_SYMBOLS = inputwire::internal
DISTRIBUTE_GROUP_DOC = YES
MACRO_EXPANSION = YES
PREDEFINED = INPUTWIRE_API=
GENERATE_XML = YES
GENERATE_HTML = NO
GENERATE_LATEX = NO
QUIET = YES
"""


class Declaration(NamedTuple):
    name: str
    parent: str | None
    since: str | None
    file: str
    line: int


def text_of(element) -> str:
    return "" if element is None else "".join(element.itertext()).strip()


def describe(element, name: str, parent: str | None, location) -> Declaration:
    since = [text_of(it) for part in ("briefdescription", "detaileddescription")
             for it in element.iterfind(f"{part}//simplesect[@kind='since']")]
    return Declaration(name, parent, since[0].split()[0].rstrip(".") if since else None,
                       Path(location.get("file")).name, int(location.get("line")))


def declarations_in(compound) -> Iterator[Declaration]:
    kind, scope = compound.get("kind"), text_of(compound.find("compoundname"))
    is_type = kind in ("class", "struct")
    if kind == "dir" or compound.get("prot") == "private":
        return
    if is_type:
        yield describe(compound, scope, scope.rpartition("::")[0], compound.find("location"))
    for member in compound.iter("memberdef"):
        name = ("" if kind == "file" else f"{scope}::") + text_of(member.find("name"))
        is_guard = member.get("kind") == "define" and name.endswith("_H")
        if member.get("prot") == "private" or member.get("kind") == "friend" or is_guard:
            continue
        if member.get("kind") == "function" and kind != "file":
            name += "(" + ", ".join(text_of(it) for it in member.iterfind("param/type")) + ")"
        yield describe(member, name, scope if is_type else None, member.find("location"))
        for value in member.iterfind("enumvalue"):
            yield describe(value, f"{name}::{text_of(value.find('name'))}", name, member.find("location"))


def declarations(release: Path) -> dict[str, Declaration]:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run(["doxygen", "-"], text=True, check=True,
                       input=DOXYGEN.format(include=release / "prefix/include", out=out))
        return {it.name: it for file in Path(out, "xml").glob("*.xml")
                for compound in ElementTree.parse(file).iterfind("compounddef")
                for it in declarations_in(compound)}


def version_of(release: Path) -> str:
    module = (release / "prefix/lib/pkgconfig/inputwire-capi.pc").read_text()
    return re.search(r"Version: (\d+\.\d+)", module)[1]


def c_symbols(release: Path) -> dict[str, tuple[str, str]]:
    """Each C function's soname and symbol version."""
    return {name: (library.name, version)
            for library in (release / "prefix/lib").glob("libinputwire-*.so.*") if library.is_symlink()
            for name, version in re.findall(r" T (inputwire_\w+)@*(\S*)", subprocess.check_output(
                ["nm", "--dynamic", "--defined-only", library], text=True))}


def births(releases: list[Path]) -> dict[str, str]:
    return {name: version for release in reversed(releases) for version in [version_of(release)]
            for name in declarations(release)}


def undated(today: dict[str, Declaration], born: dict[str, str], first: str) -> list[Declaration]:
    return [it for it in today.values() if (it.since or born.get(it.parent, first)) != born[it.name]]


def faults(releases: list[Path]) -> Iterator[str]:
    today, born = declarations(releases[-1]), births(releases)
    for it in undated(today, born, version_of(releases[0])):
        yield f"{it.file}:{it.line}: {it.name} should say \\since {born[it.name]}"
    for name in born.keys() - today.keys():
        if "::reserved" not in name:
            yield f"{name}, of release {born[name]}, has gone"

    symbols = c_symbols(releases[-1])
    for name, (_, version) in symbols.items():
        if version != f"INPUTWIRE_{born.get(name)}":
            yield f"{name} has the symbol version '{version}', but came with {born.get(name)}"
    for release in releases[:-1]:
        for name, (soname, _) in c_symbols(release).items():
            if symbols.get(name, ("",))[0] != soname:
                yield f"{name} is no longer in {soname}"
    if not symbols or not today:
        yield "no declarations or no symbols were found"


if __name__ == "__main__":
    if found := sorted(faults([Path(name) for name in sys.argv[1:]])):
        sys.exit("\n".join(found))
    print("ok: each declaration and each C symbol has the version of the release that brought it")
