"""What all pictures share: plain text, and a way onto the disk."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from sumo_lookahead._files import replacing
from sumo_lookahead._model.errors import InputError


@contextmanager
def new_figure(width_in: float, height_in: float) -> Iterator[Figure]:
    """Names are drawn as they are, never as formulas."""
    style = {
        "text.parse_math": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "font.size": 9.5,
        "legend.frameon": False,
        "svg.hashsalt": "fixed",
    }
    with rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type,unused-ignore]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(width_in, height_in), layout="constrained")


def save(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"cannot draw {path}: end its name in .png, .svg or .pdf")
    with replacing(path) as draft:
        figure.savefig(draft, dpi=130)
