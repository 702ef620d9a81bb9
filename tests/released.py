"""Lists what a release promises: python -m tests.released > tests/fixtures/released-N.txt"""

import ast
import inspect
import pkgutil
from importlib import import_module

import pmcore


def parameters(function):
    """Each as name, with = if it has a default, and a * before those that need their keyword."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        "*" * (each.kind is each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in found
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def _defined_in(module):
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            yield from (n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name))


def promises():
    """A line for each public name: its module, its path within that, and its parameters."""
    for found in pkgutil.walk_packages(pmcore.__path__, "pmcore."):
        module = import_module(found.name)
        if "._" in found.name:
            continue
        for name in dict.fromkeys([*_defined_in(module), *getattr(module, "__all__", ())]):
            if name.startswith("_"):
                continue
            value = getattr(module, name)
            ours = getattr(value, "__module__", "").startswith("pmcore")
            yield " ".join([found.name, name, *(parameters(value) if ours else ())])
            if ours and inspect.isclass(value) and value.__module__ == found.name:
                for member, each in vars(value).items():
                    if not member.startswith("_") and member not in parameters(value):
                        each = getattr(value, member)
                        listed = parameters(each) if inspect.isroutine(each) else ()
                        yield " ".join([found.name, f"{name}.{member}", *listed])


if __name__ == "__main__":
    print("\n".join(promises()))
