"""What the words of an answer mean, in English, French, Spanish, Portuguese, German, Italian and
Dutch."""

import re
import unicodedata
from collections.abc import Sequence

# Each language's no and yes, as a table shows them. Of pairs that fit alike, the first is taken.
_PAIRS = (
    ("No", "Yes"),
    ("Non", "Oui"),
    ("No", "Sí"),
    ("No", "Sì"),
    ("No", "Si"),
    ("Não", "Sim"),
    ("Nein", "Ja"),
    ("Nee", "Ja"),
    ("False", "True"),
    ("Unchecked", "Checked"),
    ("Faux", "Vrai"),
    ("Falso", "Verdadero"),
    ("Falso", "Verdadeiro"),
    ("Falso", "Vero"),
    ("Falsch", "Wahr"),
    ("Onwaar", "Waar"),
)
_YES_NO = {
    unicodedata.normalize(form, word.casefold()): bool(answer)
    for pair in (*_PAIRS, ("n", "y"), ("nao", "sim"), ("neen", "ja"))
    for answer, word in enumerate(pair)
    for form in ("NFC", "NFD")
}
# These are also points of the compass, countries, elements and names.
_AMBIGUOUS = ("n", "y", "no", "si", "ja", "sim", "nao", "non", "nee", "vero")
_FEW_OTHERS = 10

# The patterns below are matched against what `_bare` leaves.
_UNSURE = re.compile(
    r"(i )?(do not|dont|does not|doesnt|did not|didnt|cannot|can not|cant) (know|remember|recall)"
    r"|not (known|sure|certain|stated|recorded|reported|answered|asked|available|applicable)"
    r"|unknown|unsure|uncertain|undetermined|unspecified|maybe|perhaps|missing|no idea"
    r"|(refus(ed?|al)|declined?|prefers? not)( to (say|answer))?|no (answer|response|data)"
    r"|indeterminate|equivocal|inconclusive|invalid|uninterpretable|unclear|(results? )?pending"
    r"|not (done|tested|determined)|untested|no result|awaiting results?"
    r"|indeterminee?|equivoque|douteu(x|se)|non (concluante?|valide|fait|realise|testee?)"
    r"|invalide|ininterpretable|en attente|en cours"
    r"|indeterminad[oa]|equivoc[oa]|dudos[oa]|duvidos[oa]|inconclus(iv)?[oa]|no concluyente"
    r"|invalid[oa]|(no|non|nao) (valid[oa]|realizad[oa])|pendi?ente|em andamento"
    r"|indeterminat[oa]|dubbi[oa]|inconcludente|non (conclusiv|eseguit)[oa]|in (attesa|corso)"
    r"|unbestimmt|(nicht |un)eindeutig|fraglich|zweifelhaft|ungultig|ausstehend"
    r"|nicht (auswertbar|durchgefuhrt|getestet)"
    r"|onbepaald|onduidelijk|twijfelachtig|dubieus|onbeslist|ongeldig|in afwachting"
    r"|niet (conclusief|eenduidig|uitgevoerd|getest)"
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


def are_answers(texts: Sequence[str]) -> bool:
    """Whether a column's yes and no words mean that, as N and NO among compass points do not."""
    words = [text for text in texts if as_yes_no(text) is not None]
    if not words or any(_bare(word) not in _AMBIGUOUS for word in words):
        return bool(words)
    has_both = len(set(map(as_yes_no, words))) == 2
    return len(_other_than_answers(texts)) <= (_FEW_OTHERS if has_both else 0)


def tidy_answers(texts: Sequence[str]) -> dict[str, str]:
    """The label of each spelling of yes or no among a column's texts, where it is another.

    A column written in one way throughout, as Y/N or oui/non, keeps its words. Any other gets the
    pair of the language that fits it best.
    """
    if not are_answers(texts):
        return {}
    answers = {text: answer for text in texts if (answer := as_yes_no(text)) is not None}
    is_yes_no = not _other_than_answers(texts)
    if is_yes_no:
        answers |= {text: text == "1" for text in texts if text in ("0", "1")}
    styles = {(len(text) == 1, text.isupper(), text.islower()) for text in answers}
    if len(set(answers.values())) == len(answers) and (len(styles) == 1 or not is_yes_no):
        return {}
    words = {"yes" if text in "yY" else text.strip().casefold() for text in answers}
    pair = max(_PAIRS, key=lambda pair: sum(word.casefold() in words for word in pair))
    return {text: pair[answer] for text, answer in answers.items() if text != pair[answer]}


def _other_than_answers(texts: Sequence[str]) -> list[str]:
    return [t for t in texts if as_yes_no(t) is None and t not in ("0", "1") and not is_unsure(t)]


def unsure_among(texts: Sequence[str]) -> list[bool]:
    """Which of a column's texts are unsure answers. Among codes, NC is a state and DK a country."""
    unsure = list(map(is_unsure, texts))
    if not any(unsure):
        return unsure
    codes = {len(text) for text in _other_than_answers(texts) if text.isalpha()} & {1, 2}
    if unsure.count(False) == 2:
        # Beside a pair such as M and F, U is unknown.
        codes -= {1}
    return [
        seems and not (text.isalpha() and len(text) in codes)
        for text, seems in zip(texts, unsure, strict=True)
    ]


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
