"""The scripts to try on the study, made from each command's declaration.

A role is an argument or an option that names a column. A command is tried once with the roles that
it requires, and once more with each of the others. Its `example` supplies its other options, and
shows which steps, such as stset, must come first. Columns are written as {name}.
"""

from epicore.analyses.command import Analysis
from epicore.analyses.registry import ANALYSES
from epicore.syntax import kinds
from epicore.syntax.parser import parse

COMMANDS = {name: each for name, each in ANALYSES.items() if isinstance(each, Analysis)}
# Any other kind of value, a new one too, is taken to name a column.
NAMES_NO_COLUMN = (
    kinds.Flag,
    kinds.Number,
    kinds.Numlist,
    kinds.Choice,
    kinds.Values,
    kinds.RowRange,
)

# What fills a role: by "command role", or else by the role's name. A list gives several trials.
ROLES = {
    "if": '{vaccinated} == "Yes" | {bmi} > 27',
    "fweight": "{alike}",
    "case": "{unwell}",
    "exposure": "{ate}",
    "exposures": "{ate} i.{ward} i.{vaccinated}",
    "terms": ["{ate} i.{smoker} i.{ward} {bmi}", "{ate}##{smoker}"],
    "by": "{smoker}",
    "strata": "{smoker}",
    "adjust": "{vaccinated} {ward}",
    "columns": "{bmi} {followed}",
    "time": "{followed}",
    "standard": "{census}",
    "trend": "{packs}",
    "binomial": "{swabs}",
    "offset": "{logtime}",
    "cluster": "{village}",
    "vce": "cluster {village}",
    "attackrates population": "{residents}",
    "cfr outcome": "{ate}",
    "pyramid age": "{bmi}",
    "pyramid by": "{smoker}",
    "symptoms columns": "{ate} {smoker}",
    "pweight": "{followed}",
    "outcome": "{bmi}",
    "over": "{smoker}",
    "subpop": 'if {vaccinated} == "Yes"',
    "groups": "{ward}",
    "compared": "{bmi}",
    "kap first": "{ate}",
    "kap second": "{smoker}",
    "roctab test": "{bmi}",
    "stcox strata": "{vaccinated}",
    "svy: proportion columns": "{unwell} {ward}",
    "svy: ratio columns": "{visits}/{followed}",
    "svy: tabulate rows": "{ward}",
    "svy: tabulate columns": "{ate}",
    "svy: dtable variables": "{bmi} i.{ward} i.{ate}",
    "svy: poisson exposure": "{followed}",
    "regress terms": "{ate} i.{smoker} i.{ward}",
    "svy: regress terms": "{ate} i.{ward}",
    "binreg terms": "{ate} i.{smoker}",
    "cc by": ["{smoker}", "{smoker} {ward}"],
    "ci means exposure": "{followed}",
    "ci means columns": "{visits}",
    "ci proportions columns": "{unwell} {ate}",
    "clogit binomial": "{dose}",
    "clogit group": "{household}",
    "codebook columns": "{bmi} {ate} {ward}",
    "diagt test": "{ate}",
    "dstdize population": "{swabs}",
    "dstdize by": "{vaccinated}",
    "dtable variables": "{bmi} {followed} i.{ward} i.{ate}",
    "dtable median": "{bmi}",
    "duplicates report columns": "{ate} {smoker} {ward}",
    "epicurve onset": "{fellill}",
    "epicurve time": "{oclock}",
    "epicurve exposure": "{ateon}",
    "glm family": ["binomial", "poisson"],
    "glm exposure": "{followed}",
    "glm terms": "{ate} i.{smoker}",
    "interaction second": "{smoker}",
    "mcc control": "{ate}",
    "mcc set": "{couple}",
    "poisson exposure": "{followed}",
    "rratio group": "{vaccinated}",
    "smr rate": "{national}",
    "strate groups": "{smoker}",
    "strate smr": "{national}",
    "tab1 columns": "{ate} {ward}",
    "tabodds exposure": ["{ate}", "{dose}"],
    "tabulate rows": ["{ate}", "{ward}"],
    "tabulate columns": "{smoker}",
}
# What must change along with a role, beyond the `needs` of its declaration. None leaves it out.
COMPANY = {
    "binomial": {"case": "{visits}"},
    # The weight of a grouped row counts its subjects, so its copies stay in one set.
    "clogit binomial": {"case": "{proband}", "terms": "{ate}", "group": "{village}"},
    "dstdize standard": {"case": "{visits}"},
    "glm exposure": {"family": "poisson"},
    "mcc set": {"case": "{proband}"},
    "smr strata": {"base": '"Yes"', "by": "{vaccinated}", "rate": None},
    "glm offset": {"family": "poisson"},
}
# Options of which a command needs this one or another.
USUAL = {"smr": ["rate"], "ttest": ["by"]}
# The steps that an example may need, as they are written for the study.
SETUPS = {
    "stset": "stset {followed} {weight}, failure({unwell})",
    "svyset": "svyset {village} [pweight={followed}], strata({vaccinated})",
}

