"""Records: how the kernels' data is declared, once, for NumPy, for the type checker and for the reader."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Generic, Self, TypeAlias, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Int32: TypeAlias = Annotated[int, np.int32]
Int64: TypeAlias = Annotated[int, np.int64]
Float32: TypeAlias = Annotated[Any, np.float32]  # quicker; one plain number would widen a whole expression
Float64: TypeAlias = Annotated[float, np.float64]
Flag: TypeAlias = Annotated[bool, np.bool_]

_R = TypeVar("_R", bound="Record")

if TYPE_CHECKING:
    from typing import overload

    class Table(np.ndarray[Any, np.dtype[np.void]], Generic[_R]):
        """An array of records. A number gives one record, and a field's name its column."""

        @overload  # type: ignore[override]
        def __getitem__(self, key: int | tuple[int, int], /) -> _R: ...
        @overload
        def __getitem__(self, key: object, /) -> Any: ...
        def __getitem__(self, key: object, /) -> Any: ...
else:
    Table = list  # any generic will do at run time


class Record:
    """A subclass lists the fields of a structured type. Kernels read them as attributes."""

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        fields = [(name, np.dtype(hint.__metadata__[0])) for name, hint in hints.items() if name != "dtype"]
        cls.dtype = np.dtype(sorted(fields, key=lambda field: -field[1].itemsize), align=True)

    @classmethod
    def zeros(cls, *shape: int) -> "Table[Self]":
        return np.zeros(shape, cls.dtype)  # type: ignore[return-value]


class Box(Record):
    """From the corner nearest the origin to the one opposite."""

    x1: Int32
    y1: Int32
    z1: Int32
    x2: Int32
    y2: Int32
    z2: Int32
