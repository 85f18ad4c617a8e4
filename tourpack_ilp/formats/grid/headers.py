"""What the names of columns mean. Case, spaces and punctuation never count."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product, takewhile

Pair = tuple[int, int]


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(first, second) for first, second in (pair.split("/") for pair in text.split())]


def _words(text: str) -> list[str]:
    return text.split()


# Words that tell the first side from the second, as in home_team and team_1.
SIDE_MARKS = _pairs(
    "home/away home/visitor home/visitors home/visiting home/road home/guest host/guest left/right white/black "
    "first/second heim/gast heim/auswarts local/visitante domicile/exterieur thuis/uit casa/ospite red/blue "
    "1/2 a/b x/y i/j h/a one/two 0/1"
)
WINNER_MARKS = _pairs(
    "winner/loser winners/losers winner/looser winning/losing win/lose win/loss won/lost w/l victor/loser "
    "dominant/subordinate chosen/rejected preferred/rejected better/worse sieger/verlierer gewinner/verlierer "
    "gagnant/perdant vainqueur/perdant ganador/perdedor winnaar/verliezer"
)
_ARC_ENDS = _pairs("source/target from/to src/dst src/dest source/destination tail/head fromnodeid/tonodeid")
_SIDE_STEMS = [
    "",
    *_words(
        "name team teamname player playername model modelname side club item candidate option system competitor "
        "contestant participant opponent fighter agent alternative method country individual animal neutral "
        "mannschaft equipe equipo p t id teamid playerid modelid itemid"
    ),
]
_SCORE_STEMS = _words(
    "score scores goals goal ft ftscore ftgoals finalscore fulltime fulltimegoals teamscore teamgoals scoreteam "
    "goalsteam playerscore scoreplayer tore buts goles"
)
_LESSER_SCORE_STEMS = _words("points pts teampoints runs sets wins win votes games legs frames g s punkte winner")
_SIDES = _pairs(
    "team/opponent team/opp player/opponent name/opponent school/opponent teamname/opponentname teamid/opponentid "
    "playername/opponentname"
)
_SCORES = _pairs(
    "fthg/ftag hg/ag gf/ga goalsfor/goalsagainst pointsfor/pointsagainst score/opponentscore teamscore/opponentscore"
)
SCORE_CELLS = _words("ft fulltime finalscore ftscore score scores scoreline final ergebnis resultado resultat uitslag")
WINNERS = _words("winner winnername winningteam winnerteam winnerid victor wonby sieger gewinner vainqueur ganador")
LOSERS = _words("loser losers looser losername loserid losingteam loserteam losingplayer verlierer perdant perdedor")
RESULTS = [*WINNERS, *_words("ftr fulltimeresult result res outcome wl verdict preference preferred choice")]
DRAW_FLAGS = _words("tie draw istie isdraw tied drawn winnertie remis unentschieden empate nul pareggio gelijkspel")
COUNTS = _words("count counts freq frequency times wins nwins ngames numgames")
POSSIBLE_COUNTS = _words("weight n games number num votes value total")
# With these headers a column is asked about even if it has fractions, or its rows repeat. It is never taken unasked.
WEIGHTS = _words(
    "weight weights wt w size groupsize len importance gewicht poids peso waga vikt vægt vekt paino вес 权重 重み"
)
# Beside a known outcome, a word that these lists lack costs a question. A lone column of names is read with a note.
_ASIDE = re.compile(
    r" (ht([ha]?[gsr])?|hz|half\w*|halb\w*|mi temps|descanso|rust|q[1-4]|period|inning|toss|serve[rd]?|fav\w*|"
    r"first (shooter|goal|scorer|move)|(bat\w*|mov\w+|went|play\w+|shown) first|kick(ed)? ?off|start(er|ed)|"
    r"underdog|odds?|pred\w*|tip+|expected|xga?|prob\w*|elo|rating|rank\w*|seed|"
    r"referee|cards?|yellow|[ha][ry]) "
)
_LOST = re.compile(
    "loser|losing|^lost|defeated|beaten|eliminated|rejected|worse|subordinate|verlie[rz]|perd(ant|edor|ente)|sconfitt|"
    "^(loss|lose|out|knockedout|retreat(s|ed|er)?|fled|flees?|submissive|yield(s|ed)|displaced|supplanted|victim|"
    "resign(s|ed)|forfeit(s|ed)|weaker|inferior|unterlegene?r?|vaincue?|eliminee?|derrotad[oa]|vencid[oa])$|"
    "forlor|^taper|haviaj|przegran|porazen|vesztes|kaybeden|проигр|敗者|败者|负方|패자"
)
_TOTALS = {"points", "pts", "punkte", "score", "runs", "total"}
_PLACE = re.compile(r" (host|venue|country|city|stadium|location|site|ground|neutral) ")
_NO_COUNT = re.compile(
    r" (round|rnd|runde|week|wk|day|matchday|spieltag|month|year|season|date|time|timestamp|tstamp|hour|min|minutes?|"
    r"duration|seconds?|age|judge|rater|worker|annotator|user|subject|observer|session|turn|board|table|court|stage|"
    r"group|leg|index|rk|seq\w*|order|attendance|score|margin|pts|points|goals|sets|[wl]sets|[wl]\d|best of|size|"
    r"prompt|question|trial|match num|game(?= $)|match(?= $)|moves|turns|id|runs|wickets) "
)

RANK = re.compile(
    r"(?<![a-z])(rank|rang(?!e)|place(?![a-z])|placing|plac[ie]r|plats|plass|plaats|platz|posi(tion|[cz])|pos(?![a-z])|puesto|мест[оа]|ранг)|順位|排名|名次|순위"
)
_LOWER_WINS = re.compile(
    r" (finish\w*|time|times|runtime|zeit|tiempo|temps|tijd|tid|seconds?|secs?|ms|latency|strokes|errors?|err|fehler|"
    r"faults|penalty points|loss|cost|r?mse|mae|wer|cer|fid|perplexity|ppl|regret) "
)
_ERRORS = re.compile(r" (errors?|err|r?mse|mae|wer|perplexity|ppl) ")
_TURNS_ROUND = re.compile(
    r" (drop|loss|gap|diff\w*|delta|change|reduc\w+|gain|improve\w*|neg\w*|inverse|reciprocal|percentile|corr\w*|"
    r"points|pts|rating|score|free|std|sd|var\w*|time|cost) "
)
_HIGHER_WINS = re.compile(r" (acc|accuracy|auc|f1|precision|recall|bleu|rouge|reward|r2|ndcg) ")
_BEST = r"(best|most|top|high|fav|first|excell|great|love|good|meilleur|mejor|miglior)"
_WORST = r"(worst|least|low|poor|bad)"
_MEANS = r"( ?[=:(–-]\W{0,2}| (is|ist|for|being|as|means|to|am) )((the|your|am) )?"
_IS_BETTER = r"( \w+)? (is |are )?(better|best|wins?)\b"
# What a question, a title or a comment may say of its scale, as "5 = best" and "the lower score wins" do.
SAYS_HIGH = re.compile(rf"(?i)(?<!\d)(([2-9]|10){_MEANS}{_BEST}|1{_MEANS}{_WORST})|high(er|est){_IS_BETTER}")
SAYS_LOW = re.compile(rf"(?i)\b(low(er|est)?|less|fewe(r|st)|smalle(r|st)){_IS_BETTER}")
ONE_IS_BEST = re.compile(rf"(?i)(?<!\d)1({_MEANS}| ){_BEST}")
_RECORD = {*_words("w l d won lost drawn wins losses draws played pld gf ga gd pts")}
_WELL_KNOWN_LISTS = "mnist|cifar|imagenet|iris|mmlu|squad|coco|sst|mnli|hellaswag"
_WELL_KNOWN_ITEMS = "baseline|ours|svm|knn|mlp|xgboost|lightgbm|resnet|bert|gpt|llama"
_WELL_KNOWN = re.compile(rf" ({_WELL_KNOWN_LISTS}|{_WELL_KNOWN_ITEMS})\d* ")
_LISTS = re.compile(
    r" (voter|judge|juror|rater|reviewer|referee|critic|expert|annotator|assessor|evaluator|panell?ist|taster|"
    r"respondent|user|ballot|ranker|list|task|data ?set|benchmark|problem|instance|environment|env|fold|seed|trial|"
    r"query|queries|question|prompt|topic|criterion|criteria|metric|race|heat|event|round|contest|datensatz|aufgabe|"
    r"richter|wähler|juge|tâche|juez|jurado|tarea|votante|giudice|"
    rf"{_WELL_KNOWN_LISTS})s? "
)
_ITEMS = re.compile(
    r" (method|model|algorithm|algo|system|solver|classifier|learner|estimator|optimi[sz]er|approach|agent|llm|item|"
    r"candidate|alternative|option|product|proposal|entry|team|club|player|driver|rider|athlete|skater|contestant|"
    r"competitor|methode|modell|verfahren|kandidat|méthode|modèle|candidat|método|metodo|modelo|candidato|"
    rf"{_WELL_KNOWN_ITEMS})s? "
)


def _spaced(name: str) -> str:
    return " " + " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())) + " "


def is_aside(name: str) -> bool:
    """Whether a header says that its column does not decide the game, as the half-time score or the toss."""
    words = _spaced(name)
    if _PLACE.search(words) and not re.search("win|won|vict|sieg|adv|qualif", words):
        return True
    return bool(_ASIDE.search(words)) and not re.search(r" (pen\w*|shoot ?out|extra|overtime) ", words)


def is_no_count(name: str) -> bool:
    return is_aside(name) or bool(_NO_COUNT.search(_spaced(name)))


def means_loser(key: str) -> bool:
    return key in LOSERS or bool(_LOST.search(key))


def may_be_scores(name: str) -> bool:
    """Whether a header says no more than a side and its points, as "home total" does and "home total shots" not."""
    words = set(_spaced(name).split()) - {"team", "player"}
    return bool(words & _TOTALS) and len(words - _TOTALS) <= 1


def is_one_sided(keys: list[str], sides: Pair) -> bool:
    """Whether each row is one side's view of a game."""
    return bool(re.match("opp|gegner|advers|rival|tegenstander", keys[sides[1]]))


