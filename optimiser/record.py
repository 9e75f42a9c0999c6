"""The base and the field types of all plant and layout data."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints

from plotplan.optimiser.limits import MAX_METRES, MAX_PRICE, MAX_TEXT, MIN_METRES


def _refuse_true_and_false(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


_NUMBER = BeforeValidator(_refuse_true_and_false)

Size = Annotated[float, Field(ge=MIN_METRES, le=MAX_METRES), _NUMBER]
Distance = Annotated[float, Field(ge=0, le=MAX_METRES), _NUMBER]
Coordinate = Annotated[float, Field(ge=-MAX_METRES, le=MAX_METRES), _NUMBER]
Price = Annotated[float, Field(ge=0, le=MAX_PRICE), _NUMBER]
Kilograms = Annotated[float, Field(ge=0, le=1e9), _NUMBER]
Share = Annotated[float, Field(ge=0, le=1), _NUMBER]
Floor = Annotated[int, Field(ge=1, le=1_000_000), _NUMBER]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_TEXT)]


class Record(BaseModel):
    """Immutable data that refuses unknown keys and numbers that are not finite."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        validate_by_name=True,
        serialize_by_alias=True,
    )

    def to_dict(self) -> dict[str, Any]:
        """The record in the keys of its file."""
        return self.model_dump(mode="json", exclude_none=True)
