"""The base of all descriptions, and validation errors in plain words."""

import re
from collections.abc import Collection
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
    model_validator,
)

from simulator.errors import InputError, Key, suggest
from simulator.inputs.tree import Node

LARGEST = 1e30  # keeps products of inputs finite

Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Positive = Annotated[float, Field(gt=0, le=LARGEST)]
NonNegative = Annotated[float, Field(ge=0, le=LARGEST)]
Coordinate = Annotated[float, Field(ge=-1e5, le=1e5)]
Length = Annotated[float, Field(gt=0, le=2e4), Field(ge=1e-6)]
Period = Annotated[float, Field(gt=0, le=1e5), Field(ge=1e-2)]
Vector = tuple[Coordinate, Coordinate, Coordinate]


def _as_name(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


Name = Annotated[str, BeforeValidator(_as_name), Field(min_length=1, max_length=500)]


def normal_word(word: str) -> str:
    return re.sub(r"[_ ]", "-", word.strip().lower())


class OneOf:
    """Annotates a str as one of `choices`, in any letter case. A registry may grow later."""

    def __init__(self, choices: Collection[str]) -> None:
        self.choices = choices

    def _check(self, word: str) -> str:
        if normal_word(word) not in self.choices:
            raise InputError(f"'{word}' is unknown. {suggest(word, list(self.choices))}")
        return normal_word(word)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return AfterValidator(self._check).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        listed = WithJsonSchema({"type": "string", "enum": list(self.choices)})
        return listed.__get_pydantic_json_schema__(schema, handler)


def typed(default: str | None = None) -> BeforeValidator:
    """Annotates a union that `type` selects from: any letter case, and a word for {type: word}."""

    def spelled(value: Any) -> Any:
        value = {"type": value} if isinstance(value, str) else value
        if isinstance(value, dict) and isinstance(word := value.get("type", default), str):
            return value | {"type": normal_word(word)}
        return value

    return BeforeValidator(spelled)


# Annotates an optional mapping for which true means its defaults, and false none.
SWITCH = BeforeValidator(
    lambda value: ({} if value else None) if isinstance(value, bool) else value
)


class Description(BaseModel):
    """Frozen, strictly typed, and with no key unknown."""

    model_config = ConfigDict(
        strict=True, frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                raise InputError(f"this key is unknown. {suggest(key, known)}", key)
        return data

    def data(self) -> dict[str, Any]:
        """As it would be written in a file, with every default."""
        return self.model_dump(mode="json", by_alias=True, exclude_none=True)


D = TypeVar("D", bound=Description)


def validate(kind: type[D], tree: Node) -> D:
    """The description in a tree, or its first fault with the file, line and key."""
    with tree.blamed():
        try:
            return kind.model_validate(tree.plain())
        except ValidationError as error:
            raise _first_fault(error, tree) from None


_EXPECTED = {
    "float_type": "a number",
    "int_type": "a whole number",
    "finite_number": "a finite number",
    "bool_type": "true or false",
    "string_type": "a name",
    "tuple_type": "a list, like [1, 2]",
    "dict_type": "a mapping of keys to values",
    "model_type": "a mapping of keys to values",
    "model_attributes_type": "a mapping of keys to values",
    "greater_than": "greater than {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than": "less than {lt:g}",
    "less_than_equal": "at most {le:g}",
    "too_short": "a list of at least {min_length}",
    "too_long": "a list of at most {max_length}",
    "string_too_short": "a name",
    "string_too_long": "at most {max_length} characters long",
}


def _first_fault(error: ValidationError, tree: Node) -> InputError:
    fault = error.errors()[0]
    kind, context, given = fault["type"], fault.get("ctx", {}), fault["input"]
    key = _written_key(fault["loc"], tree, keep_last=kind == "missing")
    if isinstance(cause := context.get("error"), InputError):
        return InputError(str(cause), *key, *cause.key)
    if kind == "missing":
        if isinstance(key[-1], int):
            return InputError(f"has only {key[-1]} values. Add the rest.", *key[:-1])
        return InputError("is missing. Add it.", *key)
    if kind == "union_tag_not_found":
        return InputError("is missing. Add it.", *key, "type")
    if kind == "union_tag_invalid":
        choices = re.findall(r"'([^']*)'", context["expected_tags"])
        return InputError(
            f"'{context['tag']}' is unknown. {suggest(context['tag'], choices)}", *key, "type"
        )
    if kind == "too_long" and isinstance(given, dict):
        most = context["max_length"]
        return InputError(f"has {len(given):,}, and the limit is {most:,}. Use fewer.", *key)
    if kind == "too_short" and isinstance(given, dict):
        return InputError("is empty. Add an entry, or leave it out.", *key)
    if kind not in _EXPECTED:
        return InputError(f"{fault['msg']}. Correct it.", *key)
    shown = {dict: "a mapping", type(None): "empty"}.get(type(given), f"{given!r:.60}")
    shown = f"a list of {len(given)}" if isinstance(given, tuple) else shown
    if kind == "greater_than_equal" and given <= 0 < context["ge"] < 1:
        kind, context = "greater_than", {"gt": 0}
    remedy = "Correct it."
    if kind == "float_type" and isinstance(given, str):
        remedy = "Write it in SI units with a decimal point, and no unit or quotes."
    return InputError(f"must be {_EXPECTED[kind].format(**context)}, not {shown}. {remedy}", *key)


def _written_key(location: Key, tree: Node, keep_last: bool) -> Key:
    """Pydantic's path without the names that it adds for the members of unions."""
    key: list[str | int] = []
    node = tree
    for index, part in enumerate(location):
        tag = node.get("type")
        if tag and normal_word(str(tag.value)) == part and (not key or location[index - 1] != part):
            continue
        if (child := node.get(part)) is not None:
            key, node = [*key, part], child
        elif keep_last and index == len(location) - 1:
            key.append(part)
    return tuple(key)
