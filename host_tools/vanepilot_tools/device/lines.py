"""Writes a changed syntax tree out with its code on the lines that it came from."""

import ast
from itertools import accumulate, pairwise

_MERE_MOVES = (
    ast.Assign, ast.Return, ast.Break, ast.Continue, ast.Name, ast.Constant, ast.expr_context,
)  # fmt: skip
_SIMPLE = (ast.Assign, ast.AugAssign, ast.Expr)


def _cannot_fail(statement: ast.stmt) -> bool:
    """It only jumps, or stores or returns names and constants."""
    paired = isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Tuple)
    return all(
        isinstance(node, _MERE_MOVES)
        or (paired and isinstance(node, ast.Tuple))
        or (isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store))
        for node in ast.walk(statement)
    )


def _needing_no_line(module: ast.Module) -> dict[ast.AST, bytes]:
    """Each line number costs a board a byte, and no traceback will ever point at these.

    With each is what joins it to the line before.
    """
    joined: dict[ast.AST, bytes] = {}
    for block in (getattr(n, part, None) for n in ast.walk(module) for part in ("body", "orelse")):
        if not (block and isinstance(block, list)):
            continue
        if all(map(_cannot_fail, block)):  # the whole of it can follow its colon
            joined[block[0]] = b" "
        for before, statement in pairwise(block):
            if isinstance(before, _SIMPLE) and _cannot_fail(statement):
                joined[statement] = b";"
    return joined


def on_original_lines(module: ast.Module) -> str:
    """Source for `module`, whose line numbers are those of the file that it was read from."""
    lines = [line + b"\n" for line in ast.unparse(module).encode().split(b"\n") if line]
    source, starts = b"".join(lines), [0, *accumulate(map(len, lines))]
    # Both trees have one shape, so each node of the new text can be sent to its twin's line.
    places, joined = [], _needing_no_line(module)
    for old, new in zip(ast.walk(module), ast.walk(ast.parse(source)), strict=True):
        if isinstance(old, ast.stmt | ast.expr) and isinstance(new, ast.stmt | ast.expr):
            first, wanted = (getattr(node, "decorator_list", None) or [node] for node in (new, old))
            line_start = starts[first[0].lineno - 1]
            if isinstance(new, ast.stmt):
                places.append((line_start, joined.get(old, b"\n"), wanted[0].lineno))
            elif isinstance(old, ast.Call):  # for the rest, the statement's line is near enough
                places.append((line_start + new.col_offset, b"\\\n", old.lineno))
    written, done = b"", 0
    for at, line_break, line in sorted(places):
        written, done = written + source[done:at], at
        if line_break.endswith(b"\n"):
            written += line_break * (line - 1 - written.count(b"\n"))
        else:
            written = written.removesuffix(b"\n") + line_break
    return (written + source[done:]).decode()
