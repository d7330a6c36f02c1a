"""The base of every section of a study file."""

import ast
import inspect
from itertools import pairwise
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from seismo.errors import suggest


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"expected a number, not {str(value).lower()}. Write the number itself.")
    return value


Number = Annotated[float, BeforeValidator(_not_a_flag)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_not_a_flag)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(_not_a_flag)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_not_a_flag)]


class Spec(BaseModel):
    """Strict, frozen and hashable, so sequences are tuples. A field's docstring is its entry in the reference.

    A validator raises `ValueError("cause. Cure.")`; the loader adds the file, the line and the key.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _name_the_nearest_key(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known:
                    context = {"key": str(key), "cure": suggest(key, known)}
                    raise PydanticCustomError("unknown_key", "unknown key '{key}'. {cure}", context)
        return data


def meanings(model: type[Spec]) -> dict[str, str]:
    """Each field's docstring. Pydantic could collect them too, but would parse the source in every process."""
    found = {}
    for each in reversed(model.__mro__[: model.__mro__.index(Spec)]):
        (definition,) = ast.parse(inspect.getsource(each)).body
        assert isinstance(definition, ast.ClassDef)
        for statements in pairwise(definition.body):
            match statements:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                    found[name] = inspect.cleandoc(text)
    return found
