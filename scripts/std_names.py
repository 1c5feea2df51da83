#!/usr/bin/env python3
"""Writes probfp-syntax/model/std_names.txt from the toolchain's documentation of std.

Run it after a new release of Rust, with `rustup component add rust-docs`.
"""

import html
import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

# The pages behind each `#[also(heading)]` of the models.
PAGES: dict[str, list[str]] = {
    "float": ["primitive.f32", "primitive.f64"],
    "signed": ["primitive.i8", "primitive.i32", "primitive.isize"],
    "unsigned": ["primitive.u8", "primitive.u16", "primitive.u32", "primitive.usize"],
    **{name: [f"primitive.{name}"] for name in ("array", "bool", "char", "pointer", "slice", "str")},
    "Adaptor": ["vec/struct.IntoIter", "array/struct.IntoIter"],
    "Box": ["boxed/struct.Box"],
    "DoubleEndedIterator": ["iter/trait.DoubleEndedIterator"],
    "Duration": ["time/struct.Duration"],
    "Iterator": ["iter/trait.Iterator"],
    "IterMut": ["slice/struct.IterMut"],
    "ManuallyDrop": ["mem/struct.ManuallyDrop"],
    "MaybeUninit": ["mem/union.MaybeUninit"],
    "Option": ["option/enum.Option"],
    "Ordering": ["cmp/enum.Ordering"],
    "Peekable": ["iter/struct.Peekable"],
    "Result": ["result/enum.Result"],
    "String": ["string/struct.String"],
    "Vec": ["vec/struct.Vec"],
    "Wrapping": ["num/struct.Wrapping"],
}

MODULES: list[str] = (
    ". any array borrow boxed clone cmp convert default error f32 f32/consts f64 f64/consts fmt hash "
    "hint iter marker mem num ops option panic ptr result slice string time vec"
).split()

MEMBER = re.compile(
    r'<section id="(?:method|tymethod|associatedconstant)\.(\w+)[^"]*".*?'
    r'<h4 class="code-header">(.*?)</h4></section>(<span class="item-info"><div class="stab unstable">)?',
    re.S,
)
END = re.compile(r'<h2 id="(?:trait-implementations|deref-methods|implementors|foreign-impls)')
ENTRY = re.compile(r'<dt[^>]*><a class="(\w+)" href="[^"]*"[^>]*>(.*?)</a>(.*?)</dt>', re.S)


def text(markup: str) -> str:
    return html.unescape(re.sub(r"<[^>]+>", "", markup))


def members(page: Path) -> Iterator[tuple[str, str]]:
    """The receiver and the name of each stable member."""
    for name, header, unstable in MEMBER.findall(END.split(page.read_text())[0]):
        receiver = re.search(r"\(\s*(&?)(?:'\w+ )?(mut )?self\b(?!:)", text(header))
        if not unstable:
            borrowed = receiver and receiver[1] and "&" + (receiver[2] or "")
            yield (f"{borrowed or ''}self" if receiver else "static"), name


def main() -> None:
    sysroot = subprocess.check_output(["rustc", "--print", "sysroot"], text=True).strip()
    std = Path(sysroot) / "share/doc/rust/html/std"
    lines: dict[str, set[str]] = defaultdict(set)
    for heading, pages in PAGES.items():
        for page in pages:
            for receiver, name in members(std / f"{page}.html"):
                lines[f"{heading} {receiver}"].add(name)
    for module in MODULES:
        for kind, name, notes in ENTRY.findall((std / module / "index.html").read_text()):
            if "stab unstable" not in notes and kind not in ("macro", "derive", "keyword", "primitive", "attr", "attribute"):
                lines[f"mod {module.strip('.').replace('/', '::')}"].add(text(name))
    target = Path(__file__).parent.parent / "probfp-syntax/model/std_names.txt"
    target.write_text("".join(f"{heading} = {' '.join(sorted(names))}\n" for heading, names in sorted(lines.items())))


if __name__ == "__main__":
    main()