def common_start(names: Iterable[str]) -> str:
    same = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return "".join(letters[0] for letters in same)


def shared_text(names: Sequence[str]) -> str:
    """What all these start with, and what they end with."""
    return f"{common_start(names)} {common_start(name[::-1] for name in names)[::-1]}"


def are_by_venue(keys: list[str], columns: Pair) -> bool:
    return "home" in keys[columns[0]] + keys[columns[1]]


def differences(keys: Sequence[str], sides: Pair) -> list[tuple[str, str]]:
    """What may tell a column of the first side from one of the second, the likeliest first."""
    first, second = keys[sides[0]], keys[sides[1]]
    start = len(common_start([first, second]))
    end = len(common_start([first[start:][::-1], second[start:][::-1]]))
    own = (first[start : len(first) - end], second[start : len(second) - end])
    usual = [mark for mark in SIDE_MARKS if mark[0] != "0"]
    usual = [mark[::-1] for mark in usual] if is_against_convention(list(keys), sides) else usual
    marks = [*marks_of(list(keys), sides), own, ("for", "against"), *usual, (own[0][:1], own[1][:1])]
    return [(a, b) for a, b in dict.fromkeys(marks) if a and b and a != b]


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name.casefold()))


def named(keys: list[str], names: Iterable[str]) -> list[int]:
    """The columns with these names, in the order of the names."""
    return [column for name in names if name in keys for column, found in enumerate(keys) if found == name]


