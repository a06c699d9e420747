"""Colours that colour-blind readers can tell apart, on a light or a dark page."""

import numpy as np

# Lightness alone carries the order.
SEQUENCE = ((0.0, "BCDDF5"), (0.15, "6FB1E3"), (0.35, "2F7FC1"), (0.65, "174E94"), (1.0, "0A2458"))
DARK_SEQUENCE = ((0.0, "1D4F80"), (0.15, "2F7FC1"), (0.35, "6FB1E3"), (0.65, "BCDDF5"), (1.0, "FFFFFF"))
# Okabe and Ito's palette.
SERIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8A400")
NEUTRAL = "#8A8A8A"
CLOSED = "rgba(128,128,128,0.28)"
WAITING = "F0C26B"  # staffed, with no mail to work on
BREAK = "#5F5F5F"
STANDING_BY = "rgba(128,128,128,0.14)"


def shade(fraction: float) -> str:
    """The sequence's colour, as six hex digits."""
    stops = [stop for stop, _ in SEQUENCE]
    channels = zip(*(bytes.fromhex(colour) for _, colour in SEQUENCE), strict=True)
    return bytes(round(np.interp(fraction, stops, channel)) for channel in channels).hex().upper()


def pale(index: int) -> str:
    """A tint to write on. It only parts neighbours; the text says which is which."""
    return (
        bytes(255 - (255 - c) * 2 // 5 for c in bytes.fromhex(SERIES[index % len(SERIES)][1:])).hex().upper()
    )
