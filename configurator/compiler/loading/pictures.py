"""Finds the pictures that a rule file or maker.yaml names."""

from configurator.compiler.loading.expand import resolve_path
from configurator.errors import Mistake, Place
from configurator.files.pictures import MAX_PICTURE_MEGABYTES, media_type
from configurator.files.roots import MEGABYTE, PICTURE_SUFFIXES, PICTURES, Files, is_picture
from configurator.wording import LONGEST_QUOTE, did_you_mean, series


class Pictures:
    def __init__(self, files: Files) -> None:
        self._files = files
        self.named: dict[str, bytes] = {}
        """The keys are paths within the folder of pictures."""

    @property
    def files(self) -> set[str]:
        return {f"{PICTURES}/{name}" for name in self.named}

    def add(self, written: str, place: Place) -> str:
        """Records the picture and returns its name. Raises a `Mistake` if it is missing or cannot be displayed."""
        path = resolve_path(PICTURES, written, self._files)
        if not is_picture(path) or path not in self._files:
            message = f"The folder {PICTURES} holds no picture {written[:LONGEST_QUOTE]}."
            raise Mistake("unknown-file", message, place, self._hint(written))
        name = path.removeprefix(f"{PICTURES}/")
        if name not in self.named:
            self.named[name] = self._files[path]
            _require_displayable(name, self._files[path], place)
        return name

    def _hint(self, written: str) -> str:
        if not written.lower().endswith(PICTURE_SUFFIXES):
            return f"Give the whole name of a file there that ends in {series(PICTURE_SUFFIXES, 'or')}."
        held = [path.removeprefix(f"{PICTURES}/") for path in self._files if is_picture(path)]
        return did_you_mean(written, held, "pictures").text if held else "Put the file there."


def _require_displayable(name: str, data: bytes, place: Place) -> None:
    if len(data) > MAX_PICTURE_MEGABYTES * MEGABYTE:
        raise Mistake("limit", f"A picture may have {MAX_PICTURE_MEGABYTES} MB.", place, f"Save {name} smaller.")
    if media_type(data) is None:
        message = f"{name} is not a picture that a browser can show."
        raise Mistake("picture", message, place, "Save it again as PNG, JPEG, WebP, GIF or SVG.")
