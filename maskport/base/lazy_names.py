"""A package's names, imported on first use so that the command starts quickly."""

import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module


def lazy_names(
    package: str,
    homes: Mapping[str, Sequence[str]],
    modules: Sequence[str],
    shadowed: Sequence[str],
    first: Sequence[str],
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """A `__getattr__` and a `__dir__`. `homes` lists the names in each module of the package.

    `modules` are public themselves. `shadowed` are subpackages with the name of a public function.
    `first` are those that hand on names from their modules, lowest first. Python waits for a package
    that another thread is importing only if asked for the package itself, and not for a module in it.
    """
    home_of = {name: module for module, names in homes.items() for name in names}
    # Python binds a subpackage to its name on the first import only, so that is got over with.
    for name in shadowed:
        import_module(f"{package}.{name}")
        delattr(sys.modules[package], name)

    def find(name: str) -> object:
        if name not in home_of and name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        for below in first:
            import_module(f"{package}.{below}")
        if name in modules:
            return import_module(f"{package}.{name}")
        found = getattr(import_module(f"{package}.{home_of[name]}"), name)
        setattr(sys.modules[package], name, found)
        return found

    return find, lambda: list(sys.modules[package].__all__)
