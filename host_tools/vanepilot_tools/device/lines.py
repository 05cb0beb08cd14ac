"""Writes a changed syntax tree out with its code on the lines that it came from."""

import ast
from itertools import accumulate


def on_original_lines(module: ast.Module) -> str:
    """Source for `module`, whose line numbers are those of the file that it was read from."""
    lines = [line + b"\n" for line in ast.unparse(module).encode().split(b"\n") if line]
    source, starts = b"".join(lines), [0, *accumulate(map(len, lines))]
    # Both trees have one shape, so each node of the new text can be sent to its twin's line.
    places = []
    for old, new in zip(ast.walk(module), ast.walk(ast.parse(source)), strict=True):
        if isinstance(old, ast.stmt | ast.expr) and isinstance(new, ast.stmt | ast.expr):
            first, wanted = (getattr(node, "decorator_list", None) or [node] for node in (new, old))
            line_start = starts[first[0].lineno - 1]
            if isinstance(new, ast.stmt):
                places.append((line_start, b"\n", wanted[0].lineno))
            else:
                places.append((line_start + new.col_offset, b"\\\n", old.lineno))
    written, done = b"", 0
    for at, line_break, line in sorted(places):
        written, done = written + source[done:at], at
        written += line_break * (line - 1 - written.count(b"\n"))
    return (written + source[done:]).decode()