_CROSSED = "\ntabulate made {unwell} {weight}, chi2"
_SUMMED = "\nsummarize made {weight}"
_DATED = (
    'stset {fellill} {weight}, failure({unwell}=="Yes") origin({born}) enter({enrolled}) '
    "id({patient}) scale(365.25)\n"
)
# Each step, and then an analysis of what it made.
STEP_SCRIPTS = {
    "accept": ["accept {dose}, values(3)\ntabodds {unwell} {dose} {weight}"],
    "append": [
        (
            "preserve\n"
            'keep if {smoker} == "Yes"\n'
            "tempfile part\n"
            "save `part'\n"
            "restore\n"
            "append using `part', keep({ate} {unwell} {alike}) generate(made)\n"
            "cs {unwell} {ate} {weight}"
        )
    ],
    "merge": [
        (
            "preserve\n"
            "collapse (max) made = {dose}, by({ward} {ate})\n"
            "tempfile part\n"
            "save `part'\n"
            "restore\n"
            "merge m:1 {ward} {ate} using `part', keep(match) generate(found) keepusing(made) "
            "usingkey({ward} {ate})"
        )
        + _CROSSED
    ],
    "reshape": [
        "generate made1 = {visits}\ngenerate made2 = {swabs}\n"
        "reshape long made, i({patient}) j(round)\ntabulate round {unwell}",
        "reshape long made, columns({visits} {swabs})\nsummarize made",
    ],
    "collapse": [
        (
            "collapse (sum) made = {visits} (mean) {bmi} {weight}, by({ward} {ate})\n"
            "summarize made {bmi}"
        )
    ],
    "gsort": ["gsort -{bmi} {ward}\ncs {unwell} {ate} {weight}"],
    "sort": ["sort {ward} {bmi}\ncs {unwell} {ate} {weight}"],
    "xtile": ["xtile made = {bmi} {weight}, nquantiles(3)" + _CROSSED],
    "svyset": [
        "svyset {village} [pweight={followed}], strata({smoker}) fpc({census})\nsvy: mean {bmi}",
        "svyset, psu({village})\nsvy: mean {bmi}",
    ],
    "destring": ['destring {oclock}, generate(made) ignore(":")' + _SUMMED],
    "drop": ['drop if {smoker} != "No"\ndrop {ward}\ncs {unwell} {ate} {weight}'],
    "duplicates": ["duplicates drop {ate} {smoker} {ward}, force\ntabulate {ate} {smoker}"],
    "egen": [
        "egen made = group({ate} {smoker}), label" + _CROSSED,
        "egen made = max({bmi}), by({ward} {ate})" + _SUMMED,
        "egen made = cut({bmi}), at(0 25 30 99)" + _CROSSED,
    ],
    "encode": [
        'label define wards 1 "West" 2 "East" 3 "North"\n'
        "encode {ward}, generate(made) label(wards)" + _CROSSED
    ],
    "generate": [
        'generate made = {ate} == "Yes" & inlist({ward}, "East", "West")' + _CROSSED,
        "generate made = ({fellill} - {born}) / {followed}" + _SUMMED,
    ],
    "keep": ['keep if {smoker} == "Yes"\nkeep {unwell} {ate} {alike}\ncs {unwell} {ate} {weight}'],
    "label": [
        'label define doses 1 "Low" 2 "Medium" 3 "High"\nlabel values {dose} doses\n'
        "tabodds {unwell} {dose} {weight}"
    ],
    "meaning": ['meaning {ate}, yes("No")\ncs {unwell} {ate} {weight}'],
    "mvdecode": ['mvdecode {dose} if {ate} == "No", mv(3)\ntabulate {dose} {unwell} {weight}'],
    "order": [
        "order {smoker}, before({ate})\norder {ward}, after({bmi})\ncs {unwell} {ate} {weight}"
    ],
    "recode": ['recode {dose} (1 2 = 0) (3 = 1) if {ate} == "Yes", generate(made)' + _CROSSED],
    "rename": ["rename {ate} made" + _CROSSED],
    "replace": ['replace {bmi} = 20 if {smoker} == "No"\nsummarize {bmi} {weight}'],
    "shorten": ["shorten {smoker} {ward} {bmi}\ncs {unwell} {ate} {weight}"],
    "stset": [
        _DATED + "strate {smoker}",
        'stset {followed} if {ate} == "No" {weight}\nstrate',
        "stset {followed} {weight}, failure({unwell}) exit(time 6) time0({logtime})\nstptime",
    ],
    "stsplit": [_DATED + "stsplit band, at(0 2 5) after({enrolled})\nstmh {ate}, by(band)"],
}
PREFIXED = {"bysort": "bysort {smoker}: cs {unwell} {ate} {weight}"}
_MODEL = "logistic {unwell} {ate}##{smoker} {bmi} {weight}\n"
PREFIXED |= {
    "lincom": _MODEL + "lincom {ate}, over({smoker})",
    "test": _MODEL + "test {bmi} 1.{ate}",
    "testparm": _MODEL + "testparm {ate}#{smoker}",
    "margins": _MODEL + "margins {ate}",
    "estat phtest": SETUPS["stset"] + "\nstcox {ate} {bmi}\nestat phtest",
}


