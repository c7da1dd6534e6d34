"""What the words of an answer mean, in English, French, Spanish, Portuguese, German, Italian and
Dutch."""

import re
import unicodedata
from collections.abc import Sequence

_YES = "yes y true checked oui vrai sí si sì verdadero sim verdadeiro ja wahr vero waar"
_NO = "no n false unchecked non faux falso não nao nein falsch nee neen onwaar"
_YES_NO = {
    unicodedata.normalize(form, word): answer
    for words, answer in ((_YES, True), (_NO, False))
    for word in words.split()
    for form in ("NFC", "NFD")
}

# The patterns below are matched against what `_bare` leaves.
_UNSURE = re.compile(
    r"(i )?(do not|dont|does not|doesnt|did not|didnt|cannot|can not|cant) (know|remember|recall)"
    r"|not (known|sure|certain|stated|recorded|reported|answered|asked|available|applicable)"
    r"|unknown|unsure|uncertain|undetermined|unspecified|maybe|perhaps|missing|no idea"
    r"|(refus(ed?|al)|declined?|prefers? not)( to (say|answer))?|no (answer|response|data)"
    r"|u|unk|d ?k|n ?k|n ?a|n ?s|n ?r|n ?c|n ?d|nsp|k ?a"
    r"|(je )?(ne )?sai[st] pas|ne (me|se) souvien[st] (pas|plus)|inconnue?|incertaine?|pas sure?"
    r"|peut etre|non (renseigne|precise)e?|(sans|pas de) reponse|manquante?|refus de repondre"
    r"|no (lo )?(se|sabe|recuerd[oa]|contesta|responde|consta)|no sabe no (contesta|responde)"
    r"|desconocid[oa]|se (desconoce|ignora)|(no|nao) (estoy|esta|estou) segur[oa]|insegur[oa]"
    r"|quizas?|tal ?vez|rechaz[oa]|rehus[oa]|se nego|sin (datos?|respuesta)|ignorad[oa]"
    r"|nao (sei|sabe|(me |se )?lembr[oa]|respondeu|informad[oa]|(tenho|tem) certeza)"
    r"|desconhecid[oa]|incert[oa]|inciert[oa]|recus(a|ou|ado)|sem (resposta|informacao)"
    r"|(ich )?weiss (es )?nicht|unbekannt|unsicher|unklar|nicht (bekannt|sicher|erhoben)"
    r"|keine (angabe|ahnung|antwort)|(antwort )?verweigert|vielleicht"
    r"|non (lo )?(so|sa|ricord[oa]|not[oa]|risponde|(sono )?sicur[oa])|sconosciut[oa]|ignot[oa]"
    r"|forse|rifiut(o|a|ato)|nessuna risposta"
    r"|(ik )?weet (ik |het )?niet|onbekend|onzeker|niet (bekend|zeker)|geweigerd|weigert"
    r"|geen (antwoord|idee)|misschien"
)
_LEANS_NO = re.compile(
    r"\b(no|not|non|never|none|without|didnt|nicht|keine?|nie|ohne|sans|pas|jamais|aucune?|sin|sem"
    r"|nao|nunca|senza|mai|geen|niet|nooit|zonder|nein|nee"
    r"|non(case|smok|drink|expos|user|diseas|vaccin)\w*|nicht\w+"
    r"|un(exposed|treated|vaccinated|affected|infected|diseased)"
    r"|controls?|controles?|controll[oi]|temoins?|kontrollen?|referent|placebo"
    r"|neg|(sero)?negati\w+|absente?|ausente|assente|healthy|alive|living|surviv(ed|ors?)|censored"
    r"|\w+ free|saine?|san[oa]|gesund|gezond|vivante?|viv[oa])\b|^well$"
)
_LEANS_YES = re.compile(
    r"\b(yes|oui|sim|ja|cases?|cas|casos?|casi|fall|falle|geval|ill|unwell|sick|diseased?|infected"
    r"|affected|symptomatic|dead|died|deaths?|deceased|event|malades?|decedee?|enferm[oa]"
    r"|fallecid[oa]|doente|malat[oa]|krank|erkrankt|ziek|pos|(sero)?positi(ve?|vo|va|f|ef)"
    r"|presente?|exposed|exposee?|expuest[oa]|e[xs]post[oa]|exponiert|blootgesteld"
    r"|ate|eaten|drank|ever|smok(ers?|ed|es|ing)|treated|vaccinated)\b"
)


def as_yes_no(text: str) -> bool | None:
    """The meaning of a word that says just yes or no, in any letter case, or None."""
    return _YES_NO.get(text.strip().casefold())


def label_answer(label: str) -> bool | None:
    """As `as_yes_no`, for a label that may repeat its code: "1. Yes"."""
    return _YES_NO.get(_bare(label))


def is_unsure(text: str) -> bool:
    """Whether an answer is "Don't know", "Refused", "?", "Not sure/no answer" or the like."""
    if text == "(missing)":
        # Our own name for a group that the user asked to keep.
        return False
    if not (whole := _bare(text)):
        return "?" in text
    parts = filter(None, map(_bare, re.split(r"[/,;(]| or ", text)))
    return bool(_UNSURE.fullmatch(whole)) or all(map(_UNSURE.fullmatch, parts))


def leaning(text: str) -> bool | None:
    """The side that words such as Case or Negative suggest: reason to ask, never to decide."""
    if (answer := label_answer(text)) is not None:
        return answer
    if is_unsure(text):
        return None
    words = _bare(text)
    if _LEANS_NO.search(words) or text.strip() in ("-", "−"):
        return False
    return True if _LEANS_YES.search(words) or text.strip() == "+" else None


def contradict(no: str, yes: Sequence[str]) -> bool:
    """Whether labels speak against taking the first as no and the others as yes."""
    if label_answer(no) or False in map(label_answer, yes):
        return True
    first, others = leaning(no), {leaning(label) for label in yes}
    if first is False:
        # Control against "Non-Hodgkin lymphoma" is in order; against Case and Control it is not.
        return {True, False} <= others
    return False in others or (first is True and others != {True})


def _bare(text: str) -> str:
    """Lower-case words, without accents, punctuation or a code in front."""
    letters = re.sub(r"[\u0300-\u036f'’‘`]", "", unicodedata.normalize("NFD", text.casefold()))
    return re.sub(r"^\d+\b ?", "", " ".join(re.findall(r"[^\W_]+", letters.replace("´", ""))))
