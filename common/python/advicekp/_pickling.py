"""Carries a class to the processes that play it.

`pickle` stores a class or function by its name, which means nothing to another process if it was
defined in a notebook. So these are stored by value, with the variables that their code reads.
Forking the caller would be no help: its threads would be lost, and the instance would come along.
"""

from __future__ import annotations

import enum
import functools
import io
import linecache
import marshal
import pickle
import sys
import types
from importlib import import_module
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple, TypeVar

from ._code import closure_of, globals_of, home_of_generator, is_users_module, nested, operands
from ._scheme import Scheme

# What Python itself puts into a class.
MADE_ANEW = {"__dict__", "__weakref__", "__slots__", "__slotnames__", "_abc_impl"}
FUNCTION_PARTS = "__name__ __qualname__ __module__ __doc__ __defaults__ __kwdefaults__".split()
CACHE: Any = type(functools.lru_cache(int))


class Packed(NamedTuple):
    """Equal for classes that play alike."""

    name: str
    content: bytes
    imports: tuple[str, ...]  # what its code may import when it runs
    # Kept apart from the content, as a notebook's cells have other file names in each kernel.
    filenames: tuple[str, ...]


# ---- In the caller's process ----

class Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, scheme: type[Scheme]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        # The scheme's own modules go by value too, with what the caller has changed in them.
        self.homes = {"__main__"} | {kind.__module__ for kind in scheme.__mro__
                                     if is_users_module(kind.__module__)}
        self.scopes: dict[int, dict[str, object]] = {}
        self.filenames: dict[str, int] = {}
        self.imports: set[str] = set()
        self.variables: list[tuple[str, str, object]] = []  # each with its user and its name

    def goes_by_name(self, thing: Any) -> bool:
        found = sys.modules.get(thing.__module__)
        for part in thing.__qualname__.split("."):
            found = getattr(found, part, None)
        return found is thing and thing.__module__ not in self.homes

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, FunctionType):
            return NotImplemented if self.goes_by_name(thing) else self.reduce_function(thing)
        if isinstance(thing, type):
            by_name = thing.__module__ == "builtins" or self.goes_by_name(thing)
            return NotImplemented if by_name else self.reduce_class(thing)
        if isinstance(thing, CodeType):
            number = self.filenames.setdefault(thing.co_filename, len(self.filenames))
            # Later versions of the format depend on reference counts.
            return new_code, (marshal.dumps(with_filename(thing, ""), 2), number)
        if isinstance(thing, CACHE) and not self.goes_by_name(thing):
            return new_cache, (thing.__wrapped__, thing.cache_parameters())
        return reduce_part(thing)

    def reduce_function(self, function: FunctionType) -> Any:
        code, variables = function.__code__, globals_of(function)
        scope = self.scopes.setdefault(id(function.__globals__), {
            key: function.__globals__.get(key) for key in ("__name__", "__package__")})
        self.variables += [(function.__name__, *pair)
                           for pair in {**variables, **closure_of(function)}.items()]
        self.imports |= {*operands(code, "IMPORT_NAME", "LOAD_CONST")}
        self.imports |= {f"{module}.{name}" for module in operands(code, "IMPORT_NAME")
                         for name in operands(code, "IMPORT_FROM")}
        parts = {**{key: getattr(function, key) for key in FUNCTION_PARTS}, **vars(function)}
        members = module_members(variables, code)
        return (new_function, (code, scope, function.__closure__), (variables, parts, members),
                None, None, fill_function)

    def reduce_class(self, kind: type) -> Any:
        first = {key: vars(kind)[key] for key in ("__module__", "__slots__", "__orig_bases__")
                 if key in vars(kind)}
        rest = {key: value for key, value in vars(kind).items()
                if key not in MADE_ANEW and not isinstance(value, types.MemberDescriptorType)}
        if issubclass(kind, enum.Enum):
            first |= {name: member.value for name, member in kind.__members__.items()}
            rest = {key: value for key, value in rest.items() if key not in first and key[0] != "_"}
        self.variables += [(kind.__name__, *pair) for pair in rest.items()]
        return (new_class, (type(kind), kind.__name__, kind.__bases__, first), rest,
                None, None, fill_attributes)


def reduce_part(thing: Any) -> Any:
    """The parts of functions and classes that `pickle` refuses, or would wrongly copy."""
    if isinstance(thing, ModuleType):
        return import_module, (thing.__name__,)
    if isinstance(thing, types.CellType):
        try:
            return new_cell, (), {"cell_contents": thing.cell_contents}, None, None, fill_attributes
        except ValueError:
            return new_cell, ()
    if isinstance(thing, (classmethod, staticmethod)):
        return type(thing), (thing.__func__,)
    if isinstance(thing, property):
        return property, (thing.fget, thing.fset, thing.fdel, thing.__doc__)
    if isinstance(thing, functools.cached_property):
        return type(thing), (thing.func,), {"attrname": thing.attrname}
    if isinstance(thing, types.MappingProxyType):
        return dict, (dict(thing),)
    if isinstance(thing, TypeVar):
        return TypeVar, (thing.__name__,)
    if type(thing).__module__ == "dataclasses":  # it compares its markers by identity
        for name, marker in vars(sys.modules["dataclasses"]).items():
            if marker is thing:
                return member_of, ("dataclasses", name)
    home = home_of_generator(thing)
    return (member_of, home) if home else NotImplemented