def named_pairs(keys: list[str], names: Iterable[tuple[str, str]]) -> list[Pair]:
    present = set(keys)
    found = ((named(keys, [a]), named(keys, [b])) for a, b in names if a in present and b in present)
    return list(dict.fromkeys(pair for firsts, seconds in found for pair in product(firsts, seconds)))


def _marked(marks: Iterable[tuple[str, str]], stems: Iterable[str]) -> Iterator[tuple[str, str]]:
    for stem, (first, second) in product(stems, marks):
        yield first + stem, second + stem
        yield stem + first, stem + second


_SIDE_NAMES = [*_marked(SIDE_MARKS, _SIDE_STEMS), *_SIDES]
_WINNER_NAMES = [*_marked(WINNER_MARKS, _SIDE_STEMS), ("wteam", "lteam"), ("winnertie", "losertie")]


def side_columns(keys: list[str]) -> list[Pair]:
    return named_pairs(keys, _SIDE_NAMES)


def winner_columns(keys: list[str]) -> list[Pair]:
    found = named_pairs(keys, _WINNER_NAMES)
    return [pair for pair in found if len(keys[pair[0]]) > 4 or len(keys) <= 3]  # W and L are mostly totals


def arc_columns(keys: list[str]) -> list[Pair]:
    return named_pairs(keys, _ARC_ENDS + [("u", "v")] * (len(keys) <= 3))


def winner_score_columns(keys: list[str]) -> list[Pair]:
    """The scores count only where a column "Winner/tie" leaves open whether the game was won."""
    return named_pairs(keys, _marked(WINNER_MARKS, ["score", "goals", "pts"])) if "winnertie" in keys else []


def are_win_counts(keys: list[str], scores: tuple[int, ...]) -> bool:
    """Whether two columns of scores count games, as `win1` and `win2` do, and so add up across rows."""
    return len(scores) == 2 and all(re.search(r"win(?!n)|votes|losses", keys[column]) for column in scores)


def marks_of(keys: list[str], sides: Pair) -> list[tuple[str, str]]:
    """The pairs of words, such as home and away, that the names of these two columns differ by."""
    first, second = keys[sides[0]], keys[sides[1]]
    return [
        (a, b)
        for a, b in [*SIDE_MARKS, *(mark[::-1] for mark in SIDE_MARKS)]
        if (first.startswith(a) and second.startswith(b) and first[len(a) :] == second[len(b) :])
        or (first.endswith(a) and second.endswith(b) and first[: -len(a)] == second[: -len(b)])
    ]


