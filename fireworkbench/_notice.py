"""A sentence for the user, with a code and a weight that programs can act on."""

from collections.abc import Iterable
from typing import Any, Literal, Self

Weight = Literal["assumption", "caution", "withhold"]
WEIGHTS: tuple[Weight, ...] = ("assumption", "caution", "withhold")


class Notice(str):
    """Something that limits trust in a result. It is a `str`, so it can be shown as it is.

    `code` is a stable name such as "parametric.no_heating". Test the code, and never the words.
    `weight` is one of three:

    - "assumption": true of the model in general. It is listed with the method.
    - "caution": true of this case. It stays in view beside the answer.
    - "withhold": a reason why no pass can be given. Its words also say what to do.
    """

    code: str
    weight: Weight

    def __new__(cls, text: str, code: str, weight: Weight = "caution") -> Self:
        if weight not in WEIGHTS:
            raise ValueError(f"weight is {weight!r}; it must be one of {WEIGHTS}.")
        notice = super().__new__(cls, text)
        notice.code, notice.weight = code, weight
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.code, self.weight)

    def with_weight(self, weight: Weight) -> "Notice":
        """The same notice, for a caller that knows better how much it matters."""
        return Notice(str(self), self.code, weight)


def as_notice(text: str) -> Notice:
    """A notice as it is. Plain text, as from a user's own code, becomes a caution."""
    return text if isinstance(text, Notice) else Notice(text, "other")


def distinct(notices: Iterable[str]) -> list[Notice]:
    """Each notice once, in their order. Words that come with two weights keep the greater."""
    kept: dict[str, Notice] = {}
    for notice in map(as_notice, notices):
        first = kept.setdefault(notice, notice)
        if WEIGHTS.index(notice.weight) > WEIGHTS.index(first.weight):
            kept[notice] = notice
    return list(kept.values())


def notice_to_dict(text: str) -> dict[str, str]:
    """A notice as JSON can hold it. `Notice(**data)` restores it."""
    notice = as_notice(text)
    return {"text": str(notice), "code": notice.code, "weight": notice.weight}


def of_weight(notices: Iterable[str], *weights: Weight) -> list[Notice]:
    """Those of the given weights, each once, in their order."""
    return [notice for notice in distinct(notices) if notice.weight in weights]


def without(notices: Iterable[str], *codes: str) -> list[Notice]:
    """All but those with the given codes."""
    return [notice for notice in map(as_notice, notices) if notice.code not in codes]
