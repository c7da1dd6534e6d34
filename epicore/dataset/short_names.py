"""Short names for a questionnaire's columns, from the part of each question that differs."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

LONG = 40
_LONGEST = 32
_NUMBERING = re.compile(r"\s*([A-Za-z]{0,3}\d+[a-z]?(?:[._]\d+[a-z]?)*)[.):]?\s+")
_ITEM = re.compile(r".*(?:\[(?P<a>[^\[\]]+)\]|\(choice=(?P<b>.+)\)|[?:.] ?[-–/] ?(?P<c>.+))\s*")
_FILLERS = frozenset(
    [
        "a",
        "an",
        "the",
        "of",
        "in",
        "on",
        "at",
        "to",
        "or",
        "and",
        "did",
        "do",
        "does",
        "you",
        "your",
        "have",
        "has",
        "had",
        "were",
        "was",
        "is",
        "are",
        "any",
    ]
)


def differing_parts(questions: Sequence[str]) -> list[str]:
    """Each question's item, or what is left without the words that it shares with others."""
    bare = [_NUMBERING.sub("", text, 1) if _NUMBERING.match(text) else text for text in questions]
    words = [tuple(text.split()) or (text,) for text in bare]
    plain = {own for text, own in zip(bare, words, strict=True) if not _ITEM.fullmatch(text)}
    starts = Counter(own[:length] for own in plain for length in range(1, len(own)))
    parts = []
    for text, own in zip(bare, words, strict=True):
        if item := _ITEM.fullmatch(text):
            parts.append((item["a"] or item["b"] or item["c"]).strip())
            continue
        shared = [length for length in range(1, len(own)) if starts[own[:length]] > 1]
        # The longest start that the most questions share is their stem.
        stem = max(
            (length for length in shared if length > 2),
            key=lambda length: length * (starts[own[:length]] - 1),
            default=0,
        )
        kin = {other[stem:] for other in plain if stem and other[:stem] == own[:stem]}
        rest = own[stem:]
        while len(kin) > 1 and all(len(each) > 1 and each[-1] == rest[-1] for each in kin):
            kin, rest = {each[:-1] for each in kin}, rest[:-1]
        parts.append(" ".join(rest).strip(" ?:.") or text)
    return parts


def short_names(questions: Sequence[str], taken: Iterable[str]) -> list[str]:
    """Names that a command can use without quotes, and that differ from each other."""
    wanted = [_as_name(part) for part in differing_parts(questions)]
    counts, used, names = Counter(wanted), set(taken), []
    for question, name in zip(questions, wanted, strict=True):
        if (counts[name] > 1 or name in used) and (number := _NUMBERING.match(question)):
            name = _as_name(f"{number[1]} {name}")
        stem, count = name, 1
        while name in used:
            count += 1
            name = f"{stem}_{count}"
        used.add(name)
        names.append(name)
    return names


def _as_name(text: str) -> str:
    words = re.findall(r"[^\W_]+", text.lower())
    if len("_".join(words)) > _LONGEST // 2 + 4:
        words = [word for word in words if word not in _FILLERS] or words
    while len(words) > 1 and len("_".join(words)) > _LONGEST:
        words.pop()
    name = "_".join(words)[:_LONGEST]
    return name if name[:1].isalpha() and name not in ("if", "in") else f"q{name}"
