"""From anything like an array to the bytes that the native module takes."""

import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

_LAST_CITY = np.iinfo(np.uint32).max


def numbers(data: Any, keyword: str) -> NDArray[np.float64]:
    """`data` as doubles, whatever its dtype, order and strides. Masked values become NaN."""
    try:
        array = np.asarray(data)
        # Only booleans, integers, floats and objects pass. Casting the rest would drop imaginary
        # parts, and make numbers of dates and of text.
        if array.dtype.kind not in "biufO":
            raise TypeError(f"its dtype is {array.dtype}")
        array = array.astype("<f8", order="C", copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        mend = "give real numbers, in rows of equal length"
        raise ValueError(f"{keyword} is not an array of numbers ({error}): {mend}") from None
    is_masked = hasattr(data, "recordmask")
    return np.where(data.mask, np.nan, array) if is_masked else array


def order_bytes(order: Any, keyword: str) -> bytes:
    """A list of cities, or a `Tour`, as 32-bit numbers."""
    order = getattr(order, "order", order)
    try:
        array = np.asarray(order)
    except ValueError:
        array = np.asarray(None)
    if array.ndim == 1 and array.dtype.kind in "iuf":
        is_in_range = array.size == 0 or 0 <= array.min() <= array.max() <= _LAST_CITY
        if is_in_range and _is_whole(array):
            return array.astype("<u4").tobytes()
    shown = reprlib.repr(order)
    raise ValueError(f"{keyword} is {shown}: give a list of the cities' numbers, from 0")


def _is_whole(array: NDArray[Any]) -> bool:
    return array.dtype.kind != "f" or bool((array % 1 == 0).all())
