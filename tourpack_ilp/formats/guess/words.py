"""The words that headers, corners and titles use. They only order and rule out what the cells allow.

Each pattern matches whole words, in a text whose words `headers.spaced` has set apart. A word that is missing here
should cost a question and never a wrong graph, so add none for the sake of one file.
"""

import re


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(first, second) for first, second in (pair.split("/") for pair in text.split())]


def _words(text: str) -> list[str]:
    return text.split()


# Games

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
ARC_ENDS = _pairs("source/target from/to src/dst src/dest source/destination tail/head fromnodeid/tonodeid")
SIDE_STEMS = [
    "",
    *_words(
        "name team teamname player playername model modelname side club item candidate option system competitor "
        "contestant participant opponent fighter agent alternative method country individual animal neutral "
        "mannschaft equipe equipo p t id teamid playerid modelid itemid"
    ),
]
SCORE_STEMS = _words(
    "score scores goals goal ft ftscore ftgoals finalscore fulltime fulltimegoals teamscore teamgoals scoreteam "
    "goalsteam playerscore scoreplayer tore buts goles"
)
LESSER_SCORE_STEMS = _words("points pts teampoints runs sets wins win votes games legs frames g s punkte winner")
OWN_AND_OTHER = _pairs(
    "team/opponent team/opp player/opponent name/opponent school/opponent teamname/opponentname teamid/opponentid "
    "playername/opponentname"
)
SCORE_PAIRS = _pairs(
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
ASIDE = re.compile(
    r" (ht([ha]?[gsr])?|hz|half\w*|halb\w*|mi temps|descanso|rust|q[1-4]|period|inning|toss|serve[rd]?|fav\w*|"
    r"first (shooter|goal|scorer|move)|(bat\w*|mov\w+|went|play\w+|shown) first|kick(ed)? ?off|start(er|ed)|"
    r"underdog|odds?|pred\w*|tip+|expected|xga?|prob\w*|elo|rating|rank\w*|seed|"
    r"referee|cards?|yellow|[ha][ry]) "
)
POINTS = {"points", "pts", "punkte", "score", "runs", "total"}
PLACE = re.compile(r" (host|venue|country|city|stadium|location|site|ground|neutral) ")
NO_COUNT = re.compile(
    r" (round|rnd|runde|week|wk|day|matchday|spieltag|month|year|season|date|time|timestamp|tstamp|hour|min|minutes?|"
    r"duration|seconds?|age|judge|rater|worker|annotator|user|subject|observer|session|turn|board|table|court|stage|"
    r"group|leg|index|rk|seq\w*|order|attendance|score|margin|pts|points|goals|sets|[wl]sets|[wl]\d|best of|size|"
    r"prompt|question|trial|match num|game(?= $)|match(?= $)|moves|turns|id|runs|wickets) "
)
RECORD = {*_words("w l d won lost drawn wins losses draws played pld gf ga gd pts")}
LOST = re.compile(
    r" ((match|game|round|bout|fight)?(losers?|losing)\w*|defeated|beaten|eliminated|rejected|worse|subordinates?|"
    r"verlie[rz]\w*|perd(ant|edor|ente)\w*|sconfitt[aoie]|\w*forlor\w*|\w*förlor\w*|h[aä]vi[aä]j\w*|przegran\w*|"
    r"pora[zž]en\w*|vesztes|kaybeden|проигр\w*|敗者|败者|负方|패자) |^ (lost\w*|taper\w*) |"
    r"^ (loss|lose|out|knocked ?out|retreat(s|ed|er)?|fled|flees?|submissive|yield(s|ed)|displaced|supplanted|victim|"
    r"resign(s|ed)|forfeit(s|ed)|weaker|inferior|unterlegene?r?|vaincue?|[eé]limin[eé]e?|derrotad[oa]|vencid[oa]) $"
)
OPPONENT = re.compile(r" (opp|oppo|opponents?|opposi\w+|gegner\w*|advers\w+|rivale?|tegenstander)(name|id|team)? ")
WINS = re.compile(r" (n|num|total|team|player|model)?(wins?|winrate|votes|losses)(of|for|team|player|model)? ")
SETS = re.compile(r" [wl]?sets?(won)? ")
ONE_SET = re.compile(r" [wl]?set ")
GOES_ON = re.compile(r" (win|won|vict|sieg|adv|qualif)\w* ")
TIE_BREAK = re.compile(r" (pen\w*|shoot ?out|extra|overtime) ")
PART_OF_GAME = re.compile(r" (full|half|extra|regular|goals|score|wins?) ")
WINNERS_SCORE = _words("score goals pts")
PLAIN_RESULTS = _words("result outcome")
GROUP_SIZES = _words("size len")
# These two are matched against a header's letters alone, at its ends.
AT_HOME = re.compile("^home|home$")
NUMBERED_SIDE = re.compile(r"^(winner|loser|[wl]?team|player)|(winner|loser|id|team|player)\w?$")
NO_SCORES = {*COUNTS, *POSSIBLE_COUNTS, "year", "season", "round", "week", "time", "id"}
VENUES = {"h", "a", "home", "away"}
SAYS_WHO_WON = {
    "home",
    "away",
    "left",
    "right",
    "white",
    "black",
    "win",
    "loss",
    "draw",
    "tie",
    "h",
    "a",
    "w",
    "l",
    "d",
}
HEADINGS = {"winner", "loser", "home", "away", "name", "team", "player", "id", "score", "result", "count"}
# In a column of results, the words for a win of the first side and of the second.
BY_POSITION = _pairs("home/away h/a left/right first/second a/b white/black modela/modelb")

# The attributes of edges

EDGE_COUNTS = ("weight", "weights", "w", "value", "count", "n", "wins", "games", "votes", "freq", "frequency", "margin")
NO_WIN = re.compile(r"l|d|t|0|false|no|loss|lost|lose|draw|drawn|tie|tied|target|1/2-1/2|½-½", re.IGNORECASE)
EDGE_WINNER = re.compile(r" (\w*winner\w*|winning\w*|victor|won ?by) ")
EDGE_LOSER = re.compile(r" ((match|game)?loo?ser\w*|losing\w*) ")
EDGE_RESULT = re.compile(r" \w*(result|outcome|verdict)\w* |^ (score|won|win) $")
EDGE_END = re.compile(r" (home|away|host|venue|visit|white|black|source|target|from)\w* |^ (to|id|key) $")
EDGE_SCORE = re.compile(r" (source)?(score|goal|point|pts|win|vote|set)s?(source)? ")

# Matrices

MARGIN_TITLE = re.compile(
    r"(total|row|col(umn)?)?(total|sum|mean|average|avg|wins|won|losses|lost|draws|points|pts|score|rank|place|pos|"
    r"position|rating|elo|rtg|sb|tb\d|games|played|pld|winrate|no|nr|punkte|platz|rang)s?"
)
ACTS = re.compile(
    r" (winners?|wins?|won|victor|sieger|gewinner|vainqueur|gagnant|ganador|dominant|actors?|aggressor|attacker|"
    r"initiator|sender|giver|source|src|from|tail|for|rows?|i|u|home|heim|white|teams?|players?|models?|methods?|"
    r"names?|self|focal|a|first|left) "
)
IS_ACTED_ON = re.compile(
    r" (recipients?|receivers?|targets?|victims?|prey|dominated|dst|dest|destination|empfänger) |^ (to|head|against) $"
)
COLUMN_WINS = re.compile(
    r" (col(umn)?s?( \w+)? (beats?|wins?|won|defeats?|dominates?)|(beaten|defeated) by|los(t|es) to) "
)
LOSING_ROWS = (*LOSERS, "subordinate", "subordinates", "defeated", "beaten")
MEANS = ("mean", "average")
SECOND_SIDES = ("away", "visitor", "black")

# Lists

RANK = re.compile(
    r"(?<![a-z])(rank|rang(?!e)|place(?![a-z])|placing|plac[ie]r|plats|plass|plaats|platz|posi(tion|[cz])|pos(?![a-z])|puesto|мест[оа]|ранг)|順位|排名|名次|순위"
)
LESS_IS_BETTER = re.compile(
    r" (finish\w*|time|times|runtime|zeit|tiempo|temps|tijd|tid|seconds?|secs?|ms|latency|strokes|errors?|err|fehler|"
    r"faults|penalty points|loss|cost|r?mse|mae|wer|cer|fid|perplexity|ppl|regret) "
)
ERRORS = re.compile(r" (errors?|err|r?mse|mae|wer|perplexity|ppl) ")
TURNS_ROUND = re.compile(
    r" (drop|loss|gap|diff\w*|delta|change|reduc\w+|gain|improve\w*|neg\w*|inverse|reciprocal|percentile|corr\w*|"
    r"points|pts|rating|score|free|std|sd|var\w*|time|cost) "
)
MORE_IS_BETTER = re.compile(r" (acc|accuracy|auc|f1|precision|recall|bleu|rouge|reward|r2|ndcg) ")
_BEST = r"(best|most|top|high|fav|first|excell|great|love|good|meilleur|mejor|miglior)"
_WORST = r"(worst|least|low|poor|bad)"
_MEANS = r"( ?[=:(–-]\W{0,2}| (is|ist|for|being|as|means|to|am) )((the|your|am) )?"
_IS_BETTER = r"( \w+)? (is |are )?(better|best|wins?)\b"
# What a question, a title or a comment may say of its scale, as "5 = best" and "the lower score wins" do.
SAYS_HIGH = re.compile(rf"(?i)(?<!\d)(([2-9]|10){_MEANS}{_BEST}|1{_MEANS}{_WORST})|high(er|est){_IS_BETTER}")
SAYS_LOW = re.compile(rf"(?i)\b(low(er|est)?|less|fewe(r|st)|smalle(r|st)){_IS_BETTER}")
ONE_IS_BEST = re.compile(rf"(?i)(?<!\d)1({_MEANS}| ){_BEST}")
_WELL_KNOWN_LISTS = "mnist|cifar|imagenet|iris|mmlu|squad|coco|sst|mnli|hellaswag"
_WELL_KNOWN_ITEMS = "baseline|ours|svm|knn|mlp|xgboost|lightgbm|resnet|bert|gpt|llama"
WELL_KNOWN = re.compile(rf" ({_WELL_KNOWN_LISTS}|{_WELL_KNOWN_ITEMS})\d* ")
VOTER_OR_TASK = re.compile(
    r" (voter|judge|juror|rater|reviewer|referee|critic|expert|annotator|assessor|evaluator|panell?ist|taster|"
    r"respondent|user|ballot|ranker|list|task|data ?set|benchmark|problem|instance|environment|env|fold|seed|trial|"
    r"query|queries|question|prompt|topic|criterion|criteria|metric|race|heat|event|round|contest|datensatz|aufgabe|"
    r"richter|wähler|juge|tâche|juez|jurado|tarea|votante|giudice|"
    rf"{_WELL_KNOWN_LISTS})s? "
)
ITEM = re.compile(
    r" (method|model|algorithm|algo|system|solver|classifier|learner|estimator|optimi[sz]er|approach|agent|llm|item|"
    r"candidate|alternative|option|product|proposal|entry|team|club|player|driver|rider|athlete|skater|contestant|"
    r"competitor|methode|modell|verfahren|kandidat|méthode|modèle|candidat|método|metodo|modelo|candidato|"
    rf"{_WELL_KNOWN_ITEMS})s? "
)
CHOICE = re.compile(
    r"(?<![a-z])((first|second|third|rank)?choices?|prefs?|prefer\w*|picks?|priorit\w*|(erst|zweit|dritt)?wahl|choix|"
    r"keuze|scelta|vote)(?![a-z])"
)
SAYS_ORDER = re.compile(r"(?<![a-z])((rank|finish)?order|ordre|orden|ordin|reihenfolge|volgorde|ballot|classe[mz])")
DESCRIBES = re.compile(
    r"(?i)\W*(year|season|date|timestamp|age|size|n|(num\W*|n_?)?(param\w*|samples|instances|features|classes))"
    r"(\W*\(.*\))?"
)
SUMMARY = re.compile(
    r"(overall|macro|micro|weighted|geo(metric)?|final)?(average|avg|mean|median|overall|total|sum|mittel(wert)?|"
    r"durchschnitt|moyenne|promedio|gemiddelde?)(score|rank|acc|accuracy|points)?|std|stdev|stddev|sd|rank|pos"
)
COUNT = re.compile(r"(?i)((n|num|no|number)[\W_]*(of[\W_]*)?|#\s*)?(counts?|weight|votes|voters|ballots|freq(uency)?)")
IDENTIFIER = re.compile(
    r"(?i)|#|(.*[\W_])?(id|index|no\.?|nr\.?|number)|(voter|ballot|respondent|record|row|judge)(id)?|unnamed.*"
)
OF_GAMES = re.compile(
    r"(?i)(winner|loser|source|target|from|to|home|away|score|goals|sets|result|wins|losses|points|round)(\b|[_\d])"
)
OUTCOME_MARK = re.compile(r"(?i)[wldtx]|win|won|loss|lost|draw|tie|true|false|[\W\d_]*")
OF_VOTERS = re.compile(r"(?i)(voter|judge|juror|rater|ballot|reviewer)[\W_]*\w{1,3}")
SAYS_SCORES = re.compile(
    r"(?i)(?<![a-z])(rat(e|ing)s?\b|rating|scor|points?\b|pts|stars?\b|grade|marks?\b|bewert|punkt|punt|not(e|ez|a)\b|"
    r"valor|calific|cijfer|higher)"
)
ASKS_HOW_MUCH = re.compile(r"(?i)\b(borda|lik(e|ing|ert)\b|satisf|importan|quality|agree|utility|votes)")
ABOUT_THE_VOTER = re.compile(
    r"(?i)precinct|ward|district|batch|tabulator|style|record|\b(age|year|date|time(stamp)?|zip)\b"
)
WORST_FIRST = re.compile(r"(?i)^(?:(?!best|most|top|high).)*(?<![a-z])(?<!at )(worst|least|lowest|bottom)(?!.*last)")
NUMBERED_LIST = re.compile(r"(?i)(t|d|ds|j|v|q|r|set|run)[\W_]?\d+")
REPETITION = re.compile(r"(?i)run|iter(ation)?|epoch|step|split|rep(eat|etition|licate)?")
TOTALS = (
    *("total", "totals", "sum", "all", "grand total", "σ", "summe", "gesamt", "somme", "suma", "soma", "totale"),
    *("totaal", "razem", "yhteensä", "итого", "всего", "合計", "合计"),
)
SCORE = re.compile(r" (score|rating|points|value|grade|mark)s? ")
SPREAD = re.compile(r" (std|stdev|stddev|stderr|sd|sem|ci|ci95|(std|standard) (dev|err)\w*) ")

# JSON

GAME_LISTS = _words("matches games fixtures battles comparisons results records rows data edges links")
ROUND_LISTS = ["rounds", "matchdays"]
SCORE_FIELD = re.compile(r"score|result|goals|^[fh]t$", re.IGNORECASE)
