"""Writes a changed syntax tree out with its code on the lines that it came from."""

import ast
from itertools import accumulate, pairwise

_MERE_MOVES = (ast.Assign, ast.Name, ast.Constant, ast.expr_context)
_SAME_LINE = b";"


def _cannot_fail(statement: ast.stmt) -> bool:
    """It only stores names and constants."""
    paired = isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Tuple)
    return all(
        isinstance(node, _MERE_MOVES)
        or (paired and isinstance(node, ast.Tuple))
        or (isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store))
        for node in ast.walk(statement)
    )


def _needing_no_line(module: ast.Module) -> set[ast.AST]:
    """Each line number costs a board a byte, and no traceback will ever point at these."""
    blocks = (getattr(node, part, None) for node in ast.walk(module) for part in ("body", "orelse"))
    return {
        statement
        for block in blocks
        if isinstance(block, list)
        for before, statement in pairwise(block)
        if isinstance(before, ast.Assign | ast.AugAssign | ast.Expr) and _cannot_fail(statement)
    }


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
                line_break = _SAME_LINE if old in joined else b"\n"
                places.append((line_start, line_break, wanted[0].lineno))
            elif isinstance(old, ast.Call):  # for the rest, the statement's line is near enough
                places.append((line_start + new.col_offset, b"\\\n", old.lineno))
    written, done = b"", 0
    for at, line_break, line in sorted(places):
        written, done = written + source[done:at], at
        if line_break == _SAME_LINE:
            written = written.removesuffix(b"\n") + _SAME_LINE
        else:
            written += line_break * (line - 1 - written.count(b"\n"))
    return (written + source[done:]).decode()