def module_members(variables: dict[str, object], code: CodeType) -> list[tuple[object, ...]]:
    """What importing its modules anew would not give: submodules, and the user's settings."""
    modules = [value for value in variables.values() if isinstance(value, ModuleType)]
    names = [name for part in nested(code) for name in part.co_names] if modules else []
    members: list[tuple[object, ...]] = []
    for module in modules:
        for name in filter(vars(module).__contains__, dict.fromkeys(names)):
            value = vars(module)[name]
            if isinstance(value, ModuleType) and value.__name__ == f"{module.__name__}.{name}":
                modules.append(value)
                members.append((module, name, value))
            elif is_users_module(module.__name__) and not callable(value):
                members.append((module, name, value))
    return members


def with_filename(code: CodeType, filename: str) -> CodeType:
    return code.replace(co_filename=filename, co_consts=tuple(
        with_filename(each, filename) if isinstance(each, CodeType) else each
        for each in code.co_consts))


def pack(scheme: type[Scheme], instance: object = None) -> Packed:
    """Raises `pickle.PicklingError` with the name of a variable that cannot come along."""
    file = io.BytesIO()
    packer = Packer(file, scheme)
    try:
        packer.dump(scheme)
    except Exception as error:
        culprits = (f"'{name}'" for _, name, value in reversed(packer.variables)
                    if not can_pack(value, scheme))
        raise pickle.PicklingError(
            f"{scheme.__name__} uses {next(culprits, 'something')}, which cannot be copied to the "
            f"processes that play it ({error}); make it inside the method that needs it") from error
    for user, name, value in packer.variables:
        if value is instance and user != "encode" and not isinstance(value, (str, type(None))):
            raise pickle.PicklingError(
                f"in {user}, '{name}' is the instance itself, which would reach the decoder "
                "without the tape; the encoder has oracle.items")
    return Packed(scheme.__name__, file.getvalue(), tuple(sorted(packer.imports)),
                  tuple(packer.filenames))


def can_pack(value: object, scheme: type[Scheme]) -> bool:
    try:
        Packer(io.BytesIO(), scheme).dump(value)
    except Exception:
        return False
    return True


def write_plugin(packed: Packed, path: str) -> None:
    """The scheme's build hashes the file, so that has the class's hash, and names its imports."""
    import hashlib
    sources = [(name, linecache.getlines(name)) for name in packed.filenames]
    with open(f"{path}.pickle", "wb") as data:
        pickle.dump(([str(folder) for folder in sys.path], sources), data)
        data.write(packed.content)
    with open(path, "w", encoding="ascii") as file:
        file.write(f"# {hashlib.sha256(packed.content).hexdigest()}\n"
                   f"{ascii(packed.imports)}\n"
                   "from advicekp._pickling import unpack\n"
                   "__schemes__ = [unpack(globals())]\n")


# ---- In the plug-in's process ----

main_scope: dict[str, Any] = {}
filenames: list[str] = []


def unpack(scope: dict[str, Any]) -> Any:
    """`scope` is that of the file which `write_plugin` wrote, and stands in for `__main__`."""
    global main_scope
    main_scope = scope
    with open(f"{scope['__file__']}.pickle", "rb") as data:
        sys.path[:], sources = pickle.load(data)
        for name, lines in sources:
            filenames.append(name)
            linecache.cache[name] = 0, None, lines, name
        return pickle.load(data)


def member_of(module: str, name: str) -> object:
    return getattr(import_module(module), name)


def new_code(data: bytes, number: int) -> CodeType:
    return with_filename(marshal.loads(data), filenames[number])


def new_cell() -> object:
    return types.CellType()


def new_cache(function: FunctionType, parameters: dict[str, Any]) -> object:
    return functools.lru_cache(**parameters)(function)


def new_function(code: CodeType, scope: dict[str, Any], cells: Any) -> FunctionType:
    scope = main_scope if scope["__name__"] == "__main__" else scope
    scope.setdefault("__builtins__", __builtins__)
    return FunctionType(code, scope, closure=cells)


def new_class(meta: type, name: str, bases: tuple[type, ...], first: dict[str, object]) -> type:
    def fill(body: dict[str, object]) -> None:
        for key, value in first.items():
            body[key] = value

    return types.new_class(name, bases, {"metaclass": meta}, fill)


def fill_attributes(thing: object, attributes: dict[str, object]) -> None:
    for key, value in attributes.items():
        setattr(thing, key, value)


def fill_function(function: FunctionType, state: tuple[Any, Any, Any]) -> None:
    variables, parts, members = state
    function.__globals__.update(variables)
    fill_attributes(function, parts)
    for module, name, value in members:
        setattr(module, name, value)
