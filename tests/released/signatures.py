"""signatures.py RELEASED_INCLUDE TODAY_INCLUDE: holds today's headers to a release's.

A call still builds when its function gains a defaulted parameter or a first overload, but a pointer to the
function does not. Nor does an initialiser survive a field that is put before others, nor a
binary an enum's value that changes.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

FUNCTIONS = {"FunctionDecl", "CXXMethodDecl", "CXXConstructorDecl"}
SCOPES = {"NamespaceDecl", "CXXRecordDecl", "ClassTemplateDecl"}


def constants_in(node):
    if node.get("kind") == "ConstantExpr":
        yield int(node["value"])
    for inner in node.get("inner", []):
        yield from constants_in(inner)


class Interface:
    def __init__(self, include: Path, headers: list[str]):
        self.functions = defaultdict(set)
        self.constructors = set()
        self.fields = defaultdict(list)
        self.values = {}
        dump = subprocess.run(
            ["clang++-19", "-std=c++20", "-fsyntax-only", f"-I{include}", "-xc++", "-",
             "-Xclang", "-ast-dump=json", "-Xclang", "-ast-dump-filter=inputwire"],
            input="".join(f"#include <inputwire/{header}>\n" for header in headers),
            stdout=subprocess.PIPE, text=True, check=True).stdout
        for start in re.finditer(r"^{", dump, re.MULTILINE):
            self.walk(json.JSONDecoder().raw_decode(dump, start.start())[0], "")

    def walk(self, node, scope):
        kind, name = node.get("kind"), node.get("name", "")
        if node.get("isImplicit") or name == "internal":
            return
        if kind in FUNCTIONS:
            self.functions[scope + name].add(node["type"]["qualType"])
            if kind == "CXXConstructorDecl":
                self.constructors.add(scope + name)
        elif kind == "FieldDecl" and not name.startswith("reserved"):
            self.fields[scope].append((name, node["type"].get("desugaredQualType", node["type"]["qualType"])))
        elif kind == "EnumDecl":
            value = -1
            for member in node.get("inner", []):
                if member["kind"] == "EnumConstantDecl":
                    value = next(constants_in(member), value + 1)
                    self.values[f"{scope}{name}::{member['name']}"] = value
        elif kind in SCOPES:
            hidden = node.get("tagUsed") == "class"
            for member in node.get("inner", []):
                if member.get("kind") == "AccessSpecDecl":
                    hidden = member["access"] == "private"
                elif not hidden:
                    self.walk(member, scope if kind == "ClassTemplateDecl" else f"{scope}{name}::")


def breaks(released, today):
    for name, types in released.functions.items():
        now = today.functions[name]
        may_gain = len(types) > 1 or name in released.constructors
        if not (types <= now if may_gain else types == now):
            yield f"{name} was {sorted(types)}, and is {sorted(now)}"
    for name, fields in released.fields.items():
        if today.fields[name][: len(fields)] != fields:
            yield f"{name} has fields that moved, changed or went"
    for name, value in released.values.items():
        if today.values.get(name) != value:
            yield f"{name} was {value}, and is {today.values.get(name)}"


if __name__ == "__main__":
    old, new = map(Path, sys.argv[1:])
    names = sorted(header.name for header in (old / "inputwire").glob("*.h"))
    release = Interface(old, names)
    if not release.functions:
        sys.exit(f"no functions were found in {old}")
    if found := list(breaks(release, Interface(new, names))):
        sys.exit("\n".join(found))
    print(f"ok: {len(release.functions)} functions, {len(release.fields)} structs and "
          f"{len(release.values)} enum values keep their shapes")