def roles_of(syntax):
    return [o.name for o in syntax.declared.values() if not isinstance(o.kind, NAMES_NO_COLUMN)]


def looked_up(table, command, role, default):
    return table.get(f"{command.name} {role}", table.get(role, default))


def fillings(command, role):
    found = looked_up(ROLES, command, role, [])
    return [found] if isinstance(found, str) else found


def example_options(command):
    """Those that name no column and no value of one, such as `chi2`."""
    request = parse(command, command.example.splitlines()[-1].removeprefix(command.name))
    options = (command.declared[name] for name in request.given)
    return {
        o.name: True if o.kind is kinds.FLAG else o.kind.write(request.given[o.name])
        for o in options
        if isinstance(o.kind, (kinds.Flag, kinds.Number, kinds.Numlist, kinds.Choice))
    }


def completed(command, given):
    """With the arguments, the required options, and whatever the given ones need."""
    wanted = [o.name for o in command.declared.values() if o.required or o in command.arguments]
    wanted += USUAL.get(command.name, ())
    for name in given:
        needs = command.declared[name].needs
        wanted += needs[:1] * given.keys().isdisjoint(needs)
    roles = roles_of(command)
    return {
        name: next(iter(fillings(command, name)), None) if name in roles else True
        for name in wanted
    } | given


def suits(command, option, given):
    clashes = any(option.name in command.declared[name].conflicts for name in given)
    is_met = not option.needs or not given.keys().isdisjoint(option.needs)
    return is_met and not clashes and given.keys().isdisjoint(option.conflicts)


def script(command, chosen):
    given = completed(command, chosen)
    for name, value in example_options(command).items():
        if name not in chosen and suits(command, command.declared[name], given):
            given[name] = value
    given = {name: text for name, text in given.items() if text is not None}
    steps = [line.split()[0] for line in command.example.splitlines()[:-1]]
    setups = [SETUPS[step] for step in dict.fromkeys(steps) if step in SETUPS]
    head = [command.name, *(given[a.name] for a in command.arguments if a.name in given)]
    if "subpop" in given:
        head[0] = head[0].replace(":", f", subpop({given['subpop']}):")
    if "if" in given:
        head.append(f"if {given['if']}")
    if "fweight" in given:
        head.append(f"[fweight={given['fweight']}]")
        setups = [line.replace("{weight}", "") for line in setups]
    elif "pweight" in given:
        head.append(f"[pweight={given['pweight']}]")
    elif "fweight" in command.declared and not any("{weight}" in line for line in setups):
        head.append("{weight}")

    def placed(place):
        names = [o.name for o in command.options if o.place == place and o.name in given]
        return [name if given[name] is True else f"{name}({given[name]})" for name in names]

    if "by" in given:
        given["by"] = ", ".join([given["by"], *placed("by")])
    return "\n".join([*setups, f"{' '.join(head)}, {' '.join(placed('options'))}".rstrip(", ")])


def scripts_of(command):
    choices = [
        {role: text} | looked_up(COMPANY, command, role, {})
        for role in roles_of(command)
        for text in fillings(command, role)
    ]
    return list(dict.fromkeys(script(command, chosen) for chosen in [{}, *choices]))


SCRIPTS = {name: scripts_of(command) for name, command in COMMANDS.items()}
SCRIPTS |= STEP_SCRIPTS | {name: [text] for name, text in PREFIXED.items()}