def is_against_convention(keys: list[str], sides: Pair) -> bool:
    """Whether the first of these columns is the away side, the black player or the like."""
    marks = marks_of(keys, sides)
    return bool(marks) and not any(mark in SIDE_MARKS for mark in marks)


def score_columns(keys: list[str], sides: Pair) -> list[Pair]:
    """The pairs of columns that may be the scores of these sides, each in the order of the sides."""
    step = -1 if is_against_convention(keys, sides) else 1
    own = [*marks_of(keys, sides), (keys[sides[0]], keys[sides[1]])]
    usual = [(a, b) if step == 1 else (b, a) for a, b in SIDE_MARKS if a != "0"]
    for stems in (_SCORE_STEMS, _LESSER_SCORE_STEMS):
        fixed = [(a, b) if step == 1 else (b, a) for a, b in _SCORES if stems is _SCORE_STEMS]
        found = named_pairs(keys, [*_marked(own, stems), *fixed])
        if not found and (step == 1) == (sides[0] < sides[1]):
            found = named_pairs(keys, _marked(usual, stems))
        for stem in stems if not found else ():
            if len(twins := named(keys, [stem, f"{stem}1"])) == 2:  # Visitor, PTS, Home, PTS
                found.append((min(twins), max(twins)) if sides[0] < sides[1] else (max(twins), min(twins)))
        if found:
            return found
    is_bare = len(keys) == 4 and step == 1  # among more columns, these are mostly a season's record
    return named_pairs(keys, [("wins", "losses")] * is_bare)


def names_rank(name: str) -> bool:
    return bool(RANK.search(_spaced(name)))


def better(name: str) -> str | None:
    """The value of --better that a header hints at.

    >>> [better(name) for name in ("system1rank", "Zeit A", "BLEU ↑", "full time goals")]
    ['low', 'low', 'high', None]
    """
    words = re.sub(r"(?<!\b[fr])\d+", " ", _spaced(name))
    if "↑" in name or "↓" in name:
        return "high" if "↑" in name else "low"
    if names_rank(name):
        return "high" if "points" in words or "@" in name or SAYS_HIGH.search(name) else "low"
    if _HIGHER_WINS.search(words):
        return "high"
    return (
        "low"
        if _LOWER_WINS.search(words) and not re.search(r" (full|half|extra|regular|goals|score|wins?) ", words)
        else None
    )


def surely_better(name: str) -> str | None:
    """The same, where the header leaves no doubt. A time or a cost may be one to maximise.

    >>> [surely_better(name) for name in ("Rank", "test error", "BLEU ↑", "survival time", "accuracy drop")]
    ['low', 'low', 'high', None, None]
    """
    words = _spaced(re.sub(r"(?<=[a-z]{2})\d+", " ", name))
    found = [names_rank(name), _ERRORS.search(words), _HIGHER_WINS.search(words)]
    if found[0] and better(name) == "high":
        return None
    is_sure = "↑" in name or "↓" in name or (sum(map(bool, found)) == 1 and not _TURNS_ROUND.search(words))
    return better(name) if is_sure else None


def names_list(name: str) -> bool:
    """Whether a header speaks of a voter or a task, as "judge 3" and "dataset" do."""
    return bool(_LISTS.search(_spaced(re.sub(r"\d+|(?i:id|name)$", " ", name))))


def names_item(name: str) -> bool:
    """Whether a header speaks of what is ranked, as "method" and "candidate 2" do."""
    return bool(_ITEMS.search(_spaced(re.sub(r"\d+|(?i:id|name)$", " ", name))))


def names_one_of(name: str, others: Iterable[str]) -> bool:
    """Whether a column is about one item or list, as "SVM" is, or "Judge 1" beside "Judge 2"."""
    first, *rest = (re.sub(r"\d+", " ", _spaced(each)).split()[:1] for each in (name, *others))
    return first in rest or bool(_WELL_KNOWN.search(_spaced(name)))


def names_score(name: str) -> bool:
    return bool(re.search(r" (score|rating|points|value|grade|mark)s? ", _spaced(name)))


def names_spread(name: str) -> bool:
    """Whether a header speaks of how much another column varies, as "acc_stderr" does."""
    return bool(re.search(r" (std|stdev|stddev|stderr|sd|sem|ci|ci95|(std|standard) (dev|err)\w*) ", _spaced(name)))


def is_league_table(keys: Sequence[str]) -> bool:
    return len({*keys} & _RECORD) > 1
