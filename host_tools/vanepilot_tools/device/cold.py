"""What the passes that trade time for a board's memory have in common."""

import ast
from collections.abc import Callable

# These run once, or when a setting changes.
COLD_FUNCTIONS = ("configure", "__init__")


def swap_constants(module: ast.Module, source_for: Callable[[ast.Constant], str | None]) -> None:
    """Put an expression, on the same line, in place of each constant that is given one."""

    class Swapper(ast.NodeTransformer):
        def visit_Constant(self, node: ast.Constant) -> ast.expr:
            if (source := source_for(node)) is None:
                return node
            expression = ast.parse(source, mode="eval").body
            for part in ast.walk(expression):
                ast.copy_location(part, node)
            return expression

    Swapper().visit(module)
