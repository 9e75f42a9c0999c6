"""Record types that Numba, NumPy and a type checker all understand.

A record is declared as a class with annotations, which give it a NumPy type. Every array has a fixed capacity, so all
plants share one compiled kernel; pages that a plant does not touch cost no memory. To Numba a record is one pointer,
which makes it quicker to pass than a tuple of arrays.
"""

import mmap
import sys
from typing import Annotated, Any, ClassVar, Protocol, Self, TypeVar, cast, get_args, get_origin, overload

import numpy as np
from numba.cpython.unsafe import numbers

Entry = TypeVar("Entry")

# An Index is unsigned, which spares Numba a test for negative ones. Adding 0 makes it an ordinary integer.
Index = Annotated[int, np.uint32]
Counter = Annotated[int, np.int64]
Bits = Annotated[int, np.uint8]
Single = Annotated[float, np.float32]
unsigned: Any = np.uint32
single: Any = np.float32
trailing_zeros: Any = numbers.trailing_zeros  # the number of the lowest bit that is set
_PLAIN: dict[Any, type] = {float: np.float64, int: np.int32, bool: np.bool_}


class Array(Protocol[Entry]):
    """A field declared as `Annotated[Array[entry], shape]`."""

    @overload
    def __getitem__(self, at: int | tuple[int, int], /) -> Entry: ...
    @overload
    def __getitem__(self, at: slice | tuple[int, slice], /) -> "Array[Entry]": ...
    def __setitem__(self, at: int | tuple[int, int], value: Entry, /) -> None: ...


def _numpy_type(annotation: Any) -> Any:
    if get_origin(annotation) is not Annotated:
        return _PLAIN.get(annotation) or annotation.dtype
    kind, detail = get_args(annotation)
    return (_numpy_type(get_args(kind)[0]), detail) if get_origin(kind) is Array else detail


class Record:
    """The kernel reads `record.field`. Python reads `record["field"]`, and passes `record.base` to an entry point."""

    dtype: ClassVar[np.dtype]
    base: np.ndarray

    def __init_subclass__(cls) -> None:
        cls.dtype = np.dtype([(name, _numpy_type(kind)) for name, kind in cls.__annotations__.items()], align=True)

    @classmethod
    def zeros(cls) -> Self:
        if sys.platform != "linux":
            return cast(Self, np.zeros(1, cls.dtype)[0])
        # NumPy would ask for huge pages, and each array in use would then cost 2 MB, and the time to clear them.
        return cast(Self, np.frombuffer(mmap.mmap(-1, cls.dtype.itemsize, mmap.MAP_PRIVATE), cls.dtype)[0])

    def __getitem__(self, field: str) -> Any: ...

    def __setitem__(self, field: str, value: Any) -> None: ...


Pair = Annotated[Array[float], 2]  # along x and y
Triple = Annotated[Array[float], 3]  # along x, y and the floors
IntPair = Annotated[Array[int], 2]
FlagPair = Annotated[Array[Bits], 2]
